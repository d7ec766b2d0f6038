import { type Step, wantedSteps } from "../core/stepping.ts";
import { interpret, type RunOptions } from "./options.ts";

/** How to step through a program. */
export interface StepOptions extends Omit<RunOptions, "write" | "builtins"> {
  /**
   * How many symbols each step keeps on either side of its redex. `Infinity` keeps them all, at a
   * cost that grows with the string.
   *
   * @default {40}
   */
  context?: number;
  /**
   * The number of the first step to give. Those before it are made at full speed.
   *
   * @default {1}
   */
  from?: number;
}

/**
 * The rewrites of a program in either Wanda dialect, each made when it is asked for. Woden does not
 * rewrite, and is refused with a `RangeError`.
 *
 * @example
 * ```ts
 * import { steps } from "wanda";
 * import { assertEquals } from "@std/assert";
 *
 * const [first, second] = steps("3 $ dup *");
 * assertEquals([first.redex, first.replacement], [["3", "$", "dup"], ["3", "3", "$"]]);
 * assertEquals(second.rule.name, "*");
 * ```
 */
export function steps(source: string, options: StepOptions = {}): IterableIterator<Step> {
  const { language, settings } = interpret(options);
  const { context = 40, from = 1 } = options;
  if (!language.rewrites) throw new RangeError(`${options.lang} has no rewrites to step through`);
  if (!Number.isInteger(from) || from < 1) {
    throw new RangeError(`from must be a whole number from 1 up, not ${from}`);
  }
  const stepper = language.stepper([{ text: source }], settings, Math.max(0, Math.floor(context)));
  return (function* () {
    stepper.skipTo(from - 1);
    yield* wantedSteps(stepper);
  })();
}
