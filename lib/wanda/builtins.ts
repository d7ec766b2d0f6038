// The one statement of the built-in rules. The machines unroll it for speed, and a test holds them
// to it. Everything else reads it.

export type Dialect = "main" | "draft";

export interface Builtin {
  readonly name: string;
  /** `A` and `B` stand for any integer, and `X` and `Y` for any symbol. */
  readonly pattern: readonly string[];
  /** The replacement, for people. */
  readonly becomes: string;
  /** If set, it exists only with this extension, and only where nothing else matches. */
  readonly extension?: "float";
}

function row(name: string, pattern: string, becomes: string, extension?: "float"): Builtin {
  return { name, pattern: pattern.split(" "), becomes, extension };
}

/** The match that starts furthest left wins, then the earlier row, and then a user's rule. */
export const BUILTINS: Readonly<Record<Dialect, readonly Builtin[]>> = {
  main: [
    row("define", "$ :", "$, with the rule up to the next ;"),
    row("+", "A B $ +", "A+B $"),
    row("-", "A B $ -", "A−B $"),
    row("*", "A B $ *", "A×B $"),
    row("sgn", "A $ sgn", "1 $, 0 $ or -1 $"),
    row("pop", "X $ pop", "$"),
    row("dup", "X $ dup", "X X $"),
    row("sink", ") $ Y sink", ") $ Y"),
    row("sink", "X $ Y sink", "$ Y sink X"),
    row("push", "$ A", "A $"),
    row("float", "$ float", "the symbol after the nearest ), then $", "float"),
  ],
  draft: [
    row("define", ":", "nothing, with the rule up to the next ;"),
    row("+", "A B +", "A+B"),
    row("-", "A B -", "A−B"),
    row("*", "A B *", "A×B"),
    row("dup", "X dup", "X X"),
    row("swap", "X Y swap", "Y X"),
  ],
};

/** What a symbol of a built-in's pattern stands for, if not for itself. */
export function operandKind(symbol: string): "integer" | "symbol" | undefined {
  return /^[AB]$/.test(symbol) ? "integer" : /^[XY]$/.test(symbol) ? "symbol" : undefined;
}
