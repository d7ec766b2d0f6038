import { BUILTINS } from "../builtins.ts";
import {
  COLON,
  DUP,
  EDGE,
  FIXED_WORDS,
  FLOAT,
  hasAliases,
  indexIn,
  isLearning,
  isOperator,
  LAST_BUILTIN,
  MARKER,
  POP,
  SGN,
  SINK,
  WORD,
} from "../string/cell.ts";
import type { Rule } from "../string/rules.ts";
import { calculate, LAST_INTEGER, makeComparable, sign } from "./arithmetic.ts";
import { bestRule, type Question } from "./best_rule.ts";
import { commit } from "./commit.ts";
import {
  type Arm,
  type Effect,
  GIVE_UP,
  type Instruction,
  LONGEST_PATH,
  MOST_SYMBOLS_IN_HAND,
  type Range,
  type Routine,
  type Value,
} from "./instructions.ts";
import { learn, recall } from "./learning.ts";
import { Path } from "./path.ts";
import { INTEGERS, type Phrases, slotOf } from "./phrases.ts";
import type { Subject } from "./subject.ts";
import { ARM_BYTES, mostBytesOf } from "./wasm/assembler.ts";

/** How many rule firings one routine expands in line. */
const CALLS_IN_LINE = 64;
/** A path that gives up wastes its calculations, so these are kept short. */
const CALLS_WITH_LARGE_INTEGERS = 8;
/** A choice among more symbols than this is a table, which gets one routine and is not repeated. */
const KEYS_IN_LINE = 8;
/** In bytes: where a routine stops expanding calls, and its limit, under half of what hosts accept. */
const ROOMY_BYTES = 2 ** 20;
const MOST_BYTES = 3 * 2 ** 20;

/**
 * Makes the routine for one slot by rewriting its phrase symbolically, under the machine's own
 * order of rules. Each path through it is a transaction: it only reads and tests until its commit.
 * So wherever an assumption fails, it can give up with the string exactly as it was on entry.
 */
export class Translator {
  /** The slots that the routine goes on or returns to. */
  readonly targets = new Set<number>();
  /** The slots of the symbols for which a new rule would make the routine wrong. */
  readonly consulted = new Set<number>();
  /** How many steps and arms it took. */
  work = 0;
  /** Whether it sinks or floats. */
  usesQueue = false;
  /** An upper bound on the bytes of its code so far. */
  #bytes = 0;
  #variables = 0;

  constructor(
    readonly slot: number,
    readonly subject: Subject,
    readonly phrases: Phrases,
    readonly changeable: ReadonlySet<number>,
    readonly meetsLargeIntegers: boolean,
  ) {}

  translate(): Routine {
    const calls = this.meetsLargeIntegers ? CALLS_WITH_LARGE_INTEGERS : CALLS_IN_LINE;
    const path = new Path(this.phrases.inSlot(this.slot), calls, this.meetsLargeIntegers);
    if (this.slot === INTEGERS) {
      const { variable } = path.right(0);
      path.code.push({ op: "require", variable: variable!, max: LAST_INTEGER });
      path.facts.narrow(variable!, { min: -Infinity, max: LAST_INTEGER });
    }
    this.#walk(path);
    return { slot: this.slot, variables: this.#variables, code: path.code };
  }

  #walk(path: Path): void {
    let end: Instruction | undefined;
    for (; !end; this.work++) {
      const hasRoom = path.steps < LONGEST_PATH - 1 && path.facts.variables < LONGEST_PATH &&
        (path.steps === 0 || this.#bytes < ROOMY_BYTES);
      end = hasRoom ? this.#step(path) : this.#leave(path);
    }
    path.code.push(end);
    const bytes = path.code.reduce((sum, each) => sum + mostBytesOf(each), 0);
    if (this.#bytes + bytes > MOST_BYTES) path.code.splice(0, Infinity, GIVE_UP);
    else this.#bytes += bytes;
    this.#variables = Math.max(this.#variables, path.facts.variables);
  }

  /** Makes a step or a branch. Returns the path's last instruction if it cannot. */
  #step(path: Path): Instruction | undefined {
    const { rules, symbols } = this.subject;
    const isInHand = path.tail !== undefined || path.consumed in path.rightCells;
    const known = isInHand ? path.facts.constantOf(path.right(0)) : undefined;
    if ((known === undefined && path.steps > 0) || known === MARKER) return this.#leave(path);
    const next = known ?? 0;
    if (!this.#consult(next)) return this.#leave(path);

    const second = path.right(1);
    if (path.facts.constantOf(second) === SINK) return this.#sink(path, next);
    if (path.facts.mayBe(second, SINK)) {
      // An integer that a pattern may look for is kept apart from its `sink`, and so is met alone.
      if (known === undefined) {
        this.#branch(path, second.variable!, [{ min: SINK, max: SINK }]);
        path.facts.exclude(second.variable!, [SINK]);
      } else path.giveUpAt(second.variable!, [SINK]);
    }

    const rule = bestRule(path, rules, symbols);
    if (rule && "keys" in rule) return this.#ask(path, rule);
    const word = rules.learned?.wordOf(next);
    const recalled = word ? recall(path, word, rule, rules) : "written";
    if (typeof recalled === "object") return this.#ask(path, recalled);
    if (recalled !== "written") {
      return recalled === "done" && this.#consult(0) ? undefined : this.#leave(path);
    }
    if (rule && rule.before > builtinContext(next)) return this.#call(path, rule);
    if (next === FLOAT && this.subject.floats) return this.#float(path);
    if (isLearning(next) && this.subject.learns) return this.#learn(path, next);
    return this.#applyBuiltin(path, next) ? undefined : this.#leave(path);
  }

  /** Notes that the routine relies on a symbol's rules. False if those are left to the machine. */
  #consult(cell: number): boolean {
    this.consulted.add(slotOf(cell));
    return !this.changeable.has(slotOf(cell));
  }

  /** A whole sink counts as two steps, and two more for each integer in the queue. */
  #sink(path: Path, next: number): Instruction {
    const third = path.right(2);
    if (next >= WORD || !this.subject.sinkGuard.isAlwaysClear) return this.#leave(path);
    if (path.facts.constantOf(third) === SINK) return this.#leave(path);
    if (path.facts.mayBe(third, SINK)) path.giveUpAt(third.variable!, [SINK]);
    const value = path.right(0);
    path.applySteps(2, 0, 2, -1);
    this.usesQueue = true;
    return this.#commit(path, false, { kind: "sink", value });
  }

  #float(path: Path): Instruction {
    path.applyBuiltin(0);
    this.usesQueue = true;
    return this.#commit(path, false, { kind: "float" });
  }

  #learn(path: Path, verb: number): Instruction | undefined {
    // A cell from the tape may be a folded phrase, and so cannot be taken for a name.
    const { variable, offset: name } = path.right(1);
    if (variable !== undefined) return this.#leave(path);
    this.#consult(name);
    const made = learn(path, verb, name, this.subject);
    if (made === "done") return undefined;
    return made === "machine" ? this.#leave(path) : this.#commit(path, false, made);
  }

  #call(path: Path, { before, after, definition: { replacement } }: Rule): Instruction | undefined {
    const isSpent = path.callsLeft <= 0 && path.steps > 0;
    if (isSpent || path.inHand + replacement.length > MOST_SYMBOLS_IN_HAND) {
      return this.#leave(path);
    }
    path.applyRule(before, after, replacement);
  }

  #applyBuiltin(path: Path, next: number): boolean {
    const apply = (before: number, result: Value | undefined): boolean => {
      if (result) path.applyBuiltin(before, result);
      return result !== undefined;
    };
    if (next < WORD) return apply(0, path.right(0));
    if (isOperator(next)) return apply(2, calculate(path, next));
    if (next === SGN) return apply(1, sign(path));
    if (next === DUP) {
      path.copied.push(path.left(0));
      return apply(0, path.left(0));
    }
    if (next === POP) path.applyBuiltin(1);
    return next === POP;
  }

  #ask(path: Path, { value, keys }: Question): Instruction | undefined {
    const isTable = keys.length > KEYS_IN_LINE;
    // A path that has met a base case, or picked a row of a table, is not worth dividing again.
    const isRow = path.settled !== undefined && !value.isSign;
    if (path.steps > 0 && (isTable || isRow || path.callsLeft <= 0)) {
      return this.#leave(path, isTable);
    }
    if (isTable) {
      const jump = this.#commit(path, true);
      if (jump.next !== undefined && jump.next !== this.slot) return jump;
    }
    if (this.#bytes + keys.length * ARM_BYTES > MOST_BYTES / 2) return this.#leave(path);
    if (value.isSign) return void this.#branchOnSign(path, value);

    const possible = keys.filter((key) => path.facts.mayBe(value, key));
    if (possible.some(hasAliases) && !value.isCanonical) {
      return makeComparable(path, value) ? undefined : this.#leave(path);
    }
    const cells = possible.map((key) => key - value.offset).sort((a, b) => a - b);
    this.#branch(path, value.variable!, cells.map((cell) => ({ min: cell, max: cell })));
    path.facts.exclude(value.variable!, cells);
  }

  #branchOnSign(path: Path, value: Value): void {
    const zero = -value.offset;
    const ranges = [
      { min: -Infinity, max: zero - 1 },
      { min: zero, max: zero },
      { min: zero + 1, max: Infinity },
    ].filter((_, i) => path.facts.mayBe(value, i - 1));
    const last = ranges.pop()!;
    this.#branch(path, value.variable!, ranges);
    path.facts.narrow(value.variable!, last);
  }

  /** Translates an arm for each range. The calls that they do not use are left to the path. */
  #branch(path: Path, variable: number, ranges: readonly Range[]): void {
    const share = Math.floor(path.callsLeft / (ranges.length + 1));
    const arms: Arm[] = [];
    let lastText = "";
    for (const range of ranges) {
      const [taken, bytes] = [path.fork(share), this.#bytes];
      taken.facts.narrow(variable, range);
      if (range.min === range.max && ranges.length > 1) taken.settled = variable;
      this.#walk(taken);
      path.callsLeft -= share - taken.callsLeft;
      const text = ranges.length > 1 ? JSON.stringify(taken.code) : "";
      const joinsLast = arms.at(-1)?.max === range.min - 1 && text === lastText;
      arms.push({ min: joinsLast ? arms.pop()!.min : range.min, max: range.max, code: taken.code });
      if (joinsLast) this.#bytes = bytes;
      lastText = text;
    }
    path.code.push({ op: "branch", variable, arms });
  }

  #leave(path: Path, wordAlone = false): Instruction {
    return path.steps > 0 ? this.#commit(path, wordAlone) : GIVE_UP;
  }

  #commit(path: Path, wordAlone: boolean, effect?: Effect): ReturnType<typeof commit> {
    // A copy of `)` or `sink` means more than a copy. Arithmetic has usually ruled those out by now.
    for (const value of new Set(path.copied)) {
      if (path.facts.rangeOf(value).max < EDGE) continue;
      path.code.push({
        op: "branch",
        variable: value.variable!,
        arms: [{ min: EDGE, max: LAST_BUILTIN, code: [GIVE_UP] }],
      });
    }
    const outcome = commit(path, this.subject.rules, this.phrases, wordAlone, effect);
    for (const { variable, offset } of outcome.written) {
      if (variable !== undefined) continue;
      const [first = offset] = this.phrases.inSlot(slotOf(offset));
      this.consulted.add(slotOf(first));
      if (slotOf(offset) === outcome.next || !this.phrases.isData(first)) {
        this.targets.add(slotOf(offset));
      }
    }
    this.work += path.inHand;
    return outcome;
  }
}

/** How many symbols left of the `$` the built-in for this symbol takes, or -1 if there is none. */
function builtinContext(next: number): number {
  if (next < WORD || next >= COLON) return 0;
  const word = FIXED_WORDS[indexIn(WORD, next)];
  const builtin = word &&
    BUILTINS.main.find(({ pattern, extension }) =>
      !extension && pattern[pattern.indexOf("$") + 1] === word
    );
  return builtin ? builtin.pattern.indexOf("$") : -1;
}
