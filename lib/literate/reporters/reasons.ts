// The words for why a test did not pass. Only reports hold these; decisions go by the values.
import { LIMITS } from "../../core/limits.ts";
import { grouped } from "../../core/wording.ts";
import type { Fault, SkipReason } from "../model/fault.ts";
import type { Answer, TimedOut } from "../model/outcome.ts";
import type { Mismatch, Result } from "../model/result.ts";
import type { Expectation } from "../model/test.ts";

const KNOWN_FAILURES = {
  xfail: "marked `xfail`, and fails",
  baseline: "listed in the baseline, and fails",
};

const UNEXPECTED_PASSES = {
  xfail: "it is marked `xfail`, but passes; take the mark away",
  baseline: "it is listed in the baseline, but now passes; to record that, add --record-baseline",
};

export const LOST_INPUT =
  "the command is not given this test's input, since its stdin has the program; " +
  "to free stdin, name %(test-body-file) in the command";

/** In a few words, why a result is not a pass. */
export function describeVerdict({ test, outcome, verdict }: Result): string {
  switch (verdict.kind) {
    case "pass":
      return "it passes";
    case "skip":
      return describeSkip(verdict.reason);
    case "known-failure":
      return KNOWN_FAILURES[verdict.source];
    case "unexpected-pass":
      return UNEXPECTED_PASSES[verdict.source];
    case "fail":
      break;
  }
  switch (outcome.kind) {
    case "not-run":
      return describeSkip(outcome.reason);
    case "timed-out":
      return describeTimeOut(outcome);
    case "broken":
      return describeFault(outcome.fault);
    case "output":
    case "error":
      return describeMismatch(test.expectation, outcome, verdict.mismatch);
  }
}

function describeMismatch(expectation: Expectation, answer: Answer, mismatch?: Mismatch): string {
  const expectsError = expectation.kind === "error";
  if (answer.kind !== expectation.kind) {
    return expectsError ? "expected an error, but it succeeded" : "expected output, but it failed";
  }
  const isOnlyOtherWrong = expectation.otherText !== undefined &&
    mismatch?.revised.text === expectation.text;
  if (isOnlyOtherWrong) {
    return expectsError ? "the output differs" : "stderr lacks the expected text";
  }
  return expectsError ? "the error lacks the expected text" : "the output differs";
}

export function describeTimeOut({ seconds, fault }: Pick<TimedOut, "seconds" | "fault">): string {
  const cause = fault.kind === "aborted" ? "" : `: ${describeFault(fault)}`;
  return `timed out after ${seconds} s${cause}`;
}

export function describeFault(fault: Fault): string {
  switch (fault.kind) {
    case "aborted":
      return "it was stopped";
    case "flooded":
      return `the command wrote more than ${LIMITS.testOutput / 2 ** 20} MB`;
    case "system-error":
      return `cannot run the command: ${fault.message}`;
    case "output-held-by-job":
      return "the command had ended, but a background job held its output";
    case "launcher-killed":
      return "the command killed its launcher";
    case "shell-did-not-start": {
      const what = fault.hasExited ? "ended at once" : "did not start in time";
      return `the shell \`${fault.shell}\` ${what}`;
    }
    case "start-command-failed":
      return `the start on line ${fault.line} failed`;
    case "unfinished-command":
      return "the command is unfinished, so it was not run: a quote, here-document, loop " +
        "or pipe is still open; start each further line of it with `> `";
    case "jumped":
      return "a `break` or `continue` outside any loop cut the command short";
    case "passed-over":
      return "the shell did not run the command";
    case "ends-shell":
      return fault.isBySetE
        ? "the command ends the shell under `set -e`; `set +e` before it lets it fail"
        : "the command ends the shell; to test that, put it in ( )";
    case "shell-has-ended":
      return `it was not run, since the shell ended on line ${fault.line}`;
    case "repl-did-not-start": {
      const what = fault.hasExited ? "ended before its first" : "never showed its";
      return `the REPL ${what} prompt, \`${fault.prompt}\``;
    }
    case "no-script-program":
      return "a terminal REPL needs the program `script`, which is not on the PATH; " +
        "it is a part of util-linux, and Debian has it in bsdutils";
    case "line-too-long":
      return `a line of the input is too long for a terminal, which takes ${
        grouped(fault.limit)
      } bytes`;
    case "unfinished-input":
      return "the input is unfinished: even after an empty line, the REPL asks for more";
    case "ends-repl":
      return "the input ends the REPL";
  }
}

function describeSkip(reason: SkipReason): string {
  switch (reason.kind) {
    case "marked":
      return "marked `skip`";
    case "shell-not-allowed":
      return "shell commands run only with --allow-shell";
    case "not-in-library":
      return `the library runs no ${reason.what}`;
    case "no-implementation":
      return reason.explanation;
    case "requested":
      return `the shell exits with ${reason.status} at ${reason.file}:${reason.line}`;
  }
}

/** For a shell command that stopped at a prompt, where its transcript goes on to type at that. */
export function adviceOnRepl(prompt: string): string {
  return "a shell transcript cannot type at a prompt; give those lines a fence of their own, and add " +
    `\`-> Functionality "NAME" is implemented by REPL "COMMAND" with prompt "${prompt}"\``;
}

/** For blocks that have no functionality, in a document that may not be the user's own. */
export function adviceOnTestsFor(name: string): string {
  const word = /^[\w.+-]+$/.test(name) ? name : `'${name}'`;
  return `to claim a document's blocks without editing it, run with --tests-for ${word}`;
}

export function adviceOnMisplacedFile(name: string): string {
  return `transcripts run in a scratch folder; for the file beside the document, write "$TESTDIR/${name}"`;
}
