// What `learn`, `learn-for` and `forget` mean, when one of them follows the active `$`.
import { EDGE, FORGET, LEARN, MARKER } from "../string/cell.ts";
import type { Symbols } from "../string/symbols.ts";
import type { Tape } from "../string/tape.ts";
import type { Definition } from "../syntax/definition.ts";

/** How many symbols it takes from left of the `$`. */
export function operandCount({ cells, right }: Tape): number {
  return cells[right + 1] === FORGET ? 0 : cells[right + 1] === LEARN ? 1 : 2;
}

export function hasOperands(tape: Tape): boolean {
  const { cells, left, right } = tape;
  const isOperand = (cell: number): boolean => cell !== EDGE && cell !== MARKER;
  const count = operandCount(tape);
  return isOperand(cells[right + 2]) && (count < 1 || isOperand(cells[left - 1])) &&
    (count < 2 || isOperand(cells[left - 2]));
}

/** The rule that it adds, unless it is `forget`. */
export function learnedRule(tape: Tape, symbols: Symbols): Definition | undefined {
  const { cells, left, right } = tape;
  const count = operandCount(tape);
  if (count === 0) return undefined;
  const name = symbols.lasting(cells[right + 2]);
  const pattern = count === 2 ? [symbols.lasting(cells[left - 2]), MARKER, name] : [MARKER, name];
  const replacement = [MARKER, cells[left - 1]];
  return { pattern, replacement, hasArrow: true, place: undefined, isLearned: true };
}
