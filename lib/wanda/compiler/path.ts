import { Facts } from "./facts.ts";
import { GIVE_UP, type Instruction, type Lesson, type Value } from "./instructions.ts";

/** The end of a replacement or a phrase, and the tails that wait under it. Never empty. */
export interface Tail {
  readonly symbols: readonly number[];
  readonly from: number;
  readonly under: Tail | undefined;
}

const NOTHING = new Map<number, never>();

/** One way through a routine: the rewrites made on it so far, none yet written to the tape. */
export class Path {
  code: Instruction[] = [];
  facts = new Facts();
  /** The left stack is the tape's, less `popped` cells, plus `pushed`. */
  popped = 0;
  pushed: Value[] = [];
  /** What `dup` has pushed. It may be any symbol, and all else that is pushed is an integer. */
  copied: Value[] = [];
  /** The right stack is the tape's, less `consumed` cells, plus the `inHand` symbols of `tail`. */
  consumed = 0;
  tail: Tail | undefined;
  inHand = 0;
  /** The variables that hold the tape's cells, by their distance from the `$` at the start. */
  leftCells: Value[] = [];
  rightCells: Value[] = [];
  steps = 0;
  growth = 0;
  peak = 0;
  /** The variable that the last branch found to be one cell, if it did. */
  settled: number | undefined;
  /** By a word's record: its value if the path has read or set it, and what the commit must store. */
  known: ReadonlyMap<number, Value> = NOTHING;
  lessons: ReadonlyMap<number, Lesson> = NOTHING;
  /** The last look-up in a learned table, kept so that a branch on it does not repeat it in that step. */
  lookUp: { steps: number; value: Value } | undefined;

  /** Starts with the phrase that the cell after the `$` stands for, unless it is empty. */
  constructor(
    phrase: readonly number[],
    public callsLeft: number,
    readonly meetsLargeIntegers = false,
  ) {
    if (phrase.length === 0) return;
    this.tail = { symbols: phrase, from: 0, under: undefined };
    this.inHand = phrase.length;
    this.consumed = 1;
  }

  /** A copy, with no code yet. */
  fork(callsLeft: number): Path {
    return Object.assign(new Path([], callsLeft), this, {
      callsLeft,
      code: [],
      facts: new Facts(this.facts),
      pushed: [...this.pushed],
      copied: [...this.copied],
      leftCells: [...this.leftCells],
      rightCells: [...this.rightCells],
    });
  }

  /** The symbol with `depth` others between it and the `$`, which is read if need be. */
  left(depth: number): Value {
    if (depth < this.pushed.length) return this.pushed[this.pushed.length - 1 - depth];
    const onTape = this.popped + depth - this.pushed.length;
    return this.leftCells[onTape] ??= this.#read("read-left", onTape);
  }

  right(depth: number): Value {
    for (let tail = this.tail; tail; tail = tail.under) {
      const index = tail.from + depth;
      if (index < tail.symbols.length) return { offset: tail.symbols[index] };
      depth = index - tail.symbols.length;
    }
    const onTape = this.consumed + depth;
    return this.rightCells[onTape] ??= this.#read("read-right", onTape);
  }

  /** Guards that a variable is none of these cells. */
  giveUpAt(variable: number, cells: number[]): void {
    const arms = cells.sort((a, b) => a - b).map((min) => ({ min, max: min, code: [GIVE_UP] }));
    this.code.push({ op: "branch", variable, arms });
    this.facts.exclude(variable, cells);
  }

  /** A word's value, which is EDGE if it has none. */
  valueOf(record: number): Value {
    if (!this.known.has(record)) this.known = new Map(this.known).set(record, this.#recall(record));
    return this.known.get(record)!;
  }

  /** What a word's table has for the top symbol, which is EDGE if nothing. */
  entryOf(record: number): Value {
    if (this.lookUp?.steps !== this.steps) {
      this.lookUp = { steps: this.steps, value: this.#recall(record, this.left(0)) };
    }
    return this.lookUp.value;
  }

  /** Notes a word's new value. Call it after counting the step that learns it. */
  learn(record: number, value: Value): void {
    this.known = new Map(this.known).set(record, value);
    this.lessons = new Map(this.lessons).set(record, { record, value, steps: this.steps });
  }

  /** A built-in's step, which takes `before` symbols left of the `$` and `after` right of it. */
  applyBuiltin(before: number, result?: Value, after = 1): void {
    this.#take(before, after);
    if (result) this.pushed.push(result);
    this.#finishStep((result ? 1 : 0) - before - after);
  }

  /** Steps that take `before` and `after` symbols, and whose `growth` is not told by those alone. */
  applySteps(steps: number, before: number, after: number, growth: number): void {
    this.#take(before, after);
    this.steps += steps - 1;
    this.#finishStep(growth);
  }

  applyRule(before: number, after: number, replacement: readonly number[]): void {
    this.#take(before, after);
    if (replacement.length > 1) this.tail = { symbols: replacement, from: 1, under: this.tail };
    this.inHand += replacement.length - 1;
    this.callsLeft--;
    this.#finishStep(replacement.length - 1 - before - after);
  }

  #take(before: number, after: number): void {
    this.popped += Math.max(0, before - this.pushed.length);
    this.pushed.length = Math.max(0, this.pushed.length - before);
    for (; after > 0 && this.tail; after--, this.inHand--) {
      const { symbols, from, under } = this.tail;
      this.tail = from + 1 < symbols.length ? { symbols, from: from + 1, under } : under;
    }
    this.consumed += after;
  }

  #finishStep(growth: number): void {
    this.steps++;
    this.growth += growth;
    this.peak = Math.max(this.peak, this.growth);
  }

  #recall(record: number, key?: Value): Value {
    const variable = this.facts.newVariable();
    this.code.push({ op: "recall", variable, record, key });
    return { variable, offset: 0 };
  }

  #read(op: "read-left" | "read-right", depth: number): Value {
    const variable = this.facts.newVariable();
    this.code.push({ op, variable, depth });
    return { variable, offset: 0 };
  }
}
