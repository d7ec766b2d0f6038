import type { Diagnosis, Diagnostic, Lang, Step } from "../../mod.ts";

export interface Program {
  source: string;
  lang: Lang;
  float: boolean;
}

/** What the page asks of a worker. After "steps", each "more" brings the next batch. */
export type Request = { kind: "run" | "steps"; program: Program } | { kind: "more" };

export type Reply =
  | { kind: "findings"; findings: Diagnostic[] }
  | { kind: "output"; text: string }
  | { kind: "steps"; steps: Step[]; isLast: boolean }
  | { kind: "ended"; diagnosis: Diagnosis }
  | { kind: "failed"; error: Diagnostic };

/** What the build puts into the page, as JSON. */
export interface Embedded {
  workerSource: string;
  examples: (Program & { name: string })[];
}
