import { BOTTOM, WORD } from "../string/cell.ts";
import type { Rule } from "../string/rules.ts";
import type { Symbols } from "../string/symbols.ts";
import type { Tape } from "../string/tape.ts";

/**
 * Knows whether a user's rule could fire while an integer sinks through a queue of integers, or
 * while they bubble up. Only a rule with integers on its left, and none or an integer next on its
 * right, can beat those steps, and only once each of its integers has been in a queue.
 */
export class SinkGuard {
  #isTripped = false;
  /** For each integer not yet seen in a queue, the rules that wait for it, as what they lack. */
  readonly #waiting = new Map<number, Set<number>[]>();
  /** The queue last read, by its floor, and the step count when it was as read. */
  #floor = -1;
  #steps = 0;

  constructor(readonly tape: Tape, readonly symbols: Symbols) {}

  /** Whether no rule could fire, whatever the queue holds. */
  get isAlwaysClear(): boolean {
    return !this.#isTripped && this.#waiting.size === 0;
  }

  watch({ definition: { pattern }, before }: Rule): void {
    // A pattern may reach past the `)` to anything at all, and that part is assumed to match.
    const left = pattern.slice(pattern.lastIndexOf(BOTTOM, before) + 1, before);
    const needed = [...left, ...pattern.slice(before + 1, before + 2)];
    if (before === 0 || needed.some((cell) => cell >= WORD)) return;
    const lacking = new Set(needed.map((cell) => this.symbols.canonical(cell)));
    this.#isTripped ||= lacking.size === 0;
    for (const cell of lacking) {
      if (!this.#waiting.has(cell)) this.#waiting.set(cell, []);
      this.#waiting.get(cell)!.push(lacking);
    }
    this.forgetQueue();
  }

  /** For when the left stack has changed by other means than steps. */
  forgetQueue(): void {
    this.#floor = -1;
  }

  /**
   * Whether the way is clear for `sinking` to go down to `floor` and the `$` to come back. A step
   * puts one integer on top at most, so no more than the steps since the last call need be read.
   */
  isClear(sinking: number, floor: number, steps: number): boolean {
    if (this.#isTripped || this.#waiting.size === 0) return !this.#isTripped;
    const top = this.tape.position;
    const changed = floor === this.#floor ? steps - this.#steps : Infinity;
    for (let at = Math.max(floor + 1, top - changed); at < top; at++) this.#see(this.tape.at(at));
    this.#see(sinking);
    this.#floor = floor;
    this.#steps = steps;
    return !this.#isTripped;
  }

  /** The steps of a sink made at once bring nothing new into the queue. */
  skipTo(steps: number): void {
    this.#steps = steps;
  }

  #see(integer: number): void {
    const cell = this.symbols.canonical(integer);
    const rules = this.#waiting.get(cell);
    if (!rules) return;
    for (const lacking of rules) this.#isTripped ||= lacking.delete(cell) && lacking.size === 0;
    this.#waiting.delete(cell);
  }
}
