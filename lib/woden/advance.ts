import { type HotPaths, LONGEST_PATH } from "./compiler/hot_paths.ts";
import { executeInstruction } from "./machine/instructions.ts";
import type { State } from "./machine/state.ts";

/** The instructions and elements between two pauses: a few milliseconds. */
const WORK_IN_A_SLICE = 2 ** 15;
/** Compiled code looks at no limit, so it is given a number of instructions that is unlikely to reach one. */
const MOST_INSTRUCTIONS_AT_ONCE = 6000;
const VALUES_FOR_AN_INSTRUCTION = 8;

/** Runs for a slice, or up to the step after `stepLimit`. Throws a `Fault` or `LimitReached`. */
export function advance(
  state: State,
  paths: HotPaths,
  stepLimit: number,
): "done" | "paused" | "step-limit" {
  let room = 0;
  for (state.work = 0; state.work < WORK_IN_A_SLICE; state.work++) {
    // A path that has begun is finished, and an instruction makes one step at most.
    const instructions = Math.min(
      MOST_INSTRUCTIONS_AT_ONCE,
      stepLimit - state.steps - LONGEST_PATH,
      1 + room / VALUES_FOR_AN_INSTRUCTION,
    );
    if (instructions < 1 || !paths.run(instructions | 0)) {
      if (state.steps >= stepLimit && state.isBeforeStep) return "step-limit";
      executeInstruction(state);
    }
    room = state.checkSize(0);
    if (state.isHalted) return "done";
  }
  return "paused";
}
