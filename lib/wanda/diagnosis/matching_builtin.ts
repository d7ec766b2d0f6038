import { type Builtin, BUILTINS, type Dialect, operandKind } from "../builtins.ts";
import { isInteger } from "../syntax/tokens.ts";

/** The built-in that matches at the start of the symbols, and so beats any rule that does. */
export function matchingBuiltin(symbols: readonly string[], dialect: Dialect): Builtin | undefined {
  const fits = (wanted: string, i: number): boolean => {
    const kind = operandKind(wanted);
    return kind === "symbol" ||
      (kind === "integer" ? isInteger(symbols[i]) : symbols[i] === wanted);
  };
  return BUILTINS[dialect].find(({ pattern, extension }) =>
    !extension && pattern.length <= symbols.length && pattern.every(fits)
  );
}
