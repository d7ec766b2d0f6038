import type { Executor } from "../model/executor.ts";
import type { SkipReason } from "../model/fault.ts";
import type { Test } from "../model/test.ts";

/** Something that tests can run on: a built-in language, a function, a command, a REPL or a shell. */
export interface Implementation {
  /** What reports, marks and `--implementation` call it. */
  name: string;
  /** Where `--implementation` looks for a part of a text, if not in the name. */
  searchedTexts?: readonly string[];
  functionality: string;
  /** Two of one identity are the same thing declared twice, and only one of them runs. */
  identity?: string;
  /** Whether a test of its functionality is of the kind that it runs. */
  accepts(test: Test): boolean;
  /** Gets ready for a test and those like it: its functionality's examples, or its transcript. */
  open(test: Test): Availability | Promise<Availability>;
}

export type Availability =
  | { kind: "ready"; executor: Executor }
  /** Its tests count as skipped. */
  | { kind: "skipped"; reason: SkipReason }
  /** It needs `--allow-shell`. Its tests count as skipped if something else runs them. */
  | { kind: "not-allowed" }
  /** The condition at that place failed. It has no results, and the report names it. */
  | { kind: "left-out"; file: string; line: number };

/** An implementation of a functionality's examples that needs no preparing. */
export function ofExamples(
  name: string,
  functionality: string,
  executor: Executor,
): Implementation {
  return {
    name,
    functionality,
    accepts: (test) => test.kind === "example",
    open: () => ({ kind: "ready", executor }),
  };
}

/** Tests cannot be run as they were asked for. The message says where and why. */
export class PlanError extends Error {}
