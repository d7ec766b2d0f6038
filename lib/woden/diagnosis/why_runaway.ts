import {
  type Alternative,
  type Repeat,
  ROOM_FOR_A_SAMPLE,
  runawayNotes,
  sampleRepeats,
} from "../../core/runaway.ts";
import { suggest } from "../../core/suggest.ts";
import { quoted } from "../../core/wording.ts";
import { callerNotes } from "../machine/callers.ts";
import { type Overload, signatureOf } from "../bytecode/overloads.ts";
import type { Run } from "../run.ts";
import { ruleOf, WodenStepper } from "../stepper.ts";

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

  const called = new Set(state.program.places.keys().map((site) => state.program.nameAt(site)));
  const unused = state.program.names.filter((name) =>
    !called.has(name) && name.overloads[0]?.place
  );
  const alternativesTo = ({ rule, steps: [{ redex }] }: Repeat): Alternative[] => {
    const { text, overloads } = state.program.name(redex.at(-1)!);
    const others = overloads.filter((overload) => signatureOf(overload) !== rule.name);
    const misspelt = others.length === 0 && suggest(text, unused.map((name) => name.text));
    if (!misspelt) return others.map(alternative);
    const typo = `is never used; did you mean ${quoted(text)}?`;
    return [{ ...alternative(state.program.name(misspelt).overloads[0]), typo }];
  };
  return runawayNotes(repeats, alternativesTo);
}

function alternative(overload: Overload): Alternative {
  const { parameters } = overload;
  const checks = parameters.filter(({ comparison, check }) => comparison || check >= 0);
  const index = checks.length === 1 && checks[0].comparison?.operator === "="
    ? parameters.indexOf(checks[0])
    : -1;
  const baseCase: Alternative["baseCase"] = parameters[index] &&
    {
      value: parameters[index].comparison!.operand,
      argumentIn: ({ redex }) => redex.at(-2 - index),
    };
  return { text: signatureOf(overload), location: ruleOf(overload).location, baseCase };
}
