import { type Ending, statedReason } from "../core/execution.ts";
import type { Language } from "../core/language.ts";
import { check } from "./diagnosis/check.ts";
import { whyRunaway } from "./diagnosis/why_runaway.ts";
import { execute } from "./execute.ts";
import { builtinsFor } from "./builtins.ts";
import { shortCallNotes } from "./machine/callers.ts";
import { type Run, startRun } from "./run.ts";
import { WodenSession } from "./session.ts";
import { WodenStepper } from "./stepper.ts";

export const woden: Language = {
  functionality: "Run Woden program",
  rewrites: false,
  builtins: Array.from(builtinsFor({}), ([name, { parameters, meaning }]) => (
    { name, usage: [...parameters.toReversed(), name].join(" "), meaning }
  )),
  execute,
  stepper: (sources, settings, context) => new WodenStepper(startRun(sources, settings), context),
  whyEnded(ending: Ending<Run>) {
    const shortCalls = shortCallNotes(ending.machine.state);
    const reason = statedReason(ending, () => whyRunaway(ending.machine))!;
    reason.diagnostic.notes.push(...shortCalls);
    return reason;
  },
  check,
  // Each file is parsed alone.
  spillsOver: () => false,
  newSession: (settings) => new WodenSession(settings),
};
