import type { Diagnosis, Diagnostic, Lang } from "../../mod.ts";
import type { Extension } from "../core/execution.ts";
import type { BuiltinHelp } from "../core/language.ts";
import type { PlacedStep, StepFilter } from "../core/stepping.ts";

export interface Program {
  source: string;
  lang: Lang;
  ext: Extension[];
}

export interface Example extends Program {
  /** Its file in spec/examples, unless it is from a manual. */
  name?: string;
  about: string;
}

/** Where in a run to go. */
export type Move =
  | { to: number }
  | { pastDefinitions: true }
  /** To the first step after all that this one leads to. */
  | { over: number }
  | { after: number; filter: StepFilter };

/** What the page asks of a worker. Each "measure" takes the count of a program's steps further. */
export type Request =
  | { kind: "run" | "check" | "measure"; program: Program }
  | { kind: "move"; program: Program; move: Move };

export type Reply =
  | { kind: "findings"; findings: Diagnostic[] }
  | { kind: "output"; text: string }
  | { kind: "ended"; diagnosis: Diagnosis }
  | { kind: "measured"; steps: number; ending: Diagnostic | undefined; isEndless: boolean }
  /** The step that was moved to, if there is one, among its neighbours. */
  | { kind: "moved"; number: number | undefined; steps: PlacedStep[] }
  | { kind: "failed"; error: Diagnostic };

/** What the build puts into the page, as JSON. */
export interface Embedded {
  workerSource: string;
  examples: Example[];
  builtins: Record<Lang, readonly BuiltinHelp[]>;
}
