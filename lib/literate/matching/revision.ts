// What all kinds of test need in order to revise an expectation.
import { looksLikePattern, type Pattern } from "./patterns.ts";

/** The line of a transcript that gives an exit status. */
export const STATUS = /^\[(\d+)\]$/;

// deno-lint-ignore no-control-regex
const UNWRITABLE = /[\0-\x08\x0a-\x1f\x7f\udc80-\udcff]/u;

/** Whether a line of output must be written with ` (esc)` to stand for itself alone. */
export function needsEscaping(line: string): boolean {
  return UNWRITABLE.test(line) || looksLikePattern(line);
}

/** Why lines that look right did not match, if the reason is a common one. */
export function hintAbout(patterns: Pattern[], revised: string[]): string | undefined {
  const expected = patterns.filter(({ first }) => !first).map(({ text }) => text);
  const [before, after] = [expected.join("\n"), revised.join("\n")];
  if (before !== after && withoutTrailingSpaces(before) === withoutTrailingSpaces(after)) {
    return "only trailing spaces differ";
  }
  if (expected.some((line) => /[)\]]\s+$|^\.\.\.\s+$/.test(line) && !revised.includes(line))) {
    return "trailing spaces keep a line from being a pattern or a status";
  }
  return patterns.find(({ mistake, text }) => mistake && !revised.includes(text))?.mistake;
}

export function withoutTrailingSpaces(text: string): string {
  return text.split("\n").map((line) => line.trimEnd()).join("\n");
}

/** The lines of a transcript's text, whose last newline may be missing. */
export function linesOf(text: string): string[] {
  return text === "" ? [] : text.replace(/\n$/, "").split("\n");
}

export function textOf(lines: readonly string[]): string {
  return lines.map((line) => `${line}\n`).join("");
}
