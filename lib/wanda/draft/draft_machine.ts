import type { Settings } from "../../core/execution.ts";
import type { Source } from "../../core/source.ts";
import { COLON, DUP, EDGE, isOperator, smallResult, SWAP, WORD } from "../string/cell.ts";
import {
  definitionEnd,
  readDefinition,
  refuseRuleSymbols,
  symbolCount,
} from "../string/read_definition.ts";
import { type Progress, type Redex, Rewriter, SLICE } from "../string/rewriter.ts";
import { StackIndex } from "../string/stack_index.ts";
import { Trie } from "../string/trie.ts";
import type { Definition } from "../syntax/definition.ts";

type Builtin = "define" | "arithmetic" | "dup" | "swap";

/** The length of the longest built-in pattern, a definition aside. */
const BUILTIN_LENGTH = 3;

/**
 * The draft dialect's machine. No match starts on the tape's left stack, so the search goes on from
 * the gap. After a rewrite it backs up only as far as a pattern can reach into what changed.
 */
export class DraftMachine extends Rewriter {
  readonly dialect = "draft";
  /** Leads to indices into `#definitions`, so that the lowest is the oldest. */
  readonly #patterns = new Trie<number>();
  readonly #definitions: Definition[] = [];
  readonly #passed = new StackIndex();
  /** For each symbol of a pattern, the furthest that it stands from a pattern's start. */
  readonly #furthestOffset = new Map<number, number>();
  #symbolCount = 0;

  constructor(sources: readonly Source[], settings: Settings) {
    super(sources, settings);
    this.tape.moveTo(0);
  }

  advance(stepLimit: number): Progress {
    for (this.effort = SLICE; this.effort > 0; this.effort--) {
      const match = this.#find();
      if (match === undefined) return "halted";
      if (this.steps >= stepLimit) return "step-limit";
      this.#apply(match);
      this.steps++;
    }
    return "running";
  }

  peek(): Redex | undefined {
    const rule = this.#find();
    if (rule === undefined) return undefined;
    const { cells, right, position } = this.tape;
    const length = this.#lengthOf(rule);
    return {
      position,
      length,
      rule: rule === "arithmetic" ? this.symbols.spell(cells[right + 2]) : rule,
    };
  }

  define(definition: Definition): void {
    const leaf = this.#patterns.reach(definition.pattern, this.symbols);
    if (leaf.value !== undefined) return;
    leaf.value = this.#definitions.push(definition) - 1;
    this.#symbolCount += symbolCount(definition);
    const pattern = definition.pattern.map((cell) => this.symbols.canonical(cell));
    pattern.forEach((cell, offset) =>
      this.#furthestOffset.set(cell, Math.max(offset, this.#furthestOffset.get(cell) ?? 0))
    );
    this.#returnTo(pattern.length === 0 ? 0 : this.#firstPassedMatch(pattern));
  }

  protected definitions(): Definition[] {
    return this.#definitions;
  }

  #find(): Builtin | Definition | undefined {
    const tape = this.tape;
    for (
      const cells = tape.cells;
      tape.right < tape.end;
      cells[tape.left++] = cells[tape.right++]
    ) {
      const match = this.#choose(cells, tape.right);
      if (match !== undefined) return match;
      this.effort--;
    }
    return undefined;
  }

  #choose(cells: Float64Array, index: number): Builtin | Definition | undefined {
    if (cells[index] >= COLON) return "define";
    if (isOperator(cells[index + 2]) && cells[index] < WORD && cells[index + 1] < WORD) {
      return "arithmetic";
    }
    if (cells[index + 1] === DUP) return "dup";
    if (cells[index + 2] === SWAP) return "swap";
    let oldest = this.#definitions.length;
    let node: Trie<number> | undefined = this.#patterns;
    for (; node; node = node.child(cells[index++], this.symbols)) {
      if (node.value !== undefined && node.value < oldest) oldest = node.value;
    }
    return oldest < this.#definitions.length ? this.#definitions[oldest] : undefined;
  }

  #lengthOf(match: Builtin | Definition): number {
    if (typeof match !== "string") return match.pattern.length;
    if (match === "define") return definitionEnd(this.tape, this.tape.right) - this.tape.right;
    return match === "dup" ? 2 : 3;
  }

  #apply(match: Builtin | Definition): void {
    const { cells, right } = this.tape;
    const length = this.#lengthOf(match);
    if (typeof match !== "string") this.#replace(length, match.replacement);
    else if (match === "dup") this.#replace(length, [cells[right], cells[right]]);
    else if (match === "swap") this.#replace(length, [cells[right + 1], cells[right]]);
    else if (match === "arithmetic") {
      this.#replace(length, [this.#calculate(cells[right + 2], cells[right], cells[right + 1])]);
    } else {
      const definition = readDefinition(this.tape, right, this.symbols);
      refuseRuleSymbols(this.#symbolCount + symbolCount(definition));
      this.#replace(length, []);
      this.define(definition);
      this.effort -= 256;
    }
  }

  #calculate(operator: number, a: number, b: number): number {
    const result = smallResult(operator, a, b);
    if (!Number.isNaN(result)) return result;
    this.effort -= 32;
    return this.symbols.cellOf(BigInt.asIntN(64, this.calculateExactly(operator, a, b)));
  }

  #replace(length: number, replacement: readonly number[]): void {
    const tape = this.tape;
    if (replacement.length > length) tape.claim(replacement.length - length);
    const right = tape.right += length - replacement.length;
    for (let i = 0; i < replacement.length; i++) tape.cells[right + i] = replacement[i];
    this.#returnTo(tape.position - this.#reachBack(tape.cells[right]));
  }

  /** A new match that starts left of the gap takes in the symbol now just right of it. */
  #reachBack(cell: number): number {
    const offset = cell === EDGE ? 0 : this.#furthestOffset.get(this.symbols.canonical(cell)) ?? 0;
    return Math.max(BUILTIN_LENGTH - 1, offset);
  }

  #returnTo(position: number): void {
    this.tape.moveTo(Math.max(0, position));
    this.#passed.changedFrom(this.tape.position);
  }

  /** Where the search must go on for a new pattern, found by way of its rarest symbol. */
  #firstPassedMatch(pattern: readonly number[]): number {
    const { tape, symbols } = this;
    this.#passed.update(tape.position, (position) => tape.at(position));
    const counts = pattern.map((cell) => this.#passed.count(cell));
    const rarest = counts.reduce((best, count, i) => count < counts[best] ? i : best, 0);
    const found = this.#passed.lowest(
      pattern[rarest],
      (position) =>
        pattern.every((cell, i) => symbols.canonical(tape.at(position - rarest + i)) === cell),
    );
    return Math.min(found < 0 ? Infinity : found - rarest, tape.position - pattern.length + 1);
  }
}
