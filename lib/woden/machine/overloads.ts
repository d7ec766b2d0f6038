import type { Place } from "../../core/source.ts";
import type { TypeName } from "../syntax/parser.ts";
import type { Native } from "./builtins.ts";
import type { Value } from "./values.ts";

/** A check that is one comparison with a number, and so can neither fail nor print. */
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
  readonly kind: "overload";
  readonly name: Name;
  /** The first is the top of the stack. */
  readonly parameters: readonly Parameter[];
  /** The address of its code, unless it is `native`. */
  readonly entry: number;
  readonly native: Native | undefined;
  /** Absent for a built-in. */
  readonly place: Place | undefined;
}

/** Everything that a name can call. */
export class Name {
  /** In the order of definition. */
  overloads: Overload[] = [];
  leastArity = Infinity;
  /** In the order of preference, in groups that tie. Empty if a check has to be run as code. */
  #ranks: Overload[][] | undefined;

  constructor(readonly text: string, readonly number: number) {}

  add(overload: Overload): void {
    this.overloads.push(overload);
    this.leastArity = Math.min(this.leastArity, overload.parameters.length);
    this.#ranks = undefined;
  }

  clear(): void {
    this.overloads = [];
    this.leastArity = Infinity;
    this.#ranks = undefined;
  }

  /** The overload to call, if that is plain from types and comparisons. If not, it takes a `OverloadChoice`. */
  choose(stack: readonly Value[], height: number, available: number): Overload | undefined {
    const ranks = this.#ranks ??= rank(this.overloads);
    for (let i = 0; i < ranks.length; i++) {
      const rivals = ranks[i];
      let chosen: Overload | undefined;
      for (let j = 0; j < rivals.length; j++) {
        if (!accepts(rivals[j], stack, height, available)) continue;
        if (chosen !== undefined) return undefined;
        chosen = rivals[j];
      }
      if (chosen !== undefined) return chosen;
    }
    return undefined;
  }
}

/** Negative if `a` is preferred: by arity, then by number of types, then by number of checks. */
export function preference(a: Overload, b: Overload): number {
  const excess = (test: (parameter: Parameter) => boolean): number =>
    b.parameters.filter(test).length - a.parameters.filter(test).length;
  return b.parameters.length - a.parameters.length ||
    excess(({ type }) => type !== undefined) ||
    excess(({ comparison, check }) => comparison !== undefined || check >= 0);
}

function rank(overloads: readonly Overload[]): Overload[][] {
  // A check that runs as code may print or fail even where its overload loses, so all must run.
  if (overloads.some(({ parameters }) => parameters.some(({ check }) => check >= 0))) return [];
  const ranks: Overload[][] = [];
  for (const overload of overloads.toSorted(preference)) {
    const last = ranks.at(-1);
    if (last && preference(last[0], overload) === 0) last.push(overload);
    else ranks.push([overload]);
  }
  return ranks;
}

function accepts(
  { parameters }: Overload,
  stack: readonly Value[],
  height: number,
  available: number,
): boolean {
  if (parameters.length > available) return false;
  for (let i = 0; i < parameters.length; i++) {
    const { type, comparison } = parameters[i];
    const value = stack[height - 1 - i];
    if (!hasType(value, type)) return false;
    if (comparison !== undefined && !compares(value, comparison)) return false;
  }
  return true;
}

export function hasType(value: Value, type: TypeName | undefined): boolean {
  if (type === undefined) return true;
  if (type === "number") return typeof value === "number";
  return typeof value !== "number" && value.kind === type;
}

export function compares(value: Value, { operator, operand }: Comparison): boolean {
  if (typeof value !== "number") return operator === "≠";
  if (operator === "<") return value < operand;
  return operator === ">" ? value > operand : (value === operand) === (operator === "=");
}
