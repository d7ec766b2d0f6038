// What the lines of a shell's transcript and a REPL's have in common.
import type { Fits } from "./alignment.ts";
import { escaped } from "./escapes.ts";
import { needsEscaping } from "./revision.ts";

/** Output that a transcript would take for any lines, or for the end of its fence. */
const MEANINGFUL = /^(?:\.\.\.$| {0,3}\t?(?:```|~~~))/;

/** Holds patterns against the lines of some output. A last line without a newline may say `(no-eol)`. */
export function fitsLinesOf(output: string, lines: readonly string[]): Fits {
  const unended = output.endsWith("\n") ? -1 : lines.length - 1;
  return (pattern, index) =>
    pattern.matches(lines[index]) ||
    (index === unended && pattern.matches(`${lines[index]} (no-eol)`));
}

/** A line of output, escaped if it would be read as more than itself, as it would if it `isSyntax`. */
export function asWritten(line: string, isSyntax: boolean): string {
  const hidesFirst = isSyntax || MEANINGFUL.test(line);
  return hidesFirst || needsEscaping(line) ? escaped(line, hidesFirst) : line;
}

/** How many lines there are before the empty ones at the end. */
export function lengthWithoutEmptyEnd(lines: readonly string[]): number {
  return lines.findLastIndex((line) => line !== "") + 1;
}
