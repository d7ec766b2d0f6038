// The rules that `learn` and `learn-for` make, kept as numbers in one buffer, which compiled code
// shares. A word has a record, and a record may point to a hash table of entries:
//
//   record:  value  serial  table's address, mask  room      (the last three are 32-bit integers)
//   entry:   value  serial  key
//
// A value of EDGE means that there is no such rule. An entry that was never used has serial 0.
import { LimitReached } from "../../core/limits.ts";
import * as encoding from "./cell.ts";
import type { Store } from "./tape.ts";

// Copied, because V8 folds a module's own constants into optimised code, and not imported ones.
const { COLON, EDGE, indexIn, LAST_BUILTIN, WORD } = encoding;

/** Where a field lies in a record or an entry, in bytes. */
export const enum Field {
  Value = 0,
  Serial = 8,
  Key = 16,
  Table = 16,
  Mask = 20,
  /** How many more entries the table may take. */
  Room = 24,
}

export const ENTRY_BYTES = 24;
const RECORD_BYTES = 32;
const LEAST_ENTRIES = 16;
/** The multipliers and the shift of `strideOf`. */
export const HASH = { high: 0x2545f491, whole: 0x1e3779b1, shift: 9 } as const;

/** Stands for the key in `$ W -> $ X`, which has none. */
export const NO_KEY = EDGE;

/** Rules for integers and the built-ins' names compete with built-ins, and are kept as written ones. */
export function isLearnedAsData(name: number): boolean {
  return name > LAST_BUILTIN && name < COLON;
}

/** What has been learned of a word. The flags are never taken back, so code for it stays true. */
export interface Word {
  readonly name: number;
  /** The address of its record. */
  readonly record: number;
  hasValue: boolean;
  hasTable: boolean;
  /** Entries that are in its table but hold no rule. */
  blanks: number;
}

export class Learned {
  /** How many rules the tables hold. */
  entries = 0;
  readonly words: Word[] = [];
  readonly #byIndex: (Word | undefined)[] = [];
  /** The addresses of tables that are no longer used, by their number of entries. */
  readonly #free = new Map<number, number[]>();
  #cells: Float64Array = new Float64Array(RECORD_BYTES);
  #integers = new Int32Array(this.#cells.buffer);
  /** Address 0 stands for nothing. */
  #end = RECORD_BYTES;
  #store: Store | undefined;

  wordOf(name: number): Word | undefined {
    const index = indexIn(WORD, name);
    return isLearnedAsData(name) && index < this.#byIndex.length ? this.#byIndex[index] : undefined;
  }

  /** The address of a word's rule for a key, or 0 if it has none. */
  find(word: Word, key: number): number {
    if (key === NO_KEY) return this.valueAt(word.record) === EDGE ? 0 : word.record;
    const entry = word.hasTable ? this.#probe(word.record, key) : 0;
    return this.#holdsRule(entry) ? entry : 0;
  }

  valueAt(address: number): number {
    return this.#cells[address >>> 3];
  }

  serialAt(address: number): number {
    return this.#cells[(address + Field.Serial) >>> 3];
  }

  set(name: number, key: number, value: number, serial: number): void {
    const word = this.wordOf(name) ?? this.#newWord(name);
    word.hasValue ||= key === NO_KEY;
    const address = key === NO_KEY ? word.record : this.#entryFor(word, key);
    this.#cells[address >>> 3] = value;
    this.#cells[(address + Field.Serial) >>> 3] = serial;
  }

  remove(word: Word, key: number): void {
    const address = this.find(word, key);
    if (address === 0) return;
    this.#cells[address >>> 3] = EDGE;
    if (key === NO_KEY) return;
    word.blanks++;
    this.entries--;
  }

  clear(word: Word): void {
    this.remove(word, NO_KEY);
    if (!word.hasTable) return;
    const size = this.#sizeOf(word.record);
    this.entries -= roomIn(size) - this.#field(word.record, Field.Room) - word.blanks;
    this.#release(this.#field(word.record, Field.Table), size);
    this.#newTable(word, LEAST_ENTRIES);
  }

  /** Each rule's name, key and address. */
  *all(): Generator<[name: number, key: number, address: number]> {
    for (const { name, record, hasTable } of this.words) {
      if (this.valueAt(record) !== EDGE) yield [name, NO_KEY, record];
      const table = this.#field(record, Field.Table);
      for (let i = 0; hasTable && i < this.#sizeOf(record); i++) {
        const entry = table + i * ENTRY_BYTES;
        if (this.#holdsRule(entry)) yield [name, this.#keyAt(entry), entry];
      }
    }
  }

  /** Keeps the buffer in a store from now on. */
  moveInto(store: Store): void {
    const cells = store(this.#cells.length);
    if (!cells) throw new RangeError("the store is too small");
    cells.set(this.#cells);
    this.#use(cells);
    this.#store = store;
  }

  /**
   * The entry that has the key, or else the unused one where it would go. The first try is at the key
   * itself, so that neighbouring integers stay neighbours in memory.
   */
  #probe(record: number, key: number): number {
    const table = this.#field(record, Field.Table);
    const mask = this.#field(record, Field.Mask);
    for (let index = key | 0;; index = index + strideOf(key) | 0) {
      const entry = table + (index & mask) * ENTRY_BYTES;
      if (this.serialAt(entry) === 0 || this.#keyAt(entry) === key) return entry;
    }
  }

  /** Compiled code cannot make a table grow, so this does it well before the table is full. */
  #entryFor(word: Word, key: number): number {
    const { record } = word;
    if (!word.hasTable) this.#newTable(word, LEAST_ENTRIES);
    else if (this.#field(record, Field.Room) < this.#sizeOf(record) >> 3) this.#grow(word);
    const entry = this.#probe(record, key);
    if (this.#holdsRule(entry)) return entry;
    if (this.serialAt(entry) === 0) this.#integers[(record + Field.Room) >>> 2]--;
    else word.blanks--;
    this.entries++;
    this.#cells[(entry + Field.Key) >>> 3] = key;
    return entry;
  }

  #grow(word: Word): void {
    const { record } = word;
    const [table, size] = [this.#field(record, Field.Table), this.#sizeOf(record)];
    this.#newTable(word, size * (size < 2 ** 19 ? 4 : 2));
    const cells = this.#cells;
    let count = 0;
    for (let entry = table; entry < table + size * ENTRY_BYTES; entry += ENTRY_BYTES) {
      if (!this.#holdsRule(entry)) continue;
      const [from, to] = [entry >>> 3, this.#probe(record, this.#keyAt(entry)) >>> 3];
      for (let i = 0; i < ENTRY_BYTES >> 3; i++) cells[to + i] = cells[from + i];
      count++;
    }
    this.#integers[(record + Field.Room) >>> 2] -= count;
    this.#release(table, size);
  }

  #newTable(word: Word, size: number): void {
    const bytes = size * ENTRY_BYTES;
    const used = this.#free.get(size)?.pop();
    if (used) this.#cells.fill(0, used >>> 3, (used + bytes) >>> 3);
    const table = used ?? this.#allocate(bytes);
    this.#integers.set([table, size - 1, roomIn(size)], (word.record + Field.Table) >>> 2);
    word.hasTable = true;
    word.blanks = 0;
  }

  #release(table: number, size: number): void {
    if (!this.#free.get(size)?.push(table)) this.#free.set(size, [table]);
  }

  #newWord(name: number): Word {
    const record = this.#allocate(RECORD_BYTES);
    this.#cells[record >>> 3] = EDGE;
    const word = { name, record, hasValue: false, hasTable: false, blanks: 0 };
    while (this.#byIndex.length < indexIn(WORD, name)) this.#byIndex.push(undefined);
    this.words.push(this.#byIndex[indexIn(WORD, name)] = word);
    return word;
  }

  #allocate(bytes: number): number {
    const length = (this.#end + bytes) / 8;
    if (length > this.#cells.length) {
      const cells = length < 2 ** 27 &&
        (this.#store ? this.#store(length) : longer(this.#cells, 1.5 * length));
      if (!cells) throw new LimitReached("the learned rules do not fit in memory");
      this.#use(cells);
    }
    return (this.#end += bytes) - bytes;
  }

  #use(cells: Float64Array): void {
    this.#cells = cells;
    this.#integers = new Int32Array(cells.buffer as ArrayBuffer);
  }

  #holdsRule(entry: number): boolean {
    return this.serialAt(entry) !== 0 && this.valueAt(entry) !== EDGE;
  }

  #keyAt(entry: number): number {
    return this.#cells[(entry + Field.Key) >>> 3];
  }

  #field(record: number, field: Field): number {
    return this.#integers[(record + field) >>> 2];
  }

  #sizeOf(record: number): number {
    return this.#field(record, Field.Mask) + 1;
  }
}

function roomIn(size: number): number {
  return size - (size >> 2);
}

/** How far apart a key's tries are. It is odd, so they reach every entry. */
function strideOf(key: number): number {
  const mixed = key ^ Math.imul(key * 2 ** -32, HASH.high);
  return Math.imul(mixed, HASH.whole) >>> HASH.shift | 1;
}

function longer(cells: Float64Array, length: number): Float64Array {
  const copy = new Float64Array(Math.ceil(length));
  copy.set(cells);
  return copy;
}
