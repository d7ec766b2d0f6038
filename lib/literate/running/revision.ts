// What matching an example and matching a transcript have in common.
import { looksLikePattern, type Pattern } from "./patterns.ts";

/** What would pass in place of one text of an expectation, keeping the patterns that match. */
export interface Revision {
  text: string;
  hint?: string;
  /** Whether a command that was expected to succeed has failed. */
  isNewError?: boolean;
}

/** The line of a transcript that gives an exit status. */
export const STATUS = /^\[(\d+)\]$/;

// deno-lint-ignore no-control-regex
const UNWRITABLE = /[\0-\x08\x0a-\x1f\x7f\udc80-\udcff]/u;

/** Whether a line of output must be written with ` (esc)` to stand for itself alone. */
export function needsEscaping(line: string): boolean {
  return UNWRITABLE.test(line) || looksLikePattern(line);
}

export function hintAbout(patterns: Pattern[], revised: string[]): string | undefined {
  const expected = patterns.filter(({ first }) => !first).map(({ text }) => text);
  const [before, after] = [expected.join("\n"), revised.join("\n")];
  if (before !== after && withoutTrailingSpaces(before) === withoutTrailingSpaces(after)) {
    return "only trailing spaces differ";
  }
  return expected.some((line) => /[)\]]\s+$|^\.\.\.\s+$/.test(line) && !revised.includes(line))
    ? "trailing spaces keep a line from being a pattern or a status"
    : patterns.find(({ fault, text }) => fault && !revised.includes(text))?.fault;
}

export function withoutTrailingSpaces(text: string): string {
  return text.split("\n").map((line) => line.trimEnd()).join("\n");
}
