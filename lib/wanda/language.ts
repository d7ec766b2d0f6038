import { type Ending, statedReason } from "../core/execution.ts";
import type { Language } from "../core/language.ts";
import { BUILTINS, type Dialect } from "./builtins.ts";
import { check } from "./diagnosis/check.ts";
import { whyHalted } from "./diagnosis/why_halted.ts";
import { whyRunaway } from "./diagnosis/why_runaway.ts";
import { DraftMachine } from "./draft/draft_machine.ts";
import { execute } from "./execute.ts";
import { Machine } from "./machine/machine.ts";
import { WandaSession } from "./session.ts";
import { WandaStepper } from "./stepper.ts";
import type { MachineClass, Rewriter } from "./string/rewriter.ts";
import { openDefinition } from "./syntax/outline.ts";

function language(functionality: string, dialect: Dialect, Class: MachineClass): Language {
  return {
    functionality,
    rewrites: true,
    builtins: BUILTINS[dialect].map(({ name, pattern, becomes, extension }) => ({
      name,
      usage: pattern.join(" "),
      meaning: `becomes ${becomes}${extension ? `; only with ${extension}` : ""}`,
      extension,
    })),
    execute: (sources, settings) => execute(new Class(sources, settings)),
    whyEnded: (ending: Ending<Rewriter>) =>
      statedReason(ending, () => whyRunaway(ending.machine)) ?? whyHalted(ending.machine),
    check: (sources, settings) => check(sources, dialect, settings),
    spillsOver: (text) => openDefinition([{ text }]) !== undefined,
    stepper: (sources, settings, context) =>
      new WandaStepper(new Class(sources, settings), context),
    newSession: (settings) => new WandaSession(dialect, Class, settings),
  };
}

export const wanda: Language = language("Run Wanda program", "main", Machine);
export const wandaDraft: Language = language("Run Wanda draft program", "draft", DraftMachine);
