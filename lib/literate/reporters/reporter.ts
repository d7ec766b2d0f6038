import type { Diagnostic } from "../../core/diagnostic.ts";
import type { Result } from "../model/result.ts";
import type { Test } from "../model/test.ts";

/** All that one value of `--reporter` does. It gives text, and writes nothing itself. */
export interface ReportFormat {
  /** Makes the reporter for one run. */
  create(run: RunInfo): Reporter;
  /** What `--list` prints. Without this, the format cannot list. */
  list?(tests: readonly Test[]): string;
  /** For a report that a machine reads: what it has in place of results, when nothing could run. */
  refuse?(errors: readonly Diagnostic[], inRepository: RunInfo["inRepository"]): string;
  /** For where the same machine reads stderr too. */
  filterStderr?(text: string): string;
}

export interface Reporter {
  start?(): string;
  /** Called as results come, in the order of the tests. */
  result?(result: Result): string;
  finish(summary: Summary): string;
  /** For stderr: what a reader must be told, but has no place in the report. */
  aside?(summary: Summary): string;
}

/** What is known before the first result. */
export interface RunInfo {
  /** One for each result that is to come. */
  jobs: readonly { test: Test }[];
  /** Whether to mention the tests that did not fail. */
  isVerbose: boolean;
  /** Whether `--update` may yet fix failures, after the run. */
  willUpdate: boolean;
  /** What was not checked, though it is no test, a line each. */
  notes: readonly string[];
  /** A document's path from the root of its repository. */
  inRepository(file: string): string;
  /** The command that runs one test again. */
  rerun(test: Test): string;
}

/** What is known after the last. */
export interface Summary {
  results: readonly Result[];
  /** They have been written to stderr already. */
  warnings: readonly Diagnostic[];
  /** The tests whose expectations were rewritten. */
  updated: ReadonlySet<Test>;
  /** If so, the report must not read as a pass of the whole suite. */
  isInterrupted: boolean;
}
