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
  /**
   * The cell of `a operator b`, or EDGE if the machine must make that step. `sgn` gives the sign of `a`,
   * and `dup` gives `a`. The cell is always the one that patterns use.
   */
  calculate(operator: number, a: number, b: number): number;
  /** Whether a stuck `$` is followed by a word that has learned. */
  mayBeRevived(): boolean;
}
