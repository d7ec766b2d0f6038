import { IntStack } from "../../core/int_stack.ts";
import { hasAliases } from "./cell.ts";

/**
 * Finds the entries of a stack that may hold a given cell, so that a new rule can be tried on the
 * part of the string already passed without reading all of it. It is only brought up to date when
 * asked, so steps between definitions pay nothing but a call of `changedFrom`.
 */
export class StackIndex {
  /** Per entry: its bucket, and the next entry down in that bucket. */
  readonly #bucket = new IntStack();
  readonly #below = new IntStack();
  readonly #chains = new Map<number, { top: number; count: number }>();
  #valid = 0;

  changedFrom(height: number): void {
    if (height < this.#valid) this.#valid = height;
  }

  update(height: number, cellAt: (entry: number) => number): void {
    this.changedFrom(height);
    while (this.#bucket.length > this.#valid) {
      const chain = this.#chains.get(this.#bucket.pop())!;
      chain.top = this.#below.pop();
      chain.count--;
    }
    for (; this.#valid < height; this.#valid++) {
      const bucket = bucketOf(cellAt(this.#valid));
      let chain = this.#chains.get(bucket);
      if (!chain) this.#chains.set(bucket, chain = { top: -1, count: 0 });
      this.#bucket.push(bucket);
      this.#below.push(chain.top);
      chain.top = this.#valid;
      chain.count++;
    }
  }

  count(cell: number): number {
    return this.#chains.get(bucketOf(cell))?.count ?? 0;
  }

  /** The lowest entry that may hold the cell and passes the test, or -1. */
  lowest(cell: number, test: (entry: number) => boolean): number {
    let found = -1;
    const top = this.#chains.get(bucketOf(cell))?.top ?? -1;
    for (let entry = top; entry >= 0; entry = this.#below.items[entry]) {
      if (test(entry)) found = entry;
    }
    return found;
  }
}

/** A prime modulus keeps the number of buckets bounded and spreads cells of every range. */
function bucketOf(cell: number): number {
  return hasAliases(cell) ? 0 : (cell % 1_000_003) | 0;
}
