import {
  BIG,
  COLON,
  DUP,
  hasAliases,
  isOperator,
  MINUS,
  PLUS,
  POP,
  SGN,
  SINK,
  smallResult,
  TIMES,
  WORD,
} from "../cell.ts";
import type { Rule, Rules } from "../rules.ts";
import type { Symbols } from "../symbols.ts";
import { candidates } from "./candidates.ts";
import { afterHead, constant, headOf, type Known, Path, type Value } from "./path.ts";
import type { Tails } from "./tails.ts";

export const MOST_STEPS_ON_A_PATH = 128;
const CALLS_IN_LINE = 12;
/** Branches multiply, so past this many lines every open path leaves. */
const LINES_FOR_A_TAIL = 120;
const MOST_SYMBOLS_PEEKED_FOR = 8;
/** A little under the safe range, so that one check covers a run of small additions. */
const GUARDED = 2 ** 53 - 2 ** 40;
/** A whole path of these adds up exactly. */
const SMALL_OFFSET = 2 ** 32;
const GIVE_UP = "break run;";

/** What a walk along a path does next. */
const enum Next {
  GoOn,
  /** Write the path's rewrites to the tape and jump to whatever is right of the `$`. */
  Leave,
  /** The code for the path is complete. */
  Done,
}

/**
 * Turns tails into JavaScript by rewriting them symbolically, under the machine's own order of
 * rules. Each way through a tail's code is a transaction: it only reads and tests until its last
 * lines, which write the outcome of all its steps at once. So wherever an assumption fails, it can
 * give up with the string exactly as it was on entry.
 *
 * One assumption is kept by construction: the symbol under a tail is never `sink`, which would
 * change the meaning of the tail's last symbol.
 */
export class Translator {
  readonly lines: string[] = [];
  /** The tails that the code jumps or returns to. */
  readonly targets = new Set<number>();
  /** The symbols after a `$` that rules were chosen for. A new rule for one outdates the code. */
  readonly consulted = new Set<number>();
  /** The most room that any path needs. */
  peak = 0;
  #variables = 0;
  #calls = 0;
  #lineLimit = 0;

  constructor(readonly rules: Rules, readonly symbols: Symbols, readonly tails: Tails) {}

  translate(tail: number): void {
    this.#lineLimit = this.lines.length + LINES_FOR_A_TAIL;
    this.lines.push(`case ${tail}: {`);
    this.#walk(new Path({ ...this.tails.get(tail), rest: undefined }, CALLS_IN_LINE));
    this.lines.push("}");
  }

  #walk(path: Path, next = Next.GoOn): void {
    while (next === Next.GoOn) {
      const hasRoom = path.steps < MOST_STEPS_ON_A_PATH && this.lines.length < this.#lineLimit;
      next = path.right && hasRoom ? this.#step(path, path.right) : Next.Leave;
    }
    if (next === Next.Leave) this.#leave(path);
  }

  #step(path: Path, right: Known): Next {
    const next = headOf(right);
    const rest = afterHead(right);
    this.consulted.add(this.symbols.canonical(next));
    const leftCell = (depth: number): number | undefined => {
      const value = this.#peek(path, depth);
      return value && path.factsOf(value).equals;
    };
    const { rules, beyond } = candidates(right, leftCell, this.rules, this.symbols);
    if (beyond.length > MOST_SYMBOLS_PEEKED_FOR) return Next.Leave;
    for (const cell of beyond) this.#guard(`heads[returns[top]] !== ${constant(cell).code}`);

    const sinks = rest !== undefined && headOf(rest) === SINK;
    const builtinBefore = isOperator(next)
      ? 2
      : next === SGN || next === POP || next === DUP || sinks
      ? 1
      : next < WORD || next >= COLON
      ? 0
      : -1;
    if (rules === "many") return this.#lookUp(path, right, builtinBefore);
    const rivals = rules.filter((rule) => rule.before > builtinBefore);
    for (const rule of rivals) {
      const outcome = this.#branchOn(path, rule);
      if (outcome !== undefined) return outcome;
    }

    if (isOperator(next)) return this.#calculate(path, next);
    if (next === SGN) return this.#sign(path);
    if (next === DUP) return this.#duplicate(path);
    if (next === POP) path.rewrite(1, 1);
    else if (next < WORD && !sinks) path.rewrite(0, 1, constant(next));
    else return Next.Leave;
    return Next.GoOn;
  }

  /** Emits the case that the rule matches. Returns nothing if the path goes on to other cases. */
  #branchOn(path: Path, rule: Rule): Next | undefined {
    const context = rule.definition.pattern.slice(0, rule.before).reverse();
    const tests: [Value, number][] = [];
    for (const [depth, cell] of context.entries()) {
      const value = this.#operand(path, depth);
      const { equals, differs, bound } = path.factsOf(value);
      if (hasAliases(cell)) {
        // Only the machine can compare these, but a plain integer is certainly different.
        return this.#requireSmall(path, value) ? undefined : Next.Leave;
      }
      if (equals === cell) continue;
      const isOutOfRange = bound !== undefined && Math.abs(cell) > bound;
      if (equals !== undefined || differs?.includes(cell) || isOutOfRange) return undefined;
      tests.push([value, cell]);
    }
    if (tests.length === 0) return this.#call(path, rule);

    this.lines.push(`if (${tests.map(([value, cell]) => equality(value, cell)).join(" && ")}) {`);
    // Most branches end a recursion, and what they do not use is left to the path that goes on.
    const taken = path.fork();
    taken.allowance -= taken.allowance >> 2;
    const calls = this.#calls;
    for (const [value, cell] of tests) taken.learn(value, { equals: cell, bound: Math.abs(cell) });
    this.#walk(taken, this.#call(taken, rule));
    this.lines.push("}");
    path.allowance -= this.#calls - calls;
    if (tests.length === 1) {
      const [[value, cell]] = tests;
      const differs = [...path.factsOf(value).differs ?? [], cell];
      const signsLeft = value.signOf ? [-1, 0, 1].filter((sign) => !differs.includes(sign)) : [];
      path.learn(value, signsLeft.length === 1 ? { equals: signsLeft[0] } : { differs });
    }
    return undefined;
  }

  #call(path: Path, rule: Rule): Next {
    let under = path.right;
    for (let i = 0; i < rule.after; i++) under = afterHead(under!);
    if (under && headOf(under) === SINK) return Next.Leave;
    path.rewrite(rule.before, rule.after, undefined, rule);
    // An empty replacement costs no code, and jumping after one would gain nothing.
    if (rule.definition.replacement.length === 1) return Next.GoOn;
    this.#calls++;
    return --path.allowance > 0 ? Next.GoOn : Next.Leave;
  }

  /** Too many rules to compare one by one: leaves the choice to the index, at run time. */
  #lookUp(path: Path, right: Known, builtinBefore: number): Next {
    if (path.steps > 0 || builtinBefore >= 0) return Next.Leave;
    const rest = afterHead(right);
    if (rest) this.targets.add(this.tails.numberOf(rest));
    this.lines.push("registers[LOOK_UP] = 1;", GIVE_UP);
    return Next.Done;
  }

  #calculate(path: Path, operator: number): Next {
    const operands = [this.#operand(path, 1), this.#operand(path, 0)];
    if (!operands.every((value) => this.#requireSmall(path, value))) return Next.Leave;
    const [a, b] = operands.map((value) => path.factsOf(value));
    if (a.equals !== undefined && b.equals !== undefined) {
      const result = smallResult(operator, a.equals, b.equals);
      if (Number.isNaN(result)) return Next.Leave;
      path.rewrite(2, 1, constant(result));
      return Next.GoOn;
    }
    const bound = operator === TIMES ? a.bound! * b.bound! : a.bound! + b.bound!;
    const sign = operator === PLUS ? "+" : operator === MINUS ? "-" : "*";
    const result = operator !== TIMES && b.equals !== undefined && Math.abs(b.equals) < SMALL_OFFSET
      ? this.#offset(operands[0], operator === PLUS ? b.equals : -b.equals)
      : this.#declare(`${operands[0].code} ${sign} ${operands[1].code}`);
    if (bound <= Number.MAX_SAFE_INTEGER) path.learn(result, { bound });
    else this.#requireSmall(path, result);
    path.rewrite(2, 1, result);
    return Next.GoOn;
  }

  /** Adds to the first variable of a chain such as `1 - 1 -`, so that no sum waits for another. */
  #offset(value: Value, amount: number): Value {
    const [base, earlier] = value.sumOf ?? [value.code, 0];
    const total = earlier + amount;
    return { ...this.#declare(`${base} + ${constant(total).code}`), sumOf: [base, total] };
  }

  #sign(path: Path): Next {
    const value = this.#operand(path, 0);
    if (!this.#requireSmall(path, value)) return Next.Leave;
    const { equals } = path.factsOf(value);
    const sign = equals === undefined
      ? {
        ...this.#declare(`${value.code} > 0 ? 1 : ${value.code} < 0 ? -1 : 0`),
        signOf: value.code,
      }
      : constant(Math.sign(equals));
    if (equals === undefined) path.learn(sign, { bound: 1 });
    path.rewrite(1, 1, sign);
    return Next.GoOn;
  }

  /** Only integers are pushed here, which the machine's floor and fence rely on. */
  #duplicate(path: Path): Next {
    const value = this.#operand(path, 0);
    if (!this.#requireSmall(path, value)) return Next.Leave;
    path.rewrite(0, 1, value);
    return Next.GoOn;
  }

  /** Guards that the value is a plain integer. False if it is already known not to be. */
  #requireSmall(path: Path, value: Value): boolean {
    const { bound } = path.factsOf(value);
    if (bound !== undefined) return bound < BIG;
    this.#guard(`Math.abs(${value.code}) <= ${GUARDED}`);
    path.learn(value, { bound: GUARDED });
    return true;
  }

  #peek(path: Path, depth: number): Value | undefined {
    const { pushed, popped, loaded } = path;
    return depth < pushed.length ? pushed.at(-1 - depth) : loaded[popped + depth - pushed.length];
  }

  /** A read past the left end finds EDGE or nothing, and so fails every test. */
  #operand(path: Path, depth: number): Value {
    const onTape = path.popped + depth - path.pushed.length;
    return this.#peek(path, depth) ??
      (path.loaded[onTape] = this.#declare(onTape === 0 ? "last" : `cells[left - ${onTape + 1}]`));
  }

  #leave(path: Path): void {
    const { steps, peak, growth, popped, pushed, loaded } = path;
    if (steps === 0) return void this.lines.push(GIVE_UP);
    this.peak = Math.max(this.peak, peak);
    const needs = [`fuel >= ${steps}`];
    if (peak > 0) needs.push(`room >= ${peak}`);
    if (popped > 0) needs.push(`left - ${popped} >= lowest`);
    this.#guard(needs.join(" && "));

    const effects = [`fuel = (fuel - ${steps}) | 0;`];
    pushed.forEach((value, i) => {
      if (value !== loaded[popped - 1 - i]) {
        effects.push(`cells[left + ${i - popped}] = ${value.code};`);
      }
    });
    if (pushed.length !== popped) effects.push(`left = (left + ${pushed.length - popped}) | 0;`);
    const last = this.#peek(path, 0)?.code ?? (popped > 0 ? "cells[left - 1]" : undefined);
    if (last !== undefined) effects.push(`last = ${last};`);
    if (growth !== 0) effects.push(`room = (room + ${-growth}) | 0;`);
    const tails: number[] = [];
    for (let known = path.right; known; known = known.rest) tails.push(this.tails.numberOf(known));
    for (const tail of tails) this.targets.add(tail);
    for (const tail of tails.slice(1).reverse()) effects.push(`returns[++top] = ${tail};`);
    this.lines.push(...effects, `tail = ${tails[0] ?? "returns[top--]"}; continue;`);
  }

  #declare(expression: string): Value {
    const code = `v${this.#variables++}`;
    this.lines.push(`const ${code} = ${expression};`);
    return { code };
  }

  #guard(condition: string): void {
    this.lines.push(`if (!(${condition})) ${GIVE_UP}`);
  }
}

/** A test against a sign has been narrowed to -1, 0 or 1 by its bound. */
function equality({ code, signOf }: Value, cell: number): string {
  if (signOf === undefined) return `${code} === ${constant(cell).code}`;
  return `${signOf} ${cell > 0 ? ">" : cell < 0 ? "<" : "==="} 0`;
}
