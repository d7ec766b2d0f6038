import type { Place, Source } from "../../core/source.ts";

export interface Token extends Place {
  readonly text: string;
}

/** The symbols of a program, which any Unicode whitespace divides. */
export function* tokens(sources: readonly Source[]): Generator<Token> {
  for (const source of sources) {
    const symbol = /[^\s\u0085]+/g;
    for (let match; (match = symbol.exec(source.text));) {
      yield { source, offset: match.index, length: match[0].length, text: match[0] };
    }
  }
}

export function isInteger(spelling: string): boolean {
  return /^[+-]?[0-9]+$/.test(spelling);
}
