import type { Result, SpecTest } from "../model.ts";

/** How one test fared on one implementation. */
export interface SpecResult {
  /** The document's name. */
  file: string;
  /** The test's first line, counted from 1. */
  line: number;
  /** The name of what was tested. */
  functionality: string;
  /** The implementation's name. */
  implementation: string;
  /** A test that times out has failed. */
  status: "passed" | "failed" | "skipped";
  /** The test's expectation. */
  expected: string;
  /** The output or error, or null if there was none to compare. */
  actual: string | null;
  /** Why it failed or was skipped. */
  message?: string;
  /** For a shell command that failed its test: its exit status, unless it was cut short. */
  exitStatus?: number;
  /** Likewise, what it wrote to stdout. A transcript's command has both its streams here. */
  stdout?: string;
  /** Likewise, what it wrote to stderr. */
  stderr?: string;
}

/** How a run of tests went. It counts one result for each test and implementation. */
export interface SpecReport {
  /** How many results passed. */
  passed: number;
  /** How many failed. */
  failed: number;
  /** How many were skipped. */
  skipped: number;
  /** In the order of the tests. */
  results: SpecResult[];
}

export function tally(results: readonly Result<SpecTest>[]): Omit<SpecReport, "results"> {
  const counts = { passed: 0, failed: 0, skipped: 0 };
  for (const { status } of results) counts[status]++;
  return counts;
}

export function toReport(results: readonly Result<SpecTest>[]): SpecReport {
  return { ...tally(results), results: results.map(toSpecResult) };
}

export function toSpecResult(result: Result<SpecTest>): SpecResult {
  const { test: { file, line, functionality, expected }, implementation, status, outcome } = result;
  const actual = (outcome.kind === "broken" ? outcome.answer : outcome.text)?.toWellFormed() ??
    null;
  const plain = { file, line, functionality, implementation, status, expected, actual };
  if (status === "passed") return plain;
  const failure = { ...plain, message: complaint(result) };
  if (!outcome.process) return failure;
  const { status: exitStatus, stdout, stderr } = outcome.process;
  return { ...failure, exitStatus, stdout: stdout.toWellFormed(), stderr: stderr.toWellFormed() };
}

/** In a few words, why a test did not pass. */
export function complaint({ test, outcome, revised }: Result<SpecTest>): string {
  if (outcome.kind === "broken") return outcome.text;
  if (outcome.kind !== test.kind) {
    return test.kind === "error"
      ? "expected an error, but it succeeded"
      : "expected output, but it failed";
  }
  if (revised?.expected === test.expected && test.alsoExpected !== undefined) {
    return test.kind === "error" ? "the output differs" : "stderr lacks the expected text";
  }
  return test.kind === "error" ? "the error lacks the expected text" : "the output differs";
}
