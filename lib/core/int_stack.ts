const NO_ITEMS = new Int32Array(0);

/** A growing stack of 32-bit integers, at half the memory of an array and outside the heap. */
export class IntStack {
  items: Int32Array = NO_ITEMS;
  length = 0;

  push(item: number): void {
    if (this.length === this.items.length) this.reserve(1);
    this.items[this.length++] = item;
  }

  pop(): number {
    return this.items[--this.length];
  }

  at(depth: number): number {
    return this.items[this.length - 1 - depth];
  }

  set(depth: number, item: number): void {
    this.items[this.length - 1 - depth] = item;
  }

  drop(count: number): void {
    this.length -= count;
  }

  get top(): number {
    return this.items[this.length - 1];
  }

  /** Makes sure that `count` more items fit in `items`. */
  reserve(count: number): void {
    if (this.length + count <= this.items.length) return;
    const larger = new Int32Array(2 * this.length + count + 8);
    larger.set(this.items.subarray(0, this.length));
    this.items = larger;
  }
}
