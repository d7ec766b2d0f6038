import { cyan, dim, green, red } from "@std/fmt/colors";
import type { SourceLocation } from "../../core/source.ts";
import type { PlacedStep } from "../../core/stepping.ts";
import { abridged, printable } from "../../core/wording.ts";

export const STEPS_SHOWN = 100;
/** Symbols asked for on each side of a redex, and the characters of them that are shown. */
export const CONTEXT = 12;
const CONTEXT_WIDTH = 24;
const REDEX_WIDTH = 64;

/** `  7  rule, line 2   3 [$ fact ⇒ $ dup 1 - fact *] *`. Colour only adds to the brackets. */
export function stepLine(step: PlacedStep, namesFiles = false): string {
  const { number, rule, redex, replacement, site } = step;
  const lineOf = ({ file, line }: SourceLocation): string =>
    `${namesFiles ? `${file}:` : "line "}${line}`;
  const name = rule.kind === "built-in"
    ? `built-in ${rule.name}`
    : rule.location
    ? `rule, ${lineOf(rule.location)}`
    : "learned rule";
  const place = site ? dim(printable(`at ${lineOf(site)}`).padEnd(11) + " ") : "";
  const left = nearest(step.left.toReversed(), step.omittedLeft).reverse();
  const right = nearest(step.right, step.omittedRight);
  const [from, to] = [redex, replacement].map((side) =>
    printable(abridged(side, REDEX_WIDTH).join(" "))
  );
  const rewrite = `${dim("[")}${red(from)} ${dim("⇒")}${to && " "}${green(to)}${dim("]")}`;
  const label = printable(name).padEnd(15);
  return `${String(number).padStart(4)}  ${place}${
    rule.kind === "user" ? cyan(label) : dim(label)
  }  ` +
    `${[...left, rewrite, ...right].join(" ")}\n`;
}

/** As many of the symbols as fit, and an ellipsis if there are more. */
function nearest(symbols: string[], omitted: number): string[] {
  let width = 0;
  const shown = symbols.map(printable)
    .filter((symbol) => (width += symbol.length + 1) <= CONTEXT_WIDTH + 1);
  return omitted > 0 || shown.length < symbols.length ? [...shown, "…"] : shown;
}
