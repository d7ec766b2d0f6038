import { type HotPaths, MOST_STEPS_AT_ONCE } from "./compiler/hot_paths.ts";
import { executeInstruction } from "./machine/instructions.ts";
import type { State } from "./machine/state.ts";

/** The instructions, compiled paths and elements between two pauses: a few milliseconds. */
const WORK_IN_A_SLICE = 2 ** 15;

/** Runs for a slice, or up to the step after `stepLimit`. Throws a `Fault` or `LimitReached`. */
export function advance(
  state: State,
  paths: HotPaths,
  stepLimit: number,
): "done" | "paused" | "step-limit" {
  for (state.work = 0; state.work < WORK_IN_A_SLICE; state.work++) {
    if (stepLimit - state.steps <= MOST_STEPS_AT_ONCE || !paths.run()) {
      if (state.steps >= stepLimit && state.isBeforeStep) return "step-limit";
      executeInstruction(state);
    }
    state.checkSize(0);
    if (state.isHalted) return "done";
  }
  return "paused";
}
