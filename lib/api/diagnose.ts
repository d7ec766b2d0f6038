import type { Diagnostic } from "../core/diagnostic.ts";
import { interpret, type RunOptions } from "./options.ts";
import { capture, type RunResult } from "./run.ts";

/** What came of running a program, and why. */
export interface Diagnosis extends RunResult {
  /** One line on why the run ended: it finished, it reached a limit, or what it is stuck on. */
  reason: Diagnostic;
  /** Whether it halted with work undone, which in Wanda is how a mistake shows. */
  stuck: boolean;
  /** What went wrong on the way, such as rejected definitions. */
  warnings: Diagnostic[];
}

/**
 * Runs a program as {@linkcode run} does, and also says why it ended as it did.
 *
 * @example
 * ```ts
 * import { diagnose } from "wanda";
 * import { assertEquals } from "@std/assert";
 *
 * const { stuck, reason } = diagnose("$ 2 +");
 * assertEquals(stuck, true);
 * assertEquals(reason.message, "`+` needs two integers on its left and has one");
 * ```
 */
export function diagnose(source: string, options: RunOptions = {}): Diagnosis {
  const warnings: Diagnostic[] = [];
  const { output, ending } = capture(source, options, (warning) => warnings.push(warning));
  const { diagnostic, stuck } = interpret(options).language.whyEnded(ending);
  return {
    output,
    steps: ending.steps,
    status: ending.status,
    reason: diagnostic,
    stuck,
    warnings,
  };
}
