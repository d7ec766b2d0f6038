import type { Rule } from "../rules.ts";
import type { Tail } from "./tails.ts";

/** A symbol left of the `$`, as the compiler knows it. */
export interface Value {
  /** A variable's name, or a number. */
  readonly code: string;
  readonly constant?: number;
  /** The variable whose sign this is, which is quicker to test. */
  readonly signOf?: string;
  /** The variable and the number that this is the sum of. */
  readonly sumOf?: readonly [string, number];
}

/** What the branches and guards passed so far have shown about a variable. */
export interface Facts {
  readonly equals?: number;
  readonly differs?: readonly number[];
  /** It is a plain integer of at most this magnitude. */
  readonly bound?: number;
}

/** The symbols known to stand right of the `$`: a tail, and the tails under it. */
export interface Known extends Tail {
  readonly rest: Known | undefined;
}

export function headOf({ rule, offset }: Known): number {
  return rule.definition.replacement[offset];
}

/** The known symbols but for the first. */
export function afterHead({ rule, offset, rest }: Known): Known | undefined {
  return offset + 1 < rule.definition.replacement.length
    ? { rule, offset: offset + 1, rest }
    : rest;
}

/** Cells are written as numbers, which is why no text of the user's can reach generated code. */
export function constant(cell: number): Value {
  return { code: cell < 0 ? `(${cell})` : `${cell}`, constant: cell };
}

/** One way through a tail's code: the rewrites made on it so far, none yet written to the tape. */
export class Path {
  /** The left stack is the tape's, less `popped` cells, plus `pushed`. */
  pushed: Value[] = [];
  popped = 0;
  /** The variables that hold the tape's top cells, by depth. */
  loaded: Value[] = [];
  steps = 0;
  /** How much longer the string is than at the start, and the most that it has been. */
  growth = 0;
  peak = 0;
  #facts = new Map<string, Facts>();

  /** `allowance` is how many more calls to expand in line before jumping to one. */
  constructor(public right: Known | undefined, public allowance: number) {}

  fork(): Path {
    const fork = Object.assign(new Path(this.right, this.allowance), this);
    fork.pushed = [...this.pushed];
    fork.loaded = [...this.loaded];
    fork.#facts = new Map(this.#facts);
    return fork;
  }

  factsOf(value: Value): Facts {
    if (value.constant === undefined) return this.#facts.get(value.code) ?? {};
    return { equals: value.constant, bound: Math.abs(value.constant) };
  }

  learn(value: Value, facts: Facts): void {
    this.#facts.set(value.code, { ...this.factsOf(value), ...facts });
  }

  /** One step that takes `before` symbols left of the `$` and `after` right of it. */
  rewrite(before: number, after: number, result?: Value, rule?: Rule): void {
    this.popped += Math.max(0, before - this.pushed.length);
    this.pushed.length = Math.max(0, this.pushed.length - before);
    for (let i = 0; i < after; i++) this.right = afterHead(this.right!);
    if (result) this.pushed.push(result);
    const body = rule ? rule.definition.replacement.length - 1 : 0;
    if (rule && body > 0) this.right = { rule, offset: 1, rest: this.right };
    this.steps++;
    this.growth += (result ? 1 : 0) + body - before - after;
    this.peak = Math.max(this.peak, this.growth);
  }
}
