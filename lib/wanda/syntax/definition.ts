import type { Place } from "../../core/source.ts";

/** A `: ... ;` form, in cells or, outside any one machine, in spellings. */
export interface Definition<Symbol = number> {
  readonly pattern: readonly Symbol[];
  readonly replacement: readonly Symbol[];
  readonly hasArrow: boolean;
  readonly place: Place | undefined;
  /** Whether `learn` or `learn-for` made it. */
  readonly isLearned?: boolean;
}

export function mapDefinition<From, To>(
  { pattern, replacement, hasArrow, place, isLearned }: Definition<From>,
  convert: (symbol: From) => To,
): Definition<To> {
  const side = (symbols: readonly From[]): To[] => symbols.map((symbol) => convert(symbol));
  return { pattern: side(pattern), replacement: side(replacement), hasArrow, place, isLearned };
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
