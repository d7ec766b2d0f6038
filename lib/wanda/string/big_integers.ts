import { LimitReached, LIMITS } from "../../core/limits.ts";
import { grouped } from "../../core/wording.ts";
import * as encoding from "./cell.ts";
import type { Tape } from "./tape.ts";

// Copied, because V8 folds a module's own constants into optimised code, and not imported ones.
const { BIG, cellAt, indexIn, ODD } = encoding;

const SLOT_BYTES = 48;
const LEAST_BYTES_BETWEEN_SWEEPS = 2 ** 21;

/** Entry n holds ±2^(128 × 2^n). Comparing with these sizes a bigint without walking it. */
const bounds: (bigint | number)[][] = [];

/**
 * The integers too large for a cell. A cell only names a slot here, so the host cannot see when a
 * value dies; slots that the string no longer names are swept now and then.
 */
export class BigIntegers {
  /** Grows with every value stored, and tells a machine how much work its steps have been. */
  bytesStored = 0;
  readonly #tape: Tape;
  readonly #values: bigint[] = [];
  /** Per slot: the most bytes that its value takes, or 0 if it is free or pinned. */
  readonly #bytes: number[] = [];
  readonly #free: number[] = [];
  readonly #pinned = new Map<bigint, number>();
  /** While these are all, comparing with each is quicker than hashing. */
  readonly #firstPinned: bigint[] = [];
  /** The cells outside the string that are to survive a sweep, though they are not pinned. */
  otherCells: () => Iterable<number> = () => [];
  #nextSweep = LEAST_BYTES_BETWEEN_SWEEPS;

  constructor(tape: Tape) {
    this.#tape = tape;
  }

  get isSweepDue(): boolean {
    return this.bytesStored >= this.#nextSweep;
  }

  valueOf(cell: number): bigint {
    return this.#values[indexIn(BIG, cell)];
  }

  /** The cell must be on the tape before the next value is stored. */
  store(value: bigint): number {
    const pinned = this.#pinnedCell(value);
    if (pinned !== undefined) return pinned;
    const bytes = bytesOf(value) + SLOT_BYTES;
    if (this.isSweepDue) this.#sweep();
    this.bytesStored += bytes;
    return this.#occupy(value, bytes);
  }

  /** The one cell for this value that is never swept, for use outside the string. */
  pin(value: bigint): number {
    let cell = this.#pinned.get(value);
    if (cell !== undefined) return cell;
    this.#pinned.set(value, cell = this.#occupy(value, 0));
    if (this.#firstPinned.length < 4) this.#firstPinned.push(value);
    return cell;
  }

  /** The pinned cell of the same value, if there is one. */
  canonical(cell: number): number {
    return this.#pinnedCell(this.valueOf(cell)) ?? cell;
  }

  #pinnedCell(value: bigint): number | undefined {
    const few = this.#firstPinned;
    let mayBe = few.length < this.#pinned.size;
    for (let i = 0; i < few.length; i++) mayBe ||= few[i] === value;
    return mayBe ? this.#pinned.get(value) : undefined;
  }

  #occupy(value: bigint, bytes: number): number {
    const slot = this.#free.pop() ?? this.#values.length;
    this.#values[slot] = value;
    this.#bytes[slot] = bytes;
    return cellAt(BIG, slot);
  }

  #sweep(): void {
    const named = new Uint8Array(this.#values.length);
    const mark = (cell: number): void => {
      if (cell >= BIG && cell < ODD) named[indexIn(BIG, cell)] = 1;
    };
    let size = this.#tape.size;
    for (let i = 0; i < size; i++) mark(this.#tape.at(i));
    for (const cell of this.otherCells()) {
      mark(cell);
      size++;
    }
    let live = 0;
    for (let slot = 0; slot < named.length; slot++) {
      if (named[slot]) live += this.#bytes[slot];
      else if (this.#bytes[slot] > 0) {
        this.#values[slot] = 0n;
        this.#bytes[slot] = 0;
        this.#free.push(slot);
      }
    }
    if (live > LIMITS.integerBytesInAll) {
      const megabytes = LIMITS.integerBytesInAll / 2 ** 20;
      throw new LimitReached(`the string's integers take more than ${megabytes} MB in all`);
    }
    // Waiting in proportion to a sweep's cost keeps the cost per step constant.
    const wait = Math.max(LEAST_BYTES_BETWEEN_SWEEPS, live / 2, 4 * (size + named.length));
    this.#nextSweep = this.bytesStored + wait;
  }
}

/** An upper bound on the value's size, at most twice the truth. Throws past the limit. */
export function bytesOf(value: bigint): number {
  for (let n = 0, bits = 128; bits <= LIMITS.integerBits; n++, bits *= 2) {
    const bound = bounds[n] ??= boundsOf(bits);
    if (value > bound[0] && value < bound[1]) return bits / 8;
  }
  throw integerTooLarge();
}

function boundsOf(bits: number): (bigint | number)[] {
  try {
    return [-1n << BigInt(bits), 1n << BigInt(bits)];
  } catch {
    return [-Infinity, Infinity];
  }
}

/** For any error in making an integer. Firefox's end at 2^20 bits. */
export function beyondTheHost(): LimitReached {
  return new LimitReached("an integer is larger than this browser or runtime allows");
}

export function integerTooLarge(): LimitReached {
  const bits = grouped(LIMITS.integerBits);
  return new LimitReached(`an integer needs more than ${bits} bits (about 5 million digits)`);
}
