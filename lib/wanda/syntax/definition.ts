import { LimitReached, LIMITS } from "../../core/limits.ts";
import type { Place } from "../../core/source.ts";
import { counted } from "../../core/wording.ts";
import { ARROW, SEMICOLON } from "../string/cell.ts";
import type { Symbols } from "../string/symbols.ts";
import type { Tape } from "../string/tape.ts";

/** A `: ... ;` form, in cells or, outside any one machine, in spellings. */
export interface Definition<Symbol = number> {
  readonly pattern: readonly Symbol[];
  readonly replacement: readonly Symbol[];
  readonly hasArrow: boolean;
  readonly place: Place | undefined;
}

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
  return definition ? definition.pattern.length + definition.replacement.length : 0;
}

export function mapDefinition<From, To>(
  { pattern, replacement, hasArrow, place }: Definition<From>,
  convert: (symbol: From) => To,
): Definition<To> {
  const side = (symbols: readonly From[]): To[] => symbols.map((symbol) => convert(symbol));
  return { pattern: side(pattern), replacement: side(replacement), hasArrow, place };
}

/** `pattern -> replacement`. */
export function ruleText({ pattern, replacement }: Definition<string>): string {
  return [...pattern, "->", ...replacement].join(" ");
}

/** The restriction of the main dialect that the definition breaks, if it breaks one. */
export function brokenRestriction<Symbol>(
  { pattern, replacement, hasArrow }: Definition<Symbol>,
  marker: Symbol,
): string | undefined {
  if (!hasArrow) return "it has no `->` between its pattern and its replacement";
  for (const [name, side] of [["pattern", pattern], ["replacement", replacement]] as const) {
    const markers = side.filter((symbol) => symbol === marker).length;
    if (markers !== 1) return `its ${name} needs exactly one \`$\` and has ${markers || "none"}`;
  }
  return replacement[0] === marker ? undefined : "its replacement must start with the `$`";
}
