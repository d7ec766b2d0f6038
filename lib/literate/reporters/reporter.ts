import type { Diagnostic } from "../../core/diagnostic.ts";
import type { Result, WrittenTest } from "../model.ts";

/** Turns results into text. It writes nothing itself. */
export interface Reporter {
  start?(): string;
  /** Called as results come, in the order of the tests. */
  result?(result: Result): string;
  /**
   * A report of an interrupted run must not read as a pass of the whole suite. `mended` are the tests
   * whose expectations were rewritten.
   */
  finish(
    results: readonly Result[],
    isInterrupted?: boolean,
    mended?: ReadonlySet<WrittenTest>,
  ): string;
}

/** For a report that a machine reads: what it has in place of results, when nothing could run. */
export type Refusal = (
  errors: readonly Diagnostic[],
  options: Pick<ReporterOptions, "inRepository">,
) => string;

export interface ReporterOptions {
  /** Whether to mention the tests that did not fail. */
  verbose: boolean;
  /** Those that the documents got. */
  warnings: readonly Diagnostic[];
  /** What else was not checked, a line each. */
  notes: readonly string[];
  /** A document's path from the root of its repository. */
  inRepository(file: string): string;
  /** One for each result that is to come. */
  jobs: readonly { test: WrittenTest }[];
  /** Whether failures may yet be mended, after the run. */
  updates?: boolean;
  /** The command that runs one test again. */
  rerun(test: WrittenTest): string;
}
