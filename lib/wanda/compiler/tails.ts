import type { Rule } from "../rules.ts";
import type { Symbols } from "../symbols.ts";

/** The end of a rule's replacement, from `offset` on. Never empty. */
export interface Tail {
  readonly rule: Rule;
  readonly offset: number;
}

/** The tail number at the bottom of the return stack. It stands for the tape's right stack. */
export const TAPE = 0;

/**
 * Numbers tails. What lies right of the `$` while rules run is a pile of tails, so compiled code
 * keeps their numbers as return addresses, and the exact string can be had back at any time.
 */
export class Tails {
  /** The first symbol of each, for patterns that look past the end of the tail above. */
  heads: Float64Array = new Float64Array(4);
  readonly #tails: Tail[] = [];
  readonly #numbers = new Map<Rule, Map<number, number>>();

  constructor(readonly symbols: Symbols) {}

  get(number: number): Tail {
    return this.#tails[number - 1];
  }

  numberOf({ rule, offset }: Tail): number {
    let numbers = this.#numbers.get(rule);
    if (!numbers) this.#numbers.set(rule, numbers = new Map());
    let number = numbers.get(offset);
    if (number === undefined) {
      numbers.set(offset, number = this.#tails.push({ rule, offset }));
      if (number === this.heads.length) {
        const heads = new Float64Array(2 * number);
        heads.set(this.heads);
        this.heads = heads;
      }
      this.heads[number] = this.symbols.canonical(rule.definition.replacement[offset]);
    }
    return number;
  }
}
