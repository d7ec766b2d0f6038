import type { SkipReason } from "./fault.ts";
import type { Answer, Broken, NotRun } from "./outcome.ts";
import type { Test } from "./test.ts";

/** Runs tests of one kind on one implementation. The planner gives it no other kind. */
export interface Executor<Own extends Test = Test> {
  timeoutSeconds: number;
  /** Whether it can print no trailing spaces, so that those of an expectation do not count. */
  ignoresTrailingSpaces?: boolean;
  /** What is wrong with giving it this test, however that ends. */
  warningFor?(test: Own): string | undefined;
  /** Work that the test needs, which does not count towards its time. */
  prepare?(test: Own, context: RunContext): Promise<void>;
  /** Must settle soon after the signal aborts. */
  run(test: Own, context: RunContext): Promise<Answer | Broken | NotRun>;
  /** Called after its last test, and timed apart from that. It may give a warning. */
  close?(signal: AbortSignal): Promise<string | undefined>;
}

/** Only the signal concerns most executors. A REPL needs the rest to tell when an answer is over. */
export interface RunContext {
  signal: AbortSignal;
  /** Whether the executor is closed after this test. */
  isLast: boolean;
  /** Whether a test would pass with that answer. */
  passes(test: Test, answer: Answer): Promise<boolean>;
}

/** One test on one implementation. */
export type Job = RunnableJob | SkippedJob;

export interface RunnableJob {
  kind: "run";
  test: Test;
  implementation: string;
  executor: Executor;
}

export interface SkippedJob {
  kind: "skip";
  test: Test;
  implementation: string;
  reason: SkipReason;
}
