import { LimitReached, LIMITS } from "../../core/limits.ts";
import { counted } from "../../core/wording.ts";
import type { Definition } from "../syntax/definition.ts";
import { ARROW, SEMICOLON } from "./cell.ts";
import type { Symbols } from "./symbols.ts";
import type { Tape } from "./tape.ts";

/** What a learned rule counts as. Its other symbols are the same in all, and millions are a fair use. */
export const LEARNED_SYMBOLS = 2;

/** The index just past the definition whose `:` is at `index` on the tape's right stack. */
export function definitionEnd({ cells, end }: Tape, index: number): number {
  while (index < end && cells[index] !== SEMICOLON) index++;
  return Math.min(index + 1, end);
}

export function readDefinition(tape: Tape, index: number, symbols: Symbols): Definition {
  const end = definitionEnd(tape, index);
  refuseRuleSymbols(end - index);
  const pattern: number[] = [];
  const replacement: number[] = [];
  let side = pattern;
  for (let i = index + 1; i < end; i++) {
    const cell = tape.cells[i];
    if (cell === ARROW) side = replacement;
    else if (cell !== SEMICOLON) side.push(symbols.lasting(cell));
  }
  const place = symbols.placeOf(tape.cells[index]);
  // A slice drops the room that `push` reserved, which adds up over many rules.
  return {
    pattern: pattern.slice(),
    replacement: replacement.slice(),
    hasArrow: side === replacement,
    place,
  };
}

export function refuseRuleSymbols(count: number): void {
  if (count > LIMITS.ruleSymbols) {
    throw new LimitReached(`the rules hold more than ${counted(LIMITS.ruleSymbols, "symbol")}`);
  }
}

export function symbolCount(definition: Definition | undefined): number {
  if (definition?.isLearned) return LEARNED_SYMBOLS;
  return definition ? definition.pattern.length + definition.replacement.length : 0;
}
