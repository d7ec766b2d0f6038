import type { SkipReason } from "./fault.ts";
import type { Outcome } from "./outcome.ts";
import type { Expectation, Test } from "./test.ts";

/** One test on one implementation: what happened, and what that counts as. */
export interface Result {
  readonly test: Test;
  readonly implementation: string;
  readonly outcome: Outcome;
  readonly verdict: Verdict;
  readonly seconds: number;
}

/** A failure has no `mismatch` if there was no answer to compare. */
export type Verdict =
  | { kind: "pass" }
  | { kind: "fail"; mismatch?: Mismatch }
  | { kind: "skip"; reason: SkipReason }
  | { kind: "known-failure"; source: "xfail"; mismatch?: Mismatch }
  | { kind: "known-failure"; source: "baseline" }
  | { kind: "unexpected-pass"; source: "xfail" | "baseline" };

/** What a baseline tells a run. */
export interface KnownFailures {
  isListed(test: Test, implementation: string): boolean;
  /** The verdict in its light. Each result is given once, after marks have been applied. */
  verdictOf(result: Result): Verdict;
}

/** How an answer differs from the expectation. */
export interface Mismatch {
  /** What would pass in its place, keeping the patterns that match. */
  revised: Expectation;
  /** Whether a run that was expected to succeed has failed. */
  isNewError: boolean;
  hint?: string;
}

/** What a verdict counts as in a total. */
export type Status = "passed" | "failed" | "skipped";

const STATUSES: Record<Verdict["kind"], Status> = {
  "pass": "passed",
  "fail": "failed",
  "skip": "skipped",
  "known-failure": "skipped",
  "unexpected-pass": "failed",
};

export function statusOf({ verdict }: Result): Status {
  return STATUSES[verdict.kind];
}

/** Whether `--update` has fixed a failure. A new expectation does not fix an unexpected pass. */
export function isUpdated({ test, verdict }: Result, updated: ReadonlySet<Test>): boolean {
  return verdict.kind === "fail" && updated.has(test);
}

export function staysFailed(result: Result, updated: ReadonlySet<Test>): boolean {
  return statusOf(result) === "failed" && !isUpdated(result, updated);
}
