import { isAnswer, processOf } from "../model/outcome.ts";
import { type Result, statusOf } from "../model/result.ts";
import { describeVerdict } from "./reasons.ts";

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

export function tally(results: readonly Result[]): Omit<SpecReport, "results"> {
  const counts = { passed: 0, failed: 0, skipped: 0 };
  for (const result of results) counts[statusOf(result)]++;
  return counts;
}

export function toReport(results: readonly Result[]): SpecReport {
  return { ...tally(results), results: results.map(toSpecResult) };
}

export function toSpecResult(result: Result): SpecResult {
  const { test, implementation, outcome, verdict } = result;
  const wasCompared = isAnswer(outcome) && verdict.kind !== "skip";
  const plain: SpecResult = {
    file: test.file,
    line: test.line,
    functionality: test.functionality,
    implementation,
    status: statusOf(result),
    expected: test.expectation.text,
    actual: wasCompared ? outcome.text.toWellFormed() : null,
  };
  if (verdict.kind !== "pass") plain.message = describeVerdict(result);
  const process = processOf(outcome);
  if (verdict.kind === "fail" && process) {
    plain.exitStatus = process.status;
    plain.stdout = process.stdout.toWellFormed();
    plain.stderr = process.stderr.toWellFormed();
  }
  return plain;
}
