import type { Settings } from "../../core/execution.ts";
import type { Rules } from "../string/rules.ts";
import type { Symbols } from "../string/symbols.ts";
import type { Tape } from "../string/tape.ts";

/** What the compiler needs of the machine that it works for. */
export interface Subject {
  readonly tape: Tape;
  readonly rules: Rules;
  readonly symbols: Symbols;
  /** Says whether no rule can fire while an integer sinks. */
  readonly sinkGuard: { readonly isAlwaysClear: boolean };
  /** Which extensions are on. */
  readonly floats: boolean;
  readonly learns: boolean;
  readonly mode: Settings["compile"];
  /** The position of the nearest symbol left of the `$` that is not an integer, or -1. */
  findFloor(): number;
}
