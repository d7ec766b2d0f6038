// The one statement of the built-in rules. The machines unroll it for speed, and a test holds them
// to it. Everything else reads it.

import type { Extension } from "../core/execution.ts";

export type Dialect = "main" | "draft";

export interface Builtin {
  readonly name: string;
  /** `A` and `B` stand for any integer, and other capitals for any symbol; in an extension, but `$`. */
  readonly pattern: readonly string[];
  /** The replacement, for people. */
  readonly becomes: string;
  /** For one that only works on the top of the stack, how many symbols it leaves there. */
  readonly results?: number;
  /** If set, it exists only with this extension, and only where nothing else matches. */
  readonly extension?: Extension;
}

function row(name: string, pattern: string, becomes: string, extension?: Extension): Builtin {
  return { name, pattern: pattern.split(" "), becomes, extension };
}

function onStack(name: string, pattern: string, becomes: string): Builtin {
  return { ...row(name, pattern, becomes), results: becomes.split(/[ ,]/).indexOf("$") };
}

/** The match that starts furthest left wins, then the earlier row, and then a user's rule. */
export const BUILTINS: Readonly<Record<Dialect, readonly Builtin[]>> = {
  main: [
    row("define", "$ :", "$, with the rule up to the next ;"),
    onStack("+", "A B $ +", "A+B $"),
    onStack("-", "A B $ -", "A−B $"),
    onStack("*", "A B $ *", "A×B $"),
    onStack("sgn", "A $ sgn", "1 $, 0 $ or -1 $"),
    onStack("pop", "X $ pop", "$"),
    onStack("dup", "X $ dup", "X X $"),
    row("sink", ") $ Y sink", ") $ Y"),
    row("sink", "X $ Y sink", "$ Y sink X"),
    row("push", "$ A", "A $"),
    row("float", "$ float", "the symbol after the nearest ), then $", "float"),
    row("learn", "X $ learn W", "$, with the rule $ W -> $ X", "learn"),
    row("learn-for", "K X $ learn-for W", "$, with the rule K $ W -> $ X", "learn"),
    row("forget", "$ forget W", "$, less the rules for W", "learn"),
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
  if (symbol.length > 1) return undefined;
  if ("AB".includes(symbol)) return "integer";
  return "KWXY".includes(symbol) ? "symbol" : undefined;
}
