import { formatHeadline } from "../core/diagnostic.ts";
import { didYouMean } from "../core/suggest.ts";
import { builtinExecutors, DEFAULT_TIMEOUT_SECONDS } from "../functionalities.ts";
import { type Executor, type Outcome, type Skipped, TRANSCRIPT } from "../literate/model.ts";
import { type SpecReport, toReport } from "../literate/reporters/report.ts";
import { runTests } from "../literate/running/run_tests.ts";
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

const NO_REPL: Skipped = { name: "REPL", skippedBecause: "the library runs no REPL" };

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

  const executors = new Map<string, (Executor | Skipped)[]>([
    [TRANSCRIPT, [{ name: "sh", skippedBecause: "the library runs no shell" }]],
  ]);
  for (const [name, executor] of builtinExecutors("wanda", {}, timeoutSeconds)) {
    executors.set(name, [executor]);
  }
  for (const [functionality, given] of Object.entries(implementations)) {
    const named = typeof given === "function" ? { [functionality]: given } : given;
    executors.set(
      functionality,
      Object.entries(named).map(([name, implementation]) => ({
        name,
        timeoutSeconds,
        run: ({ body, input }, signal) => call(implementation, body, input, signal),
      })),
    );
  }

  const jobs = spec.tests.flatMap((test) => {
    const { file, line, functionality } = test;
    const own = test.prompt === undefined ? executors.get(functionality) ?? [] : [NO_REPL];
    if (own.length > 0) return own.map((executor) => ({ test, executor }));
    const advice = didYouMean(functionality, executors.keys());
    throw new Error(`${file}:${line}: no implementation of "${functionality}"${advice}`);
  });
  return toReport(await runTests(jobs));
}

async function call(
  implementation: Implementation,
  ...[body, input, signal]: Parameters<Implementation>
): Promise<Outcome> {
  const timeUp = new Promise<string>((resolve) =>
    signal.addEventListener("abort", () => resolve(""))
  );
  try {
    return {
      kind: "output",
      text: String(await Promise.race([implementation(body, input, signal), timeUp])),
    };
  } catch (error) {
    return { kind: "error", text: error instanceof Error ? error.message : String(error) };
  }
}
