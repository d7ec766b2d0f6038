import { diagnostic } from "../../core/diagnostic.ts";
import type { Settings } from "../../core/execution.ts";
import { LimitReached, LIMITS } from "../../core/limits.ts";
import type { Source } from "../../core/source.ts";
import { NO_DOORS } from "../compiler/code_cache.ts";
import { CompiledRules } from "../compiler/compiled_rules.ts";
import * as encoding from "../string/cell.ts";
import { isLearnedAsData, NO_KEY } from "../string/learned.ts";
import {
  definitionEnd,
  LEARNED_SYMBOLS,
  readDefinition,
  symbolCount,
} from "../string/read_definition.ts";
import { type Progress, type Redex, Rewriter, SLICE } from "../string/rewriter.ts";
import { learnedDefinition, type Rule, Rules } from "../string/rules.ts";
import { brokenRestriction, type Definition, mapDefinition } from "../syntax/definition.ts";
import { LATER_MARKER, laterMarkers } from "../syntax/later_markers.ts";
import { otherLanguage } from "../syntax/other_language.ts";
import { fastLoop } from "./fast_loop.ts";
import { hasOperands, operandCount } from "./learning.ts";
import { SinkGuard } from "./sink_guard.ts";
import { StuckMarkers } from "./stuck_markers.ts";

// Copied, because V8 folds a module's own constants into optimised code, and not imported ones.
const {
  BIG,
  BOTTOM,
  COLON,
  DUP,
  EDGE,
  FLOAT,
  isLearning,
  isOperator,
  MARKER,
  POP,
  SGN,
  SINK,
  smallResult,
  WORD,
} = encoding;

const enum Match {
  None,
  User,
  Push,
  Arithmetic,
  Sign,
  Pop,
  Dup,
  Sink,
  Settle,
  Define,
  Float,
  Learn,
}

/**
 * The main dialect's machine. The active `$` is the top of the tape's right stack, and every `$` to
 * its left is stuck. No match can start left of an earlier `$`, so the leftmost match of the whole
 * string is the best one at the active `$`, and a step looks nowhere else.
 */
export class Machine extends Rewriter {
  readonly dialect = "main";
  readonly #floats = this.settings.extensions?.includes("float") ?? false;
  readonly #learns = this.settings.extensions?.includes("learn") ?? false;
  readonly #rules = new Rules(this.symbols);
  readonly #stuck = new StuckMarkers(this.tape, this.#rules, this.symbols, this.#learns);
  readonly #sinkGuard = new SinkGuard(this.tape, this.symbols);
  readonly #compiled = new CompiledRules({
    tape: this.tape,
    rules: this.#rules,
    symbols: this.symbols,
    sinkGuard: this.#sinkGuard,
    floats: this.#floats,
    learns: this.#learns,
    mode: this.settings.compile,
    findFloor: () => this.#findFloor(),
    calculate: (operator, a, b) => this.#calculateForCode(operator, a, b),
    mayBeRevived: () => this.#stuck.mayBeRevived(),
  });
  readonly #warnedAt = new Set<number>();
  readonly #hasMarker: boolean;
  /** The rule behind the last `Match.User`. */
  #rule: Rule | undefined;
  /** Above this position are only integers, and copies of the word under them, which is then no `)`. */
  #floor: number;

  constructor(sources: readonly Source[], settings: Settings) {
    super(sources, settings);
    const { cells, start, left } = this.tape;
    const first = cells.subarray(start, left).indexOf(MARKER);
    this.#hasMarker = first >= 0;
    if (first >= 0) this.tape.moveTo(first);
    else if (left > start) {
      const { code, advice } = otherLanguage(sources);
      settings.warn?.(
        diagnostic(`no \`$\` in the program, so nothing rewrites: ${advice}`, undefined, [], code),
      );
    }
    for (const marker of laterMarkers(sources)) settings.warn?.(diagnostic(LATER_MARKER, marker));
    this.#floor = first - 1;
  }

  advance(stepLimit: number): Progress {
    if (!this.#hasMarker) return "halted";
    const compiled = this.#compiled;
    for (this.effort = SLICE; this.effort > 0; this.effort--) {
      if (compiled.isRunning) {
        this.#runCompiled(stepLimit);
        continue;
      }
      const pauseAt = Math.min(stepLimit, compiled.wantsAllFrom);
      const fuel = Math.max(0, Math.min(this.effort, pauseAt - this.steps)) | 0;
      const steps = fastLoop(this.tape, this.#rules, compiled.doors, this.#stuck.fence, fuel);
      this.steps += steps;
      this.effort -= steps;
      const match = this.#find();
      if (match === Match.None) return "halted";
      if (this.steps >= stepLimit) return "step-limit";
      const mayEnter = match === Match.User && compiled.accepts(this.steps);
      if (!mayEnter || !this.#runCompiled(stepLimit)) this.#apply(match, stepLimit);
    }
    return "running";
  }

  /** Returns whether compiled code made any step. */
  #runCompiled(stepLimit: number): boolean {
    const steps = this.#compiled.run(this.steps, stepLimit, this.#stuck.fence);
    this.steps += steps;
    this.effort -= steps >> 2;
    return steps > 0;
  }

  override get compiledSteps(): number {
    return this.#compiled.steps;
  }

  override watch(isWatched: (definition: Definition) => boolean): void {
    this.#rules.watch(isWatched);
  }

  override makeCommonSteps(stepLimit: number): void {
    const fuel = this.#hasMarker ? Math.min(SLICE, stepLimit - this.steps) : 0;
    this.steps += fastLoop(this.tape, this.#rules, NO_DOORS, this.#stuck.fence, fuel | 0);
  }

  peek(): Redex | undefined {
    const match = this.#hasMarker ? this.#find() : Match.None;
    const { cells, right, position } = this.tape;
    const around = (before: number, after: number, rule: Redex["rule"]): Redex => (
      { position: position - before, length: before + 1 + after, rule }
    );
    switch (match) {
      case Match.None:
        return undefined;
      case Match.User: {
        const { before, after, definition } = this.#rule!;
        // The next match may overwrite a learned rule's definition.
        return around(
          before,
          after,
          definition.isLearned ? mapDefinition(definition, Number) : definition,
        );
      }
      case Match.Push:
        return around(0, 1, "push");
      case Match.Define:
        return around(0, definitionEnd(this.tape, right + 1) - right - 1, "define");
      case Match.Sink:
      case Match.Settle:
        return around(1, 2, "sink");
      case Match.Float:
        return around(position - this.#findBottom(), 1, "float");
      case Match.Learn:
        return around(operandCount(this.tape), 2, this.symbols.spell(cells[right + 1]));
      default:
        return around(match === Match.Arithmetic ? 2 : 1, 1, this.symbols.spell(cells[right + 1]));
    }
  }

  define(definition: Definition): void {
    const { pattern, replacement, isLearned } = definition;
    if (isLearned) return this.#learn(pattern.at(-1)!, pattern.at(-3) ?? NO_KEY, replacement[1]);
    this.#compiled.forgetCodeAffectedBy(this.#add(definition));
  }

  protected definitions(): Definition[] {
    return this.#rules.definitions();
  }

  #add(definition: Definition): Rule {
    const { rule, isNewPattern } = this.#rules.add(definition, this.steps);
    if (isNewPattern) {
      this.#sinkGuard.watch(rule);
      this.#stuck.offer(definition.pattern);
    }
    return rule;
  }

  #learn(name: number, key: number, value: number): void {
    if (!isLearnedAsData(name)) {
      this.#compiled.leaveToMachine(name);
      return void this.#add(learnedDefinition(this.symbols.lasting(name), key, value));
    }
    if (this.#rules.learn(name, key, value, this.steps)) this.#compiled.forgetCodeFor(name);
    if (this.#stuck.fence >= 0) this.#stuck.offer(learnedDefinition(name, key, value).pattern);
  }

  /** Makes the first `$` that has a match the active one. */
  #find(): Match {
    for (;;) {
      const match = this.#choose();
      if (match !== Match.None || !this.#passOn()) return match;
    }
  }

  #passOn(): boolean {
    const { cells, right, end, position } = this.tape;
    const next = cells.subarray(0, end).indexOf(MARKER, right + 1);
    if (next < 0) return false;
    this.#stuck.passTo(position + next - right);
    this.#floor = this.tape.position - 1;
    this.#sinkGuard.forgetQueue();
    return true;
  }

  /** The best match at the active `$`: the longest left context first, then a built-in first. */
  #choose(): Match {
    const { cells, left, right } = this.tape;
    const top = cells[left - 1];
    const next = cells[right + 1];
    const rule = this.#rules.match(cells, left, right + 1);
    let before = -1;
    if (rule) {
      this.#rule = rule;
      before = rule.before;
    }
    if (before > 2) return Match.User;
    if (isOperator(next) && top < WORD && cells[left - 2] < WORD) return Match.Arithmetic;
    if (before === 2) return Match.User;
    if (next === SGN && top < WORD) return Match.Sign;
    if (next === DUP && top !== EDGE) return Match.Dup;
    if (next === POP && top !== EDGE) return Match.Pop;
    if (cells[right + 2] === SINK && top !== EDGE) {
      return top === BOTTOM ? Match.Settle : Match.Sink;
    }
    if (before === 1) return Match.User;
    if (next < WORD) return Match.Push;
    if (next >= COLON) return Match.Define;
    if (rule) return next === MARKER && this.#isOperandOfNext() ? Match.None : Match.User;
    if (this.#learns && isLearning(next)) return hasOperands(this.tape) ? Match.Learn : Match.None;
    return next === FLOAT && this.#floats && this.#findBottom() >= 0 ? Match.Float : Match.None;
  }

  /** In `$ $ pop` the built-in starts where a rule for a bare `$` does, and wins the tie. */
  #isOperandOfNext(): boolean {
    const { cells, right } = this.tape;
    return cells[right + 2] === POP || cells[right + 2] === DUP || cells[right + 3] === SINK;
  }

  #apply(match: Match, stepLimit: number): void {
    const tape = this.tape;
    const { cells, left, right } = tape;
    switch (match) {
      case Match.User:
        return this.#applyRule(this.#rule!);
      case Match.Push:
        return this.#replaceOperands(0, cells[right + 1]);
      case Match.Arithmetic: {
        const operator = cells[right + 1], a = cells[left - 2], b = cells[left - 1];
        const result = smallResult(operator, a, b);
        return this.#replaceOperands(
          2,
          Number.isNaN(result) ? this.#calculateBig(operator, a, b) : result,
        );
      }
      case Match.Sign: {
        const top = cells[left - 1];
        return this.#replaceOperands(
          1,
          top < BIG ? Math.sign(top) : this.#calculateBig(SGN, top, 1),
        );
      }
      case Match.Dup:
        if (cells[left - 1] < WORD) return this.#replaceOperands(0, cells[left - 1]);
        return this.#pushAnything(cells[left - 1], tape.position);
      case Match.Pop:
        tape.left = left - 1;
        cells[tape.right = right + 1] = MARKER;
        return this.#finishStep(tape.position);
      case Match.Sink:
        return this.#sinkAtOnce(stepLimit) ? undefined : this.#sinkOnePlace();
      case Match.Settle:
        cells[right + 2] = cells[right + 1];
        cells[tape.right = right + 1] = MARKER;
        return this.#finishStep(tape.position);
      case Match.Define:
        return this.#applyDefinition();
      case Match.Learn:
        return this.#applyLearning();
      case Match.Float: {
        const position = this.#findBottom() + 1;
        return this.#pushAnything(tape.remove(position), position);
      }
    }
  }

  /** `touched` is the first position that the step changed. */
  #finishStep(touched: number): void {
    this.steps++;
    if (touched <= this.#stuck.fence) this.#stuck.revisit(touched);
  }

  /** Consumes the symbol after the `$`, and `count` before it, and leaves an integer. */
  #replaceOperands(count: number, result: number): void {
    const tape = this.tape;
    const index = tape.left - count;
    tape.cells[index] = result;
    tape.left = index + 1;
    tape.cells[++tape.right] = MARKER;
    this.#finishStep(index - tape.start);
  }

  /** A word that arrives on the left can do what an integer cannot: be a floor, or be `sink`. */
  #pushAnything(cell: number, touched: number): void {
    const tape = this.tape;
    if (cell >= WORD) this.#floor = tape.position;
    tape.cells[++tape.right] = MARKER;
    tape.push(cell);
    this.steps++;
    this.#stuck.revisit(touched);
  }

  #calculateBig(operator: number, a: number, b: number): number {
    this.#compiled.noteLargeIntegers();
    return this.#calculate(operator, a, b);
  }

  /** Compiled code holds cells that a sweep would not find, and may be ahead of a limit. */
  #calculateForCode(operator: number, a: number, b: number): number {
    if (a >= WORD || b >= WORD) return EDGE;
    if (operator === DUP) return this.symbols.canonical(a);
    if (this.effort <= 0 || this.symbols.bigs.isSweepDue) return EDGE;
    try {
      return this.#calculate(operator, a, b);
    } catch (error) {
      if (error instanceof LimitReached) return EDGE;
      throw error;
    }
  }

  #calculate(operator: number, a: number, b: number): number {
    const { symbols } = this;
    if (operator === SGN) return Math.sign(Number(symbols.valueOf(a)));
    const stored = symbols.bigs.bytesStored;
    const cell = symbols.cellOf(this.calculateExactly(operator, a, b));
    // A small result can come of huge operands, so every exact calculation has a price.
    this.effort -= 256 + ((symbols.bigs.bytesStored - stored) >> 3);
    return cell;
  }

  #applyRule(rule: Rule): void {
    const tape = this.tape;
    const { pattern, replacement } = rule.definition;
    if (replacement.length > pattern.length) tape.claim(replacement.length - pattern.length);
    tape.left -= rule.before;
    const right = tape.right += rule.after + 1 - replacement.length;
    const cells = tape.cells;
    for (let i = 0; i < replacement.length; i++) cells[right + i] = replacement[i];
    this.#finishStep(tape.position);
  }

  #applyDefinition(): void {
    const tape = this.tape;
    const colon = tape.cells[tape.right + 1];
    const definition = readDefinition(tape, tape.right + 1, this.symbols);
    const broken = brokenRestriction(definition, MARKER);
    if (broken === undefined) this.#rules.refuseIfFull(symbolCount(definition));
    tape.cells[tape.right = definitionEnd(tape, tape.right + 1) - 1] = MARKER;
    this.#finishStep(tape.position);
    this.effort -= 256;
    if (broken === undefined) this.define(definition);
    else if (!this.#warnedAt.has(colon) && this.#warnedAt.size < LIMITS.diagnostics) {
      this.#warnedAt.add(colon);
      this.settings.warn?.(diagnostic(`definition rejected: ${broken}`, definition.place));
    }
  }

  #applyLearning(): void {
    const { tape } = this;
    const { cells, left, right } = tape;
    const count = operandCount(tape);
    const name = cells[right + 2];
    const value = cells[left - 1];
    const key = count === 2 ? this.symbols.lasting(cells[left - 2]) : NO_KEY;
    if (count > 0) this.#rules.refuseIfFull(LEARNED_SYMBOLS);
    else if (this.#rules.forget(name)) this.#compiled.forgetCodeFor(name);
    tape.left -= count;
    cells[tape.right += 2] = MARKER;
    this.#finishStep(tape.position);
    this.effort -= 8;
    if (count > 0) this.#learn(name, key, value);
  }

  #sinkOnePlace(): void {
    const tape = this.tape;
    const cells = tape.cells;
    const passed = cells[--tape.left];
    const right = --tape.right;
    cells[right] = MARKER;
    cells[right + 1] = cells[right + 2];
    cells[right + 2] = SINK;
    cells[right + 3] = passed;
    this.#finishStep(tape.position);
  }

  /**
   * An integer sinks past n integers in n steps and settles in one, and n + 1 pushes bring the `$`
   * back. When nothing else can match on the way, all that is one insertion.
   */
  #sinkAtOnce(stepLimit: number): boolean {
    const tape = this.tape;
    const sinking = tape.cells[tape.right + 1];
    // A second `sink` would catch the last integer on its way up.
    if (sinking >= WORD || tape.cells[tape.right + 3] === SINK) {
      return false;
    }
    const floor = this.#findFloor();
    const steps = this.steps + 2 * (tape.position - floor);
    if (tape.at(floor) !== BOTTOM || floor < this.#stuck.fence || steps > stepLimit) return false;
    if (!this.#sinkGuard.isClear(sinking, floor, this.steps)) return false;
    tape.cells[tape.right += 2] = MARKER;
    tape.insert(floor + 1, sinking);
    this.#sinkGuard.skipTo(this.steps = steps);
    return true;
  }

  /** The position of the nearest symbol on the left that is not an integer, or of what that is a copy of, or -1. */
  #findFloor(): number {
    const { cells, start, position } = this.tape;
    let floor = Math.min(Math.max(this.#floor, -1), position - 1);
    while (cells[start + floor] < WORD) floor--;
    return this.#floor = floor;
  }

  /** The position of the `)` that `float` would take from, or -1. */
  #findBottom(): number {
    for (let position = this.#findFloor(); position >= 0; position--) {
      const cell = this.tape.at(position);
      if (cell === MARKER) break;
      if (cell === BOTTOM) return position < this.tape.position - 1 ? position : -1;
    }
    return -1;
  }
}
