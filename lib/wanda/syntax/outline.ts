import type { Source } from "../../core/source.ts";
import type { Definition } from "./definition.ts";
import { type Token, tokens } from "./tokens.ts";

/** A definition as it is written, before any rewriting. */
export interface WrittenDefinition extends Definition<Token> {
  readonly place: Token;
  readonly isClosed: boolean;
  /** Any `->` after the first. */
  readonly extraArrows: readonly Token[];
}

/** A program as a reader sees it: definitions, and the symbols between them. */
export function* outline(sources: readonly Source[]): Generator<Token | WrittenDefinition> {
  const stream = tokens(sources);
  for (const token of stream) yield token.text === ":" ? writtenDefinition(token, stream) : token;
}

export function isDefinition(item: Token | WrittenDefinition): item is WrittenDefinition {
  return "pattern" in item;
}

/** The definition that has no `;`, and so runs to the end, if there is one. */
export function openDefinition(sources: readonly Source[]): WrittenDefinition | undefined {
  return outline(sources).filter(isDefinition).find(({ isClosed }) => !isClosed);
}

function writtenDefinition(place: Token, stream: Iterator<Token>): WrittenDefinition {
  const pattern: Token[] = [];
  const replacement: Token[] = [];
  const arrows: Token[] = [];
  let next = stream.next();
  for (; !next.done && next.value.text !== ";"; next = stream.next()) {
    (next.value.text === "->" ? arrows : arrows.length > 0 ? replacement : pattern).push(
      next.value,
    );
  }
  const hasArrow = arrows.length > 0;
  return {
    place,
    pattern,
    replacement,
    hasArrow,
    isClosed: !next.done,
    extraArrows: arrows.slice(1),
  };
}
