import type { Settings } from "../../core/execution.ts";
import { IntStack } from "../../core/int_stack.ts";
import { MARKER, SINK } from "../cell.ts";
import type { Rule, Rules } from "../rules.ts";
import type { Symbols } from "../symbols.ts";
import type { Tape } from "../tape.ts";
import { CodeCache, type Region } from "./code_cache.ts";
import { Register } from "./region.ts";
import { TAPE } from "./tails.ts";
import { MOST_STEPS_ON_A_PATH } from "./translator.ts";

const FIRINGS_TO_WARM = 200;
/** A visit to compiled code that makes fewer steps costs more than it saves. */
const STEPS_WORTH_A_VISIT = 24;
const LONGEST_BACKOFF = 2 ** 14;
const NEVER = 2 ** 30 - 1;
/** Short at first, so that the host sees the way out of a region before it optimises it. */
const FIRST_BURST = 2 ** 10;
const LONGEST_BURST = 2 ** 19;

/**
 * Takes the string over from the machine when a hot rule fires, runs compiled code on it, and hands
 * it back. In between, the `$` and the symbols after it are a current tail, a return stack of more
 * tails, and then the tape's right stack. The left stack stays on the tape throughout.
 */
export class CompiledRules {
  /** Whether the string is in that form, and so not all on the tape. */
  isRunning = false;
  readonly firingsToWarm: number;
  readonly #cache: CodeCache;
  readonly #registers = new Int32Array(Register.LookUp + 1);
  readonly #returns = new IntStack();
  #entered: Rule | undefined;
  #stepsAtEntry = 0;
  #fence = -1;
  /** The length of the whole string. */
  #size = 0;
  #burst = FIRST_BURST;

  constructor(
    readonly tape: Tape,
    readonly rules: Rules,
    readonly symbols: Symbols,
    readonly mode: Settings["compile"],
  ) {
    this.firingsToWarm = mode === "at-once" ? 0 : mode === "never" ? NEVER : FIRINGS_TO_WARM;
    this.#cache = new CodeCache(rules, symbols, mode === "at-once");
  }

  forgetCodeAffectedBy(rule: Rule): void {
    this.#cache.forgetAffectedBy(rule);
  }

  /** Takes over, if it can, just after the machine has written the rule's replacement. */
  enter(rule: Rule, fence: number, steps: number): void {
    const tape = this.tape;
    const length = rule.definition.replacement.length;
    const isPossible = this.mode !== "never" && length > 1 &&
      tape.cells[tape.right + length] !== SINK && (rule.entry > 0 || this.#cache.affords(steps));
    if (!isPossible || !this.#cache.regionOf(this.#entryOf(rule), steps)) {
      return this.#backOff(rule);
    }
    this.#size = tape.size;
    tape.right += length;
    this.#cache.tails.heads[TAPE] = this.symbols.canonical(tape.cells[tape.right]);
    this.#returns.items[0] = TAPE;
    this.#registers[Register.Top] = 0;
    this.#registers[Register.Tail] = rule.entry;
    this.#entered = rule;
    this.#stepsAtEntry = steps;
    this.#fence = fence;
    this.isRunning = true;
  }

  /** Makes a burst of steps, and returns the new count. Hands back if it cannot go on. */
  run(steps: number, stepLimit: number): number {
    const { tape } = this;
    const registers = this.#registers;
    const fuel = Math.min(this.#burst, stepLimit - steps);
    // A step pushes one tail at most, so the code need not check the return stack's bounds.
    this.#returns.length = registers[Register.Top] + 1;
    this.#returns.reserve(fuel);
    const room = Math.min(
      tape.right - tape.left - (this.#size - tape.size),
      tape.maxSize - this.#size,
    );
    registers[Register.Left] = tape.left;
    registers[Register.Lowest] = tape.start + this.#fence + 1;
    registers[Register.Fuel] = fuel;
    registers[Register.Room] = room;

    const stoppedIn = this.#runRegions(steps);

    tape.left = registers[Register.Left];
    this.#size += room - registers[Register.Room];
    steps += fuel - registers[Register.Fuel];
    if (!stoppedIn || !(this.#canRefuel(stepLimit - steps) || this.#makeRoom(stoppedIn))) {
      this.#handBack(steps);
    }
    return steps;
  }

  /** Returns the region that gave up, or nothing if the next tail has no code. */
  #runRegions(steps: number): Region | undefined {
    const registers = this.#registers;
    const cache = this.#cache;
    let stoppedIn: Region | undefined;
    while (registers[Register.Tail] !== TAPE) {
      const region = cache.regionOf(registers[Register.Tail], steps);
      if (!region || region === stoppedIn) return region;
      region.run(registers, this.tape.cells, this.#returns.items, cache.tails.heads);
      stoppedIn = region;
      if (registers[Register.LookUp]) {
        registers[Register.LookUp] = 0;
        if (!this.#applyRuleFromIndex()) return region;
        stoppedIn = undefined;
      }
    }
    return undefined;
  }

  /** The step that code asks for when a word has too many rules to compare in line. */
  #applyRuleFromIndex(): boolean {
    const registers = this.#registers;
    const tails = this.#cache.tails;
    const { rule: caller, offset } = tails.get(registers[Register.Tail]);
    const body = caller.definition.replacement;
    const left = registers[Register.Left];
    const rule = this.rules.match(this.tape.cells, left, body, offset);
    if (!rule) return false;
    const { pattern, replacement } = rule.definition;
    const growth = replacement.length - pattern.length;
    const rest = offset + rule.after;
    if (
      registers[Register.Fuel] < 1 || registers[Register.Room] < growth ||
      left - rule.before < registers[Register.Lowest] || (rest < body.length && body[rest] === SINK)
    ) return false;

    registers[Register.Fuel]--;
    registers[Register.Room] -= growth;
    registers[Register.Left] -= rule.before;
    const returns = this.#returns.items;
    if (rest < body.length) {
      returns[++registers[Register.Top]] = tails.numberOf({ rule: caller, offset: rest });
    }
    registers[Register.Tail] = replacement.length > 1
      ? this.#entryOf(rule)
      : returns[registers[Register.Top]--];
    return true;
  }

  #entryOf(rule: Rule): number {
    return rule.entry ||= this.#cache.tails.numberOf({ rule, offset: 1 });
  }

  #canRefuel(stepsLeft: number): boolean {
    const fuel = this.#registers[Register.Fuel];
    if (fuel >= MOST_STEPS_ON_A_PATH || fuel === stepsLeft) return false;
    this.#burst = Math.min(LONGEST_BURST, this.#burst + (this.#burst >> 1));
    return true;
  }

  #makeRoom({ peak }: Region): boolean {
    const { tape } = this;
    if (this.#registers[Register.Room] >= peak || this.#size + peak > tape.maxSize) return false;
    tape.reserve(this.#size - tape.size + peak);
    return true;
  }

  /** Spells the tails out on the tape, where `room` has kept space for them. */
  #handBack(steps: number): void {
    const { tape } = this;
    const top = this.#registers[Register.Top];
    for (let i = 1; i <= top; i++) this.#spellOut(this.#returns.items[i]);
    if (top >= 0) this.#spellOut(this.#registers[Register.Tail]);
    tape.cells[--tape.right] = MARKER;
    this.isRunning = false;
    const rule = this.#entered!;
    if (steps - this.#stepsAtEntry < STEPS_WORTH_A_VISIT) this.#backOff(rule);
    else rule.countdown = rule.backoff >>= 1;
  }

  #spellOut(tail: number): void {
    const { rule, offset } = this.#cache.tails.get(tail);
    const { replacement } = rule.definition;
    const { tape } = this;
    for (let i = replacement.length - 1; i >= offset; i--) {
      tape.cells[--tape.right] = replacement[i];
    }
  }

  #backOff(rule: Rule): void {
    rule.backoff = Math.min(LONGEST_BACKOFF, 2 * rule.backoff + 1);
    rule.countdown = this.mode ? this.firingsToWarm : rule.backoff;
  }
}
