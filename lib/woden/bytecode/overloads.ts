import type { Place } from "../../core/source.ts";
import { clipped } from "../../core/wording.ts";
import type { TypeName } from "../syntax/parser.ts";
import type { Builtin } from "../builtins.ts";

/** A check that is one comparison with a number, and so can neither fail nor print. It costs no step. */
export interface Comparison {
  readonly operator: "<" | ">" | "=" | "≠";
  readonly operand: number;
}

export interface Parameter {
  readonly text: string;
  /** An unnamed parameter's value stays on the stack. */
  readonly isNamed: boolean;
  /** The number of its name if a callee might look it up, or -1. */
  readonly dynamicName: number;
  readonly type: TypeName | undefined;
  readonly comparison: Comparison | undefined;
  /** The address of any other check, or -1. */
  readonly check: number;
}

export interface Overload {
  readonly name: Name;
  /** The first is the top of the stack. */
  readonly parameters: readonly Parameter[];
  readonly builtin: Builtin | undefined;
  /** For a definition: the address of its code, its body as written, and where its name is. */
  readonly entry: number;
  readonly body: string;
  readonly place: Place | undefined;
}

/** Everything that a name can call. */
export interface Name {
  readonly text: string;
  readonly number: number;
  /** In the order of definition. */
  overloads: Overload[];
}

/** How an overload fared, if no parameter refused its value. Otherwise it is that one's index. */
export const PASSED = -1;
export const TOO_FEW_VALUES = -2;

/** Negative if `a` is preferred: by arity, then by number of types, then by number of checks. */
function preference(a: Overload, b: Overload): number {
  const excess = (test: (parameter: Parameter) => boolean): number =>
    b.parameters.filter(test).length - a.parameters.filter(test).length;
  return b.parameters.length - a.parameters.length ||
    excess(({ type }) => type !== undefined) ||
    excess(({ comparison, check }) => comparison !== undefined || check >= 0);
}

/** The overloads that passed and that no other is preferred to. A call needs exactly one. */
export function winners({ overloads }: Name, verdicts: readonly number[]): Overload[] {
  let best: Overload[] = [];
  for (let i = 0; i < overloads.length; i++) {
    if (verdicts[i] !== PASSED) continue;
    const order = best.length === 0 ? -1 : preference(overloads[i], best[0]);
    if (order < 0) best = [overloads[i]];
    else if (order === 0) best.push(overloads[i]);
  }
  return best;
}

export function signatureOf({ name, parameters }: Overload): string {
  return clipped(
    [name.text, ...parameters.map(({ text }) => text)].join(" ").replace(/\s+/g, " "),
    80,
  );
}
