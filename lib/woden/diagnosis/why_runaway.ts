import { type Alternative, type Repeat, runawayNotes, sampleRepeats } from "../../core/runaway.ts";
import { callerNotes } from "../machine/callers.ts";
import { type Overload, signatureOf } from "../machine/overloads.ts";
import type { Run } from "../run.ts";
import { ruleOf, WodenStepper } from "../stepper.ts";

const ROOM_FOR_A_SAMPLE = 100_000;

/** Notes on what was repeating when a limit stopped the run, which it takes a little further to see. */
export function whyRunaway(run: Run): string[] {
  const { state } = run;
  if (state.isHalted) return [];
  if (state.isTorn) return callerNotes(state);
  run.settings = { ...run.settings, maxSteps: undefined };
  state.makeRoom(ROOM_FOR_A_SAMPLE);
  const mostHeld = state.held + ROOM_FOR_A_SAMPLE;
  const repeats = sampleRepeats(new WodenStepper(run, 0), () => state.held > mostHeld);
  if (repeats.length === 0) return state.isHalted ? [] : callerNotes(state);

  const alternativesTo = ({ rule, steps: [{ redex }] }: Repeat): Alternative[] =>
    state.program.name(redex.at(-1)!).overloads
      .filter((overload) => signatureOf(overload) !== rule.name).map(alternative);
  return runawayNotes(repeats, alternativesTo);
}

function alternative(overload: Overload): Alternative {
  const { parameters } = overload;
  const index = parameters.findIndex(({ comparison }) => comparison?.operator === "=");
  const baseCase: Alternative["baseCase"] = parameters[index] &&
    {
      value: parameters[index].comparison!.operand,
      argumentIn: ({ redex }) => redex.at(-2 - index),
    };
  return { text: signatureOf(overload), location: ruleOf(overload).location, baseCase };
}
