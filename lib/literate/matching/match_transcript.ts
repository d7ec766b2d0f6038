import type { Answer } from "../model/outcome.ts";
import type { Mismatch } from "../model/result.ts";
import { allowsComments, type ReplInput, type ShellCommand } from "../model/test.ts";
import { align, type Fits, matchesAll } from "./alignment.ts";
import { escaped } from "./escapes.ts";
import { ANY_LINES, type Pattern, patternsOf } from "./patterns.ts";
import { hintAbout, linesOf, needsEscaping, STATUS, textOf } from "./revision.ts";

type Test = ShellCommand | ReplInput;

/** Output that a transcript would take for any lines, or for the end of its fence. */
const MEANINGFUL = /^(?:\.\.\.$| {0,3}\t?(?:```|~~~))/;
const SHELL_PROMPT = /^\$[ \u00a0]/;
const SHELL_CONTINUATION = /^>(?:[ \u00a0]|$)/;

const STATUS_HINT =
  "a last line `[N]` is the exit status, so output like that needs `[0]` after it";

/** Nothing if the output, and a shell command's status, are as expected. */
export async function matchTranscript(test: Test, answer: Answer): Promise<Mismatch | undefined> {
  const expected = linesOf(test.expectation.text);
  const mayEndInComment = allowsComments(test.prompts) && test.block.at(-1) !== test;
  const starts = mayEndInComment ? commentStarts(expected) : [];
  const lines = linesOf(answer.text);

  // A trailing `#` line may be a comment or output, so each reading is tried. An update keeps as a
  // comment all that was not printed.
  let chosen: Mismatch | undefined;
  for (const end of [...starts, expected.length]) {
    const mismatch = await matchLines(test, expected.slice(0, end), answer);
    if (!mismatch) return undefined;
    const takenAsOutput = expected.slice(starts[0] ?? end, end);
    if (takenAsOutput.every((line) => line === "" || lines.includes(line))) {
      chosen = withComment(mismatch, expected.slice(end));
    }
  }
  return chosen;
}

/** Where the comments at the end may start: at each `#` line there that follows an empty one. */
function commentStarts(lines: string[]): number[] {
  const lastOutput = lines.findLastIndex((line) => line !== "" && !line.startsWith("#"));
  return [...lines.keys()].filter((i) => i > lastOutput && lines[i] !== "" && lines[i - 1] === "");
}

function withComment(mismatch: Mismatch, comment: string[]): Mismatch {
  if (comment.length === 0) return mismatch;
  const { text } = mismatch.revised;
  const gap = linesOf(text).at(-1) === "" ? "" : "\n";
  return { ...mismatch, revised: { kind: "output", text: text + gap + textOf(comment) } };
}

async function matchLines(
  test: Test,
  written: string[],
  answer: Answer,
): Promise<Mismatch | undefined> {
  const hasStatus = test.kind === "shell-command";
  const status = answer.process?.status ?? 0;
  const lines = linesOf(answer.text);
  const expected = splitExpectation(written, lines, hasStatus);
  const patterns = await patternsIn(expected.output);
  const unended = answer.text.endsWith("\n") ? -1 : lines.length - 1;
  const fits: Fits = (pattern, index) =>
    pattern.matches(lines[index]) ||
    (index === unended && pattern.matches(`${lines[index]} (no-eol)`));
  if (expected.status === status && matchesAll(patterns, lines.length, fits)) return undefined;

  const revised = align(patterns, lines, fits).map((each, i) =>
    typeof each === "number" ? asWritten(test, lines[each], i === 0) : each.text
  );
  const endsLikeStatus = hasStatus && STATUS.test(revised.findLast(Boolean) ?? "");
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
  hasStatus: boolean,
): { output: string[]; status: number; spacing: string[] } {
  const last = written.findLastIndex(Boolean);
  const statusLine = hasStatus ? STATUS.exec(written[last] ?? "") : null;
  if (statusLine) {
    const status = Number(statusLine[1]);
    return { output: written.slice(0, last), status, spacing: written.slice(last + 1) };
  }
  const emptyLinesPrinted = actual.length - 1 - actual.findLastIndex(Boolean);
  const end = last + 1 + emptyLinesPrinted;
  return { output: written.slice(0, end), status: 0, spacing: written.slice(end) };
}

async function patternsIn(lines: string[]): Promise<Pattern[]> {
  const patterns = await patternsOf(lines);
  return patterns.map((pattern) => pattern.text === "..." ? { ...ANY_LINES } : pattern);
}

/** A line of output, escaped if it would otherwise be read as more than itself. */
function asWritten(test: Test, line: string, isFirst: boolean): string {
  const isLikeCommand = test.kind === "shell-command" &&
    (SHELL_PROMPT.test(line) || (isFirst && SHELL_CONTINUATION.test(line)));
  const hidesFirst = isLikeCommand || MEANINGFUL.test(line);
  return hidesFirst || needsEscaping(line) ? escaped(line, hidesFirst) : line;
}
