import type { Answer } from "../model/outcome.ts";
import type { Mismatch } from "../model/result.ts";
import type { ReplInput, ShellCommand } from "../model/test.ts";
import { commentStarts } from "./comments.ts";
import { matchReplLines } from "./match_repl_lines.ts";
import { matchShellLines } from "./match_shell_lines.ts";
import { linesOf, textOf } from "./revision.ts";

type Test = ShellCommand | ReplInput;

/** Nothing if the output, and a shell command's status, are as expected. */
export async function matchTranscript(test: Test, answer: Answer): Promise<Mismatch | undefined> {
  // Most answers are right to the letter, and a REPL's driver waits for this before each input.
  if (test.kind === "repl-input" && answer.text === test.expectation.text) return undefined;

  const expected = linesOf(test.expectation.text);
  const starts = commentStarts(test, expected);
  const lines = answer.text.split(/\r?\n/);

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

function withComment(mismatch: Mismatch, comment: string[]): Mismatch {
  if (comment.length === 0) return mismatch;
  const { text } = mismatch.revised;
  const gap = linesOf(text).at(-1) === "" ? "" : "\n";
  return { ...mismatch, revised: { kind: "output", text: text + gap + textOf(comment) } };
}

function matchLines(test: Test, written: string[], answer: Answer): Promise<Mismatch | undefined> {
  return test.kind === "shell-command"
    ? matchShellLines(written, answer)
    : matchReplLines(test, written, answer);
}
