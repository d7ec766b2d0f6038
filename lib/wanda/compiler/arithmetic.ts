import { BIG, DUP, MINUS, PLUS, SGN, smallResult, TIMES, WORD } from "../string/cell.ts";
import type { Range, Value } from "./instructions.ts";
import type { Path } from "./path.ts";

/** A little under the safe range, so that one guard covers a run of small additions. */
const GUARDED = 2 ** 53 - 2 ** 40;

/** Above every integer's cell, and below every word's. */
export const LAST_INTEGER = WORD - 2 ** 10;
const ONE: Value = { offset: 1 };

/** Guards that the value is a plain integer. False if it is already known not to be. */
export function requireSmall(path: Path, value: Value): boolean {
  const range = path.facts.rangeOf(value);
  if (range.min >= BIG) return false;
  if (!isSafe(range)) {
    path.code.push({ op: "require", variable: value.variable!, max: GUARDED });
    path.facts.narrow(value.variable!, { min: -GUARDED, max: GUARDED });
  }
  return true;
}

/** The result of an operator on the top two symbols, or nothing if only the machine can tell. */
export function calculate(path: Path, operator: number): Value | undefined {
  const { facts } = path;
  const operands = [path.left(1), path.left(0)];
  const [left, right] = operands.map((value) => facts.rangeOf(value));
  if (path.meetsLargeIntegers && ![left, right, resultRange(operator, left, right)].every(isSafe)) {
    return exactly(path, operator, operands, LAST_INTEGER);
  }
  if (!operands.every((value) => requireSmall(path, value))) return undefined;
  const [a, b] = operands.map((value) => facts.constantOf(value));
  if (a !== undefined && b !== undefined) {
    const offset = smallResult(operator, a, b);
    return Number.isNaN(offset) ? undefined : { offset };
  }
  const range = resultRange(operator, facts.rangeOf(operands[0]), facts.rangeOf(operands[1]));
  if (operator !== TIMES && b !== undefined && !operands[0].isSign && isSafe(range)) {
    const offset = smallResult(operator, operands[0].offset, b);
    if (Math.abs(offset) <= GUARDED - 2 ** 52) return { variable: operands[0].variable, offset };
  }
  const variable = facts.newVariable(isSafe(range) ? range : undefined);
  path.code.push({ op: "calculate", variable, operator, operands });
  requireSmall(path, { variable, offset: 0 });
  return { variable, offset: 0 };
}

/** The sign of the top symbol. It stays a formula, since a branch on it can test the integer. */
export function sign(path: Path): Value | undefined {
  const value = path.meetsLargeIntegers && !isSafe(path.facts.rangeOf(path.left(0)))
    ? exactly(path, SGN, [path.left(0), ONE], Number.MAX_SAFE_INTEGER)
    : path.left(0);
  if (!requireSmall(path, value)) return undefined;
  return value.variable === undefined
    ? { offset: Math.sign(value.offset) }
    : { ...value, isSign: true };
}

/** Guards that the value is an integer, so that it can be pushed. */
export function requireInteger(path: Path, value: Value): boolean {
  if (!path.meetsLargeIntegers) return requireSmall(path, value);
  const { min, max } = path.facts.rangeOf(value);
  if (min < WORD && max >= WORD) {
    path.code.push({ op: "require", variable: value.variable!, max: LAST_INTEGER });
    path.facts.narrow(value.variable!, { min: -Infinity, max: LAST_INTEGER });
  }
  return min < WORD;
}

/** Lets a value be compared with large integers as cells are. False if only the machine can tell. */
export function makeComparable(path: Path, value: Value): boolean {
  if (!path.meetsLargeIntegers || path.rightCells.includes(value)) return requireSmall(path, value);
  const same = exactly(path, DUP, [value, ONE], LAST_INTEGER);
  path.pushed = path.pushed.map((each) => each === value ? same : each);
  path.leftCells = path.leftCells.map((each) => each === value ? same : each);
  return true;
}

function exactly(path: Path, operator: number, operands: Value[], max: number): Value {
  const variable = path.facts.newVariable({ min: Number.MIN_SAFE_INTEGER, max });
  path.code.push({ op: "calculate", variable, operator, operands, mayBeLarge: true });
  return { variable, offset: 0, isCanonical: true };
}

function resultRange(operator: number, a: Range, b: Range): Range {
  if (operator === PLUS) return { min: a.min + b.min, max: a.max + b.max };
  if (operator === MINUS) return { min: a.min - b.max, max: a.max - b.min };
  const corners = [a.min * b.min, a.min * b.max, a.max * b.min, a.max * b.max];
  return { min: Math.min(...corners), max: Math.max(...corners) };
}

function isSafe({ min, max }: Range): boolean {
  return min >= Number.MIN_SAFE_INTEGER && max <= Number.MAX_SAFE_INTEGER;
}
