import type { Settings } from "../../core/execution.ts";
import { BIG, isLearning, SINK, WORD } from "../string/cell.ts";
import type { Rule, Rules } from "../string/rules.ts";
import type { Symbols } from "../string/symbols.ts";
import type { Tape } from "../string/tape.ts";
import { CodeCache } from "./code_cache.ts";
import { FURTHEST_REACH, LONGEST_PATH } from "./instructions.ts";
import { Phrases, slotOf } from "./phrases.ts";

/** The steps between two chances to pause, and for the host to swap in code that it has optimised. */
const BURST = 2 ** 19;
/** Between two looks at a rule that has no code, the machine may use its fast loop. */
const STEPS_BETWEEN_OFFERS = 1009;

/**
 * Takes the string over from the machine at any rule that has code, and keeps it up to a step that
 * only the machine can make. In between, cells right of the `$` may be folded phrases.
 */
export class CompiledRules {
  /** How many steps compiled code has made. */
  steps = 0;
  /** Whether it has the string. */
  isRunning = false;
  readonly #phrases: Phrases;
  readonly #cache: CodeCache;
  /** How many more symbols the string has than the tape has cells. */
  #hidden = 0;
  #nextOffer = -Infinity;

  constructor(
    readonly tape: Tape,
    rules: Rules,
    symbols: Symbols,
    readonly mode: Settings["compile"],
  ) {
    this.#phrases = new Phrases(symbols);
    this.#cache = new CodeCache(tape, rules, this.#phrases, mode);
  }

  /** From this step count on, it wants every rule, and before that those that `hasCodeFor`. */
  get wantsAllFrom(): number {
    return Math.max(this.#cache.paidUpAt, this.#nextOffer);
  }

  /** Whether to try compiled code on a rule that is about to fire. */
  accepts({ definition: { replacement } }: Rule, steps: number): boolean {
    if (steps >= this.wantsAllFrom && this.mode !== "at-once") {
      this.#nextOffer = steps + STEPS_BETWEEN_OFFERS;
    }
    // A visit costs some thirty steps, so none is made that would hand straight back.
    const top = this.tape.cells[this.tape.left - 1];
    if (top >= BIG && top < WORD) return false;
    return this.mode === "at-once" || !replacement.some((cell) => this.#isForMachine(cell));
  }

  hasCodeFor(next: number): boolean {
    return this.#cache.has(slotOf(next));
  }

  forgetCodeAffectedBy(rule: Rule): void {
    this.#cache.forgetAffectedBy(rule);
  }

  /** For a symbol whose rules are made or retracted while the program runs. */
  leaveToMachine(cell: number): void {
    this.#cache.leaveToMachine(slotOf(cell));
  }

  /** Makes a burst of steps if it can, and returns how many. `steps` is the count so far. */
  run(steps: number, stepLimit: number, fence: number): number {
    const { tape } = this;
    const cache = this.#cache;
    const fuel = Math.min(BURST, stepLimit - steps) | 0;
    let made = 0;
    this.isRunning = false;
    while (tape.position > fence && cache.provide(this.#nextSlot(), steps + made)) {
      const runtime = cache.runtime!;
      tape.reserve(this.#hidden + FURTHEST_REACH);
      if (!runtime.holdsTape) {
        cache.close();
        break;
      }
      const size = tape.size + this.#hidden;
      const room = Math.min(tape.right - tape.left - this.#hidden, tape.maxSize - size);
      runtime.run(fuel - made, room, fence);
      this.#hidden = size + room - runtime.room - tape.size;
      const hasMoved = fuel - runtime.fuel > made;
      made = fuel - runtime.fuel;
      if (!cache.has(this.#nextSlot())) continue;
      this.isRunning = hasMoved && (runtime.fuel < LONGEST_PATH || runtime.room < FURTHEST_REACH);
      break;
    }
    if (!this.isRunning) {
      this.#phrases.unfold(tape, this.#hidden);
      this.#hidden = 0;
    }
    this.steps += made;
    return made;
  }

  #isForMachine(cell: number): boolean {
    const { changeable } = this.#cache;
    return cell === SINK ||
      (changeable.size > 0 && (isLearning(cell) || changeable.has(slotOf(cell))));
  }

  #nextSlot(): number {
    return slotOf(this.tape.cells[this.tape.right + 1]);
  }
}
