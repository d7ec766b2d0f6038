import type { Range, Value } from "./instructions.ts";

interface Fact extends Range {
  readonly excluded?: ReadonlySet<number>;
}

const ANY_CELL: Fact = { min: Number.MIN_SAFE_INTEGER, max: Infinity };

/**
 * What the branches and guards on a path have shown about its variables. A value is a variable plus
 * a constant, so finding that `n 1 - 1 -` is 0 also settles `n`, and all that is made of it.
 */
export class Facts {
  readonly #facts: Fact[];

  constructor(earlier?: Facts) {
    this.#facts = earlier ? [...earlier.#facts] : [];
  }

  get variables(): number {
    return this.#facts.length;
  }

  newVariable(range: Range = ANY_CELL): number {
    return this.#facts.push(range) - 1;
  }

  rangeOf({ variable, offset, isSign }: Value): Range {
    if (variable === undefined) return { min: offset, max: offset };
    const { min, max } = this.#facts[variable];
    return isSign
      ? { min: Math.sign(min + offset), max: Math.sign(max + offset) }
      : { min: min + offset, max: max + offset };
  }

  constantOf(value: Value): number | undefined {
    if (value.variable === undefined) return value.offset;
    const { min, max } = this.rangeOf(value);
    return min === max ? min : undefined;
  }

  mayBe(value: Value, cell: number): boolean {
    const { min, max } = this.rangeOf(value);
    if (cell < min || cell > max) return false;
    return value.variable === undefined || value.isSign ||
      !this.#facts[value.variable].excluded?.has(cell - value.offset);
  }

  narrow(variable: number, { min, max }: Range): void {
    const old = this.#facts[variable];
    this.#facts[variable] = { ...old, min: Math.max(old.min, min), max: Math.min(old.max, max) };
  }

  exclude(variable: number, cells: readonly number[]): void {
    const old = this.#facts[variable];
    this.#facts[variable] = { ...old, excluded: new Set([...old.excluded ?? [], ...cells]) };
  }
}
