// What `learn`, `learn-for` and `forget` need, when one of them follows the active `$`.
import { EDGE, FORGET, LEARN, MARKER } from "../string/cell.ts";
import type { Tape } from "../string/tape.ts";

/** How many symbols it takes from left of the `$`. */
export function operandCount({ cells, right }: Tape): number {
  return cells[right + 1] === FORGET ? 0 : cells[right + 1] === LEARN ? 1 : 2;
}

export function hasOperands(tape: Tape): boolean {
  const { cells, left, right } = tape;
  const count = operandCount(tape);
  return isOperand(cells[right + 2]) && (count < 1 || isOperand(cells[left - 1])) &&
    (count < 2 || isOperand(cells[left - 2]));
}

function isOperand(cell: number): boolean {
  return cell !== EDGE && cell !== MARKER;
}
