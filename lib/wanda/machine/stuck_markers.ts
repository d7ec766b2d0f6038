import { IntStack } from "../../core/int_stack.ts";
import { isLearning, MARKER } from "../string/cell.ts";
import type { Rules } from "../string/rules.ts";
import { StackIndex } from "../string/stack_index.ts";
import type { Symbols } from "../string/symbols.ts";
import type { Tape } from "../string/tape.ts";

const MOST_ASKED = 64;

/**
 * The `$`s on the left stack. Nothing matches at any of them, which is what entitles the active `$`
 * to work. Each stays stuck until a symbol that it looked at changes or a new rule arrives, so a
 * step only has to compare the position that it touched with the `fence`.
 */
export class StuckMarkers {
  /** The last position where a change of integers could revive a stuck `$`, or -1. */
  fence = -1;
  readonly #positions = new IntStack();
  #byNextSymbol: StackIndex | undefined;

  constructor(
    readonly tape: Tape,
    readonly rules: Rules,
    readonly symbols: Symbols,
    readonly learns: boolean,
  ) {}

  /** Leaves the active `$` behind as stuck, and makes the one at `position` active. */
  passTo(position: number): void {
    this.#positions.push(this.tape.position);
    this.tape.moveTo(position);
    this.#placeFence();
  }

  /** Goes back to the first `$` that a change from `position` on may have revived. */
  revisit(position: number): void {
    const positions = this.#positions;
    let count = positions.length;
    let target = -1;
    // `X $ Y sink` is the built-in that looks furthest right. A user's pattern cannot reach past
    // another `$`, so the fence matters to the last one alone.
    let reach = this.fence;
    for (; count > 0 && Math.max(reach, positions.items[count - 1] + 2) >= position; reach = -1) {
      // One at or past the change was itself consumed by the step.
      if (positions.items[--count] < position) target = positions.items[count];
    }
    this.#returnTo(count, target);
  }

  /** Goes back to the first `$` at which a new rule's pattern matches. */
  offer(pattern: readonly number[]): void {
    const { items, length } = this.#positions;
    if (length === 0) return;
    const before = pattern.indexOf(MARKER);
    const matches = (entry: number): boolean =>
      pattern.every((cell, i) =>
        this.symbols.canonical(this.tape.at(items[entry] - before + i)) ===
          this.symbols.canonical(cell)
      );
    let first: number;
    if (before === pattern.length - 1) {
      first = items.subarray(0, length).findIndex((_, entry) => matches(entry));
    } else {
      // What follows the last stuck `$` may still change, so that one is not indexed.
      const index = this.#byNextSymbol ??= new StackIndex();
      index.update(length - 1, (entry) => this.tape.at(items[entry] + 1));
      first = index.lowest(pattern[before + 1], matches);
      if (first < 0 && matches(length - 1)) first = length - 1;
    }
    if (first < 0) this.#placeFence();
    else this.#returnTo(first, items[first]);
  }

  /** Whether one is followed by a word that has learned. If there are many, one is taken to be. */
  mayBeRevived(): boolean {
    const { items, length } = this.#positions;
    for (let i = 0; i < length; i++) {
      if (length > MOST_ASKED || this.rules.learned?.wordOf(this.tape.at(items[i] + 1))) {
        return true;
      }
    }
    return false;
  }

  #returnTo(count: number, position: number): void {
    this.#positions.length = count;
    this.#byNextSymbol?.changedFrom(Math.max(0, count - 1));
    if (position >= 0) this.tape.moveTo(position);
    this.#placeFence();
  }

  #placeFence(): void {
    const { cells, start, left } = this.tape;
    if (this.#positions.length === 0) return void (this.fence = -1);
    const next = start + this.#positions.top + 1;
    // `learn` and its kin wait for any symbol but a `$` after them.
    const named = this.learns && next < left && isLearning(cells[next]) ? next + 1 : next;
    this.fence = Math.max(named, this.rules.lastIndexRead(cells, next, left)) - start;
  }
}
