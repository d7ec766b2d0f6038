import type { Fault, SkipReason } from "./fault.ts";
import type { UpdateBlocker } from "./update_blocker.ts";

/** What happened when an implementation was given a test, whatever the test expects. */
export type Outcome = Answer | NoAnswer | NotRun;

/** The program succeeded with output, or failed with an error. */
export interface Answer extends Details {
  kind: "output" | "error";
  /** A byte that is not UTF-8 is a lone surrogate, from U+DC80 up. */
  text: string;
  /** What went to stderr if `text` is output, and to stdout if it is an error. */
  otherText?: string;
  /** Set if this answer would not do as an expectation. */
  updateBlocker?: UpdateBlocker;
  /** What to say if the test passes with this answer. */
  warningIfPassed?: string;
  /** Gives hints that take time to find. It is called only for a failure that will be shown. */
  findHints?(): readonly string[];
}

export type NoAnswer = TimedOut | Broken;

export interface TimedOut extends Details {
  kind: "timed-out";
  seconds: number;
  /** What the implementation saw as it was stopped. */
  fault: Fault;
}

export interface Broken extends Details {
  kind: "broken";
  fault: Fault;
}

export interface NotRun {
  kind: "not-run";
  reason: SkipReason;
}

interface Details {
  process?: ProcessOutput;
  /** What the implementation can say about an unexpected result. */
  hints?: readonly string[];
}

/** What a command did. In a transcript, both streams are in `stdout`. */
export interface ProcessOutput {
  /** Absent if it was cut short. */
  status?: number;
  stdout: string;
  stderr: string;
  /** The temporary folder that held its files. */
  folder?: string;
}

export function isAnswer(outcome: Outcome): outcome is Answer {
  return outcome.kind === "output" || outcome.kind === "error";
}

export function processOf(outcome: Outcome): ProcessOutput | undefined {
  return outcome.kind === "not-run" ? undefined : outcome.process;
}

/** The text less the name of the test's own temporary folder, so that it can be compared with another's. */
export function withoutOwnFolder(text: string, outcome: Outcome): string {
  const folder = processOf(outcome)?.folder;
  return folder === undefined ? text : text.replaceAll(folder, "");
}
