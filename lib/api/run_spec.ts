import { formatHeadline } from "../core/diagnostic.ts";
import { builtinImplementations, DEFAULT_TIMEOUT_SECONDS } from "../functionalities.ts";
import type { Answer } from "../literate/model/outcome.ts";
import { fromSpecTest } from "../literate/model/public_form.ts";
import { type Example, programOf, SHELL_FUNCTIONALITY, type Test } from "../literate/model/test.ts";
import {
  type Implementation as PlannedImplementation,
  ofExamples,
} from "../literate/planning/implementation.ts";
import { plan } from "../literate/planning/plan.ts";
import { type SpecReport, toReport } from "../literate/reporters/public_report.ts";
import { runJobs } from "../literate/running/run_jobs.ts";
import type { Spec } from "./parse_spec.ts";

/**
 * Runs a test's body and returns its output. To fail, it throws: the error's message is what an
 * expected error is looked for in. `signal` aborts when its time is up.
 */
export type Implementation = (
  body: string,
  input: string | null,
  signal: AbortSignal,
) => string | Promise<string>;

/** How to run a literate spec. */
export interface RunSpecOptions {
  /**
   * For each functionality, its implementation, or several by name. The functionalities of Wanda
   * and Woden are built in, unless they are given here.
   *
   * @default {{}}
   */
  implementations?: Record<string, Implementation | Record<string, Implementation>>;
  /**
   * How long each test may take. A function that never returns or awaits cannot be stopped.
   *
   * @default {10}
   */
  timeoutSeconds?: number;
}

/**
 * Runs each test on each implementation of its functionality. So that nothing passes by not being
 * run, it rejects a spec that is malformed, has no test, or needs an implementation that is missing.
 * Shell commands that the document declares are never run, and transcripts, of a shell or of a
 * REPL, are skipped.
 *
 * @example
 * ```ts
 * import { parseSpec, runSpec } from "wanda";
 * import { assertEquals } from "@std/assert";
 *
 * const spec = await parseSpec(`
 *     -> Tests for functionality "Shout"
 *
 *     hello
 *     ===> HELLO
 * `);
 * const report = await runSpec(spec, { implementations: { Shout: (body) => body.toUpperCase() } });
 * assertEquals([report.passed, report.failed], [1, 0]);
 * ```
 */
export async function runSpec(spec: Spec, options: RunSpecOptions = {}): Promise<SpecReport> {
  const { implementations = {}, timeoutSeconds = DEFAULT_TIMEOUT_SECONDS } = options;
  if (spec.errors.length > 0) {
    throw new Error(spec.errors.map((error) => formatHeadline(error)).join("\n"));
  }
  if (spec.tests.length === 0) throw new Error("the spec has no tests");

  const tests = spec.tests.map(fromSpecTest);
  const given = Object.entries(implementations).flatMap(([functionality, own]) =>
    ofFunctions(functionality, own, timeoutSeconds)
  );
  const defaults = [
    ...builtinImplementations("wanda", {}, timeoutSeconds),
    notInLibrary("sh", "shell", SHELL_FUNCTIONALITY, "example"),
  ].filter(({ functionality }) => !Object.hasOwn(implementations, functionality));
  const repls = [...functionalitiesWithInputs(tests)].map((functionality) =>
    notInLibrary("REPL", "REPL", functionality, "repl-input")
  );
  const { jobs } = await plan(tests, [...given, ...defaults, ...repls]);
  return toReport(await runJobs(jobs, { matching: { usesPatterns: true } }));
}

function ofFunctions(
  functionality: string,
  given: Implementation | Record<string, Implementation>,
  timeoutSeconds: number,
): PlannedImplementation[] {
  const byName = typeof given === "function" ? { [functionality]: given } : given;
  return Object.entries(byName).map(([name, implementation]) =>
    ofExamples(name, functionality, {
      timeoutSeconds,
      run: (test: Example, { signal }) => call(implementation, test, signal),
    })
  );
}

function functionalitiesWithInputs(tests: readonly Test[]): Set<string> {
  const inputs = tests.filter(({ kind }) => kind === "repl-input");
  return new Set(inputs.map(({ functionality }) => functionality));
}

/** Stands for a shell or a REPL, so that its tests are skipped and not missing. */
function notInLibrary(
  name: string,
  what: "shell" | "REPL",
  functionality: string,
  kind: Test["kind"],
): PlannedImplementation {
  return {
    name,
    functionality,
    accepts: (test) => test.kind === kind,
    open: () => ({ kind: "skipped", reason: { kind: "not-in-library", what } }),
  };
}

async function call(
  implementation: Implementation,
  test: Example,
  signal: AbortSignal,
): Promise<Answer> {
  // The runner knows that the time is up, and takes no notice of this answer.
  const timeUp = new Promise<string>((resolve) =>
    signal.addEventListener("abort", () => resolve(""))
  );
  try {
    const output = implementation(programOf(test), test.input, signal);
    return { kind: "output", text: String(await Promise.race([output, timeUp])) };
  } catch (error) {
    return { kind: "error", text: error instanceof Error ? error.message : String(error) };
  }
}
