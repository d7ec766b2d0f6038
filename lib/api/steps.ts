import type { Step } from "../core/language.ts";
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
  if (!language.steps) throw new RangeError(`${options.lang} has no rewrites to step through`);
  return language.steps(
    [{ text: source }],
    settings,
    Math.max(0, Math.floor(options.context ?? 40)),
  );
}
