import { LimitReached } from "../../core/limits.ts";
import { counted } from "../../core/wording.ts";
import { EDGE } from "./cell.ts";

/** Cells of EDGE beyond each end: as far as a built-in looks. */
const PADDING = 4;
const LEAST_GAP = 32;

/** Memory that grows in place: gives its cells, at least `length` of them, or nothing if it cannot. */
export type Store = (length: number) => Float64Array | undefined;

/**
 * The string, as two stacks in one buffer with their tops facing across a gap:
 *
 *     spare  EDGE  [start .. left)  gap  [right .. end)  EDGE
 *
 * All rewriting happens at the gap, so nothing has to shift. The spare room lets the left stack
 * grow downwards too, which makes it a deque for `sink`. A "position" counts symbols from the
 * string's left end, and unlike an index into `cells` it survives a change of buffer.
 */
export class Tape {
  cells: Float64Array = firstCells().fill(EDGE);
  start = PADDING;
  left = PADDING;
  right = PADDING + LEAST_GAP;
  end = PADDING + LEAST_GAP;
  #store: Store | undefined;

  constructor(public maxSize: number) {}

  get size(): number {
    return this.left - this.start + this.end - this.right;
  }

  /** The position of the right stack's top. */
  get position(): number {
    return this.left - this.start;
  }

  /** The cell at a position, or EDGE just beyond either end. */
  at(position: number): number {
    const index = this.start + position;
    return this.cells[index < this.left ? index : index - this.left + this.right];
  }

  push(cell: number): void {
    this.reserve(1);
    this.cells[this.left++] = cell;
  }

  /** Makes way for the string to grow by `count` symbols, unless that would break the limit. */
  claim(count: number): void {
    if (this.size + count > this.maxSize) {
      throw new LimitReached(`the string would be longer than ${counted(this.maxSize, "symbol")}`);
    }
    this.reserve(count);
  }

  /** Widens the gap to at least `count` cells. */
  reserve(count: number): void {
    if (this.right - this.left < count) this.#rebuild(Math.min(this.start, this.size), count);
  }

  /** Makes way for the left stack to grow downwards by `under` cells, and widens the gap to `gap`. */
  reserveBoth(under: number, gap: number): void {
    if (this.start - PADDING >= under && this.right - this.left >= gap) return;
    this.#rebuild(2 * under + (this.position >> 1), gap + under);
  }

  /** Slides the gap along the string, which stays as it is. */
  moveTo(position: number): void {
    const { cells, left, right } = this;
    const distance = position - this.position;
    if (distance > 0) move(cells, right, left, distance);
    else move(cells, left + distance, right + distance, -distance);
    this.left += distance;
    this.right += distance;
  }

  /** Inserts into the left stack, moving whichever part of it is shorter. */
  insert(position: number, cell: number): void {
    const above = this.position - position;
    if (position < above) {
      if (this.start <= PADDING) this.#rebuild(LEAST_GAP + (this.size >> 1), 0);
      move(this.cells, this.start - PADDING, this.start - PADDING - 1, PADDING + position);
      this.start--;
    } else {
      this.reserve(1);
      move(this.cells, this.left - above, this.left - above + 1, above);
      this.left++;
    }
    this.cells[this.start + position] = cell;
  }

  /** Removes from the left stack, moving whichever part of it is shorter. */
  remove(position: number): number {
    const cell = this.at(position);
    const above = this.position - position - 1;
    if (position < above) {
      move(this.cells, this.start - 1, this.start, position + 1);
      this.start++;
    } else {
      move(this.cells, this.left - above, this.left - above - 1, above);
      this.left--;
    }
    return cell;
  }

  /** Removes symbols from the right stack's far end. */
  cutOff(count: number): void {
    this.end -= count;
    this.cells.fill(EDGE, this.end, this.end + PADDING);
  }

  /** Keeps the cells in a store from now on, for as long as it can hold them. */
  moveInto(store: Store): void {
    const cells = store(this.cells.length);
    if (!cells) return;
    cells.set(this.cells);
    this.cells = cells;
    this.#store = store;
  }

  #rebuild(spare: number, needed: number): void {
    const { start, left, right, end } = this;
    const size = this.size + needed;
    // Doubling, but no further past the limit than it takes to keep rebuilds rare.
    const gap = needed + Math.max(LEAST_GAP, size >> 3, Math.min(size, this.maxSize - size));
    const length = spare + this.size + gap + 2 * PADDING;
    const grown = this.#store?.(length);
    const old = grown ?? this.cells;
    this.cells = grown ?? allocate(length);
    this.start = spare + PADDING;
    this.left = this.start + left - start;
    this.right = this.left + gap;
    this.end = this.right + end - right;
    const moveLeft = (): void => this.cells.set(old.subarray(start - PADDING, left), spare);
    // Within one buffer, neither stack may land on the other before that has moved.
    if (this.start < start) moveLeft();
    this.cells.set(old.subarray(right, end + PADDING), this.right);
    if (this.start >= start) moveLeft();
  }
}

let unusedCells = new Float64Array(0);

/** A buffer of its own would cost a tiny program, as in a spec, more than its steps. */
function firstCells(): Float64Array {
  const length = 2 * PADDING + LEAST_GAP;
  if (unusedCells.length < length) unusedCells = new Float64Array(64 * length);
  const cells = unusedCells.subarray(0, length);
  unusedCells = unusedCells.subarray(length);
  return cells;
}

function allocate(length: number): Float64Array {
  try {
    return new Float64Array(length);
  } catch {
    throw new LimitReached("the string does not fit in this computer's memory");
  }
}

/** `copyWithin`, but without its overhead on the few cells that most moves are. */
function move(cells: Float64Array, from: number, to: number, count: number): void {
  if (count > 16) cells.copyWithin(to, from, from + count);
  else if (to < from) { for (let i = 0; i < count; i++) cells[to + i] = cells[from + i]; }
  else for (let i = count - 1; i >= 0; i--) cells[to + i] = cells[from + i];
}
