import type { SkipReason } from "./fault.ts";
import type { Answer, Broken, NotRun } from "./outcome.ts";
import type { Test } from "./test.ts";

/** Runs tests of one kind on one implementation. The planner gives it no other kind. */
export interface Executor<Own extends Test = Test> {
  timeoutSeconds: number;
  /** Whether it can print no trailing spaces, so that those of an expectation do not count. */
  ignoresTrailingSpaces?: boolean;
  /** Work that the test needs, which does not count towards its time. */
  prepare?(test: Own, signal: AbortSignal): Promise<void>;
  /** Must settle soon after `signal` aborts. */
  run(test: Own, signal: AbortSignal): Promise<Answer | Broken | NotRun>;
  /** Called after its last test, and timed apart from that. It may give a warning. */
  close?(signal: AbortSignal): Promise<string | undefined>;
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
