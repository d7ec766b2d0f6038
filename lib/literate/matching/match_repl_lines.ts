import type { Answer } from "../model/outcome.ts";
import { spacesOf } from "../model/prompt.ts";
import type { Mismatch } from "../model/result.ts";
import type { ReplInput } from "../model/test.ts";
import { align, type Fits, matchesAll } from "./alignment.ts";
import { ANY_LINES, literal, type Pattern, patternsOf } from "./patterns.ts";
import { hintAbout, linesOf, textOf } from "./revision.ts";
import { asWritten, fitsLinesOf, lengthWithoutEmptyEnd } from "./transcript_lines.ts";

// These two are as doctest has them.
const DOTS = /^[ \t]*\.\.\.$/;
const BLANK_LINE = "<BLANKLINE>";

const ANY_EMPTY_LINES: Pattern = { ...literal(""), isOptional: true, repeats: true };

/** Nothing if a REPL's answer is what these lines, which hold no comment, expect. */
export async function matchReplLines(
  test: ReplInput,
  written: string[],
  answer: Answer,
): Promise<Mismatch | undefined> {
  const length = lengthWithoutEmptyEnd(written);
  const patterns = (await patternsOf(written.slice(0, length))).map(withDoctestMeaning);

  // CRLF counts as LF, but a document may also have recorded the CR, as `a\r (esc)`.
  const lines = linesOf(answer.text.replaceAll("\r\n", "\n"));
  const fitsWithoutCr = fitsLinesOf(answer.text, lines);
  const fitsWithCr = fitsLinesOf(answer.text, linesOf(answer.text));
  const fits: Fits = (pattern, index) =>
    fitsWithoutCr(pattern, index) || fitsWithCr(pattern, index);
  if (matchesAll([...patterns, ANY_EMPTY_LINES], lines.length, fits)) return undefined;

  const spaces = spacesOf(test.prompts);
  const toWrite = lines.slice(0, lengthWithoutEmptyEnd(lines));
  const revised = align(patterns, toWrite, fits).map((each, i) => {
    if (typeof each !== "number") return each.text;
    const line = lines[each];
    const continuesInput = i === 0 && spaces !== undefined && line.startsWith(spaces);
    return asWritten(line, continuesInput || DOTS.test(line) || line === BLANK_LINE);
  });
  return {
    revised: { kind: "output", text: textOf([...revised, ...written.slice(length)]) },
    isNewError: false,
    hint: hintAbout(patterns, revised),
  };
}

function withDoctestMeaning(pattern: Pattern): Pattern {
  const { text } = pattern;
  if (DOTS.test(text)) return { ...ANY_LINES, text };
  if (text !== BLANK_LINE) return pattern;
  return { ...pattern, isSpecial: true, matches: (line) => line === "" || line === text };
}
