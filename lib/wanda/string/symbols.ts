import { LIMITS } from "../../core/limits.ts";
import type { Place, Source } from "../../core/source.ts";
import { grouped } from "../../core/wording.ts";
import { isInteger } from "../syntax/tokens.ts";
import { beyondTheHost, BigIntegers, bytesOf, integerTooLarge } from "./big_integers.ts";
import { BIG, cellAt, COLON, FIXED_WORDS, indexIn, ODD, WORD } from "./cell.ts";
import type { Tape } from "./tape.ts";

const FIXED_CELLS = new Map(FIXED_WORDS.map((word, index) => [word, cellAt(WORD, index)]));
const LARGEST_SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const DIGITS_PER_BIT = Math.log10(2);
const MOST_DIGITS_IN_BRIEF = 10_000;

/** Translates between spellings and cells. */
export class Symbols {
  readonly bigs: BigIntegers;
  readonly #cells = new Map<string, number>();
  readonly #words = [...FIXED_WORDS];
  readonly #odd: { spelling: string; value: bigint }[] = [];
  // Entry 0 is the `:` that has no place, and stands for all of them in patterns.
  readonly #colonSources: (Source | undefined)[] = [undefined];
  readonly #colonOffsets: number[] = [0];

  constructor(tape: Tape) {
    this.bigs = new BigIntegers(tape);
  }

  intern(spelling: string, source?: Source, offset = 0): number {
    if (spelling === ":") {
      this.#colonOffsets.push(offset);
      return cellAt(COLON, this.#colonSources.push(source) - 1);
    }
    const integer = isInteger(spelling);
    if (integer) {
      const value = Number(spelling);
      if (Number.isSafeInteger(value) && String(value) === spelling) return value;
    }
    let cell = FIXED_CELLS.get(spelling) ?? this.#cells.get(spelling);
    if (cell === undefined) {
      cell = integer ? this.#newInteger(spelling) : this.newWord(spelling);
      this.#cells.set(spelling, cell);
    }
    return cell;
  }

  /** A word's cell that no other has, whatever its spelling. */
  newWord(spelling: string): number {
    return cellAt(WORD, this.#words.push(spelling) - 1);
  }

  #newInteger(spelling: string): number {
    if (spelling.length > 2 + LIMITS.integerBits * DIGITS_PER_BIT) throw integerTooLarge();
    let value: bigint;
    try {
      value = BigInt(spelling);
    } catch {
      throw beyondTheHost();
    }
    bytesOf(value);
    if (/^-?[1-9]/.test(spelling)) return this.bigs.pin(value);
    return cellAt(ODD, this.#odd.push({ spelling, value }) - 1);
  }

  spell(cell: number): string {
    if (cell < BIG) return String(cell);
    if (cell < ODD) return String(this.bigs.valueOf(cell));
    if (cell < WORD) return this.#odd[indexIn(ODD, cell)].spelling;
    return cell < COLON ? this.#words[indexIn(WORD, cell)] : ":";
  }

  /** Like `spell`, but quick however large an integer is. */
  spellBriefly(cell: number): string {
    if (cell >= BIG && cell < ODD) {
      const digits = Math.round(this.bigs.valueOf(cell).toString(16).length * 4 * DIGITS_PER_BIT);
      if (digits > MOST_DIGITS_IN_BRIEF) return `‹about ${grouped(digits)} digits›`;
    }
    return this.spell(cell);
  }

  /** The cell that patterns use for this one's spelling. Only needed where `hasAliases`. */
  canonical(cell: number): number {
    return cell >= COLON ? COLON : cell >= BIG && cell < ODD ? this.bigs.canonical(cell) : cell;
  }

  /** A cell of the same spelling that stays valid off the tape. */
  lasting(cell: number): number {
    return cell >= BIG && cell < ODD ? this.bigs.pin(this.bigs.valueOf(cell)) : cell;
  }

  placeOf(colon: number): Place | undefined {
    const index = indexIn(COLON, colon);
    const source = this.#colonSources[index];
    return source && { source, offset: this.#colonOffsets[index], length: 1 };
  }

  valueOf(integer: number): bigint {
    // The host converts a 32-bit integer in line, and a double by a slow call.
    if (integer < BIG) return (integer | 0) === integer ? BigInt(integer | 0) : BigInt(integer);
    return integer < ODD ? this.bigs.valueOf(integer) : this.#odd[indexIn(ODD, integer)].value;
  }

  cellOf(value: bigint): number {
    return value <= LARGEST_SAFE && value >= -LARGEST_SAFE ? Number(value) : this.bigs.store(value);
  }
}
