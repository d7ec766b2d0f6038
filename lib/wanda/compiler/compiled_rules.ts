import { BOTTOM } from "../string/cell.ts";
import type { Rule } from "../string/rules.ts";
import { CodeCache } from "./code_cache.ts";
import { FURTHEST_REACH, LONGEST_PATH } from "./instructions.ts";
import { Phrases, slotOf } from "./phrases.ts";
import type { Subject } from "./subject.ts";
import type { Budget } from "./wasm/runtime.ts";

/** The steps between two chances to pause, and for the host to swap in code that it has optimised. */
const BURST = 2 ** 19;
/** How often the machine offers a rule with no door for compiling. In between it runs its fast loop. */
const STEPS_BETWEEN_OFFERS = 1009;
/** About what it costs, in the machine's steps, to enter compiled code and leave it. */
const PRICE_OF_A_VISIT = 24;
/** A routine that large integers stop this often is made again, for them. */
const OFTEN = 8;
const MOST_CREDIT = 16 * PRICE_OF_A_VISIT;
/** How far the bottom of a queue may move before the string is put back in the middle of its buffer. */
const DRIFT = 2 ** 12;
/** Compiled code moves all that is under the `)` at each sink or float. */
const MOST_SYMBOLS_UNDER_A_QUEUE = 64;

/**
 * Takes the string over from the machine at any rule that has code, and keeps it up to a step that
 * only the machine can make. In between, cells right of the `$` may be folded phrases.
 */
export class CompiledRules {
  /** How many steps compiled code has made. */
  steps = 0;
  /** Whether compiled code is between two bursts, so that the tape may hold folded phrases. */
  isRunning = false;
  readonly #phrases: Phrases;
  readonly #cache: CodeCache;
  /**
   * By slot, the steps that its code has lately made, less the price of each visit. Code that keeps
   * giving up at once goes below zero and loses its door until the next offer.
   */
  readonly #credit: number[] = [];
  readonly #budget: Budget = { fuel: 0, sinkingSteps: 0, room: 0, allowance: 0, drift: 0 };
  /** How many more symbols the string has than the tape has cells. */
  #hidden = 0;
  #nextOffer = -Infinity;
  /** The slots whose routines have ended short visits, since the last long one or large integer. */
  readonly #gaveUpSoon = new Set<number>();
  /** By slot, how often a large integer has followed such an end. */
  readonly #largeMet = new Map<number, number>();

  constructor(readonly subject: Subject) {
    this.#phrases = new Phrases(subject.symbols);
    this.#cache = new CodeCache(subject, this.#phrases);
  }

  /** The step count from which the machine must offer any rule. Until then, only those with a door. */
  get wantsAllFrom(): number {
    return Math.max(this.#cache.paidUpAt, this.#nextOffer);
  }

  /** Whether to try compiled code on the rule that is about to fire. */
  accepts(steps: number): boolean {
    if (this.subject.mode === "at-once") return true;
    if (steps < this.wantsAllFrom) return this.doors[this.#nextSlot()] === 1;
    this.#nextOffer = steps + STEPS_BETWEEN_OFFERS;
    return true;
  }

  /** Where the machine hands over: 1 for each slot whose code is worth entering. */
  get doors(): Uint8Array {
    return this.#cache.doors;
  }

  forgetCodeAffectedBy(rule: Rule): void {
    this.#cache.forgetAffectedBy(rule);
  }

  forgetCodeFor(name: number): void {
    this.#cache.forgetDependents(slotOf(name));
  }

  /** For a symbol whose rules are made while the program runs, but not as data. */
  leaveToMachine(cell: number): void {
    this.#cache.leaveToMachine(slotOf(cell));
  }

  /** Called when the machine has had to calculate with large integers. */
  noteLargeIntegers(): void {
    if (this.#gaveUpSoon.size === 0) return;
    for (const slot of this.#gaveUpSoon) {
      const count = (this.#largeMet.get(slot) ?? 0) + 1;
      this.#largeMet.set(slot, count);
      if (count >= OFTEN || this.subject.mode === "at-once") this.#cache.expectLargeIntegers(slot);
    }
    this.#gaveUpSoon.clear();
  }

  /** Makes a burst of steps if it can, and returns how many. `steps` is the count so far. */
  run(steps: number, stepLimit: number, fence: number): number {
    const { tape } = this.subject;
    const cache = this.#cache;
    const budget = this.#budget;
    const [first, wasRunning] = [this.#nextSlot(), this.isRunning];
    let made = 0;
    this.isRunning = false;
    while (tape.position > fence && cache.provide(this.#nextSlot(), steps + made)) {
      const floor = cache.usesQueue ? this.#queueFloor(fence) : -1;
      const more = this.#enter(steps + made, stepLimit, fence, floor);
      made += more;
      if (!cache.has(this.#nextSlot()) && made < BURST) continue;
      const isSpent = budget.fuel < LONGEST_PATH || budget.room < FURTHEST_REACH ||
        (floor >= 0 && budget.drift === 0);
      this.isRunning = more > 0 && (isSpent || !cache.has(this.#nextSlot()));
      break;
    }
    if (!this.isRunning) {
      if (made < STEPS_BETWEEN_OFFERS) this.#gaveUpSoon.add(this.#nextSlot());
      else this.#gaveUpSoon.clear();
      this.#phrases.unfold(tape, this.#hidden);
      this.#hidden = 0;
    }
    if (!wasRunning && cache.has(first)) this.#noteVisit(first, made);
    this.steps += made;
    cache.gain += made;
    return made;
  }

  /** Runs code once, and returns how many steps it made. `floor` is the queue's `)`, or -1. */
  #enter(steps: number, stepLimit: number, fence: number, floor: number): number {
    const { tape, rules } = this.subject;
    const runtime = this.#cache.runtime!;
    const budget = this.#budget;
    const drift = budget.drift = floor >= 0 ? DRIFT : 0;
    if (drift > 0) tape.reserveBoth(drift, this.#hidden + FURTHEST_REACH + drift);
    else tape.reserve(this.#hidden + FURTHEST_REACH);
    if (!runtime.holdsTape) {
      this.#cache.close();
      return 0;
    }
    const size = tape.size + this.#hidden;
    const gap = tape.right - tape.left - this.#hidden - drift;
    const room = budget.room = Math.min(gap, tape.maxSize - size);
    // Near the limit, the two kinds of step share what is left.
    const left = Math.min(stepLimit - steps, Number.MAX_SAFE_INTEGER);
    budget.fuel = Math.min(BURST, drift > 0 ? Math.ceil(left / 2) : left) | 0;
    budget.sinkingSteps = left - budget.fuel;
    // A new rule might revive a stuck `$`, which only the machine can tell.
    const allowance = budget.allowance = rules.learned && !this.subject.mayBeRevived()
      ? rules.allowance
      : -1;

    runtime.run(budget, Math.max(fence, floor), steps + rules.made);
    this.#hidden = size + room - budget.room - tape.size;
    if (rules.learned) rules.learned.entries += allowance - budget.allowance;
    return left - budget.fuel - budget.sinkingSteps;
  }

  /** The position of the `)` under a queue of integers that compiled code may work on, or -1. */
  #queueFloor(fence: number): number {
    const floor = this.subject.findFloor();
    const isUsable = floor >= fence && floor <= MOST_SYMBOLS_UNDER_A_QUEUE;
    return isUsable && this.subject.tape.at(floor) === BOTTOM ? floor : -1;
  }

  #noteVisit(slot: number, steps: number): void {
    const credit = this.#credit;
    while (credit.length <= slot) credit.push(MOST_CREDIT);
    credit[slot] = Math.min(MOST_CREDIT, Math.max(credit[slot], 0) + steps - PRICE_OF_A_VISIT) | 0;
    this.doors[slot] = credit[slot] < 0 ? 0 : 1;
  }

  #nextSlot(): number {
    const { cells, right } = this.subject.tape;
    return slotOf(cells[right + 1]);
  }
}
