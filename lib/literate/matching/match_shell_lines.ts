import type { Answer } from "../model/outcome.ts";
import type { Mismatch } from "../model/result.ts";
import { align, matchesAll } from "./alignment.ts";
import { ANY_LINES, patternsOf } from "./patterns.ts";
import { hintAbout, linesOf, STATUS, textOf } from "./revision.ts";
import { asWritten, fitsLinesOf, lengthWithoutEmptyEnd } from "./transcript_lines.ts";

const PROMPT = /^\$[ \u00a0]/;
const CONTINUATION = /^>(?:[ \u00a0]|$)/;

const STATUS_HINT =
  "a last line `[N]` is the exit status, so output like that needs `[0]` after it";

/** Nothing if a shell command's output and status are what these lines, which hold no comment, expect. */
export async function matchShellLines(
  written: string[],
  answer: Answer,
): Promise<Mismatch | undefined> {
  const status = answer.process?.status ?? 0;
  const lines = linesOf(answer.text);
  const expected = splitExpectation(written, lines);
  const patterns = (await patternsOf(expected.output))
    .map((pattern) => pattern.text === "..." ? { ...ANY_LINES } : pattern);
  const fits = fitsLinesOf(answer.text, lines);
  if (expected.status === status && matchesAll(patterns, lines.length, fits)) return undefined;

  const revised = align(patterns, lines, fits).map((each, i) => {
    if (typeof each !== "number") return each.text;
    const line = lines[each];
    return asWritten(line, PROMPT.test(line) || (i === 0 && CONTINUATION.test(line)));
  });
  const endsLikeStatus = STATUS.test(revised.findLast(Boolean) ?? "");
  const statusLine = status !== 0 || endsLikeStatus ? [`[${status}]`] : [];
  return {
    revised: { kind: "output", text: textOf([...revised, ...statusLine, ...expected.spacing]) },
    isNewError: expected.status === 0 && status !== 0,
    hint: status === 0 && endsLikeStatus ? STATUS_HINT : hintAbout(patterns, revised),
  };
}

/** The lines for the output, the status, and the empty lines that only set the next command apart. */
function splitExpectation(
  written: string[],
  actual: string[],
): { output: string[]; status: number; spacing: string[] } {
  const length = lengthWithoutEmptyEnd(written);
  const statusLine = STATUS.exec(written[length - 1] ?? "");
  if (statusLine) {
    const status = Number(statusLine[1]);
    return { output: written.slice(0, length - 1), status, spacing: written.slice(length) };
  }
  const end = length + actual.length - lengthWithoutEmptyEnd(actual);
  return { output: written.slice(0, end), status: 0, spacing: written.slice(end) };
}
