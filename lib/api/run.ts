import type { Diagnostic } from "../core/diagnostic.ts";
import { drain, type Ending, limitOutput, type RunStatus } from "../core/execution.ts";
import { LIMITS } from "../core/limits.ts";
import { interpret, type RunOptions } from "./options.ts";

/** What came of running a program. */
export interface RunResult {
  /** What the command prints, less the last newline. */
  output: string;
  /** How many rewrites were made, or calls in Woden. */
  steps: number;
  /** Why the run ended. */
  status: RunStatus;
}

/**
 * Runs a program. At `maxSteps` the output is the string as it stands after exactly that many
 * rewrites. A faulty Woden program throws a {@linkcode ProgramError}.
 *
 * @example
 * ```ts
 * import { run } from "wanda";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(run("$ 6 7 *"), { output: "42 $", steps: 3, status: "halted" });
 * assertEquals(run("$ 6 7 *", { maxSteps: 1 }).output, "6 $ 7 *");
 * assertEquals(run("4 iota `+ fold", { lang: "woden" }).output, "[6]");
 * ```
 */
export function run(source: string, options: RunOptions = {}): RunResult {
  const { output, ending: { steps, status } } = capture(source, options);
  return { output, steps, status };
}

export function capture(
  text: string,
  options: RunOptions,
  warn?: (warning: Diagnostic) => void,
): { output: string; ending: Ending } {
  const { language, settings } = interpret(options);
  const execution = language.execute([{ text }], { ...settings, warn });
  const { write } = options;
  if (write) return { output: "", ending: drain(execution, (text) => text && write(text)) };
  let output = "";
  const ending = drain(limitOutput(execution, LIMITS.capturedOutput), (text) => output += text);
  return { output: output.endsWith("\n") ? output.slice(0, -1) : output, ending };
}
