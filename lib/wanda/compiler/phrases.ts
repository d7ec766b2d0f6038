import * as encoding from "../string/cell.ts";
import type { Rule } from "../string/rules.ts";
import type { Symbols } from "../string/symbols.ts";
import type { Tape } from "../string/tape.ts";

// Copied, because V8 folds a module's own constants into optimised code, and not imported ones.
const { cellAt, COLON, indexIn, MARKER, SINK, WORD } = encoding;

/** All integers share one slot. It is that of EDGE, the string's end, which never has code. */
export const INTEGERS = 0;

/** Where the code for a cell is kept. Each word and each folded phrase has a slot of its own. */
export function slotOf(cell: number): number {
  return cell >= WORD && cell < COLON ? indexIn(WORD, cell) : INTEGERS;
}

/**
 * Lets one cell stand for several symbols right of the `$`, which makes it a return address. A
 * symbol that some pattern looks for behind another is "data", and is never hidden at the start of
 * a waiting phrase. So a pattern that fails on a folded cell would fail on its symbols too.
 */
export class Phrases {
  readonly #data = new Set([SINK]);
  readonly #cells = new Map<string, number>();
  readonly #bySlot: (readonly number[] | undefined)[] = [];

  constructor(readonly symbols: Symbols) {}

  /** Takes note of what a new rule looks for, and returns the symbols that have become data. */
  watch({ definition: { pattern }, before }: Rule): number[] {
    const added = pattern.slice(before + 2).filter((cell) => !this.isData(cell));
    for (const cell of added) this.#data.add(this.symbols.canonical(cell));
    return added;
  }

  isData(cell: number): boolean {
    return this.#data.has(this.symbols.canonical(cell));
  }

  /** The one cell for these symbols. */
  fold(phrase: readonly number[]): number {
    if (phrase.length === 1) return phrase[0];
    const key = phrase.map((cell) => slotOf(cell) === INTEGERS ? cell : `w${slotOf(cell)}`).join();
    let cell = this.#cells.get(key);
    if (cell === undefined) {
      this.#cells.set(key, cell = this.symbols.newWord(""));
      while (this.#bySlot.length < slotOf(cell)) this.#bySlot.push(undefined);
      this.#bySlot.push(phrase);
    }
    return cell;
  }

  /** The symbols that the cell of a slot is known to stand for. */
  inSlot(slot: number): readonly number[] {
    return slot === INTEGERS ? [] : this.#bySlot[slot] ?? [cellAt(WORD, slot)];
  }

  /** Spells out the folded cells after the `$`, which need `hidden` more cells of the gap. */
  unfold(tape: Tape, hidden: number): void {
    const { cells } = tape;
    const bySlot = this.#bySlot;
    let from = tape.right + 1;
    cells[tape.right -= hidden] = MARKER;
    for (let to = tape.right + 1; to < from;) {
      const cell = cells[from++];
      const slot = slotOf(cell);
      const phrase = slot < bySlot.length ? bySlot[slot] : undefined;
      if (phrase === undefined) cells[to++] = cell;
      else for (let i = 0; i < phrase.length; i++) cells[to++] = phrase[i];
    }
  }
}
