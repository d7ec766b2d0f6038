// The part of `@std/cli/parse-args` that the project uses, over `node:util`: long flags, all declared.
import { parseArgs as tokenise } from "node:util";

export interface ParseOptions {
  /** Flags that take a value. With `"_"`, positionals stay strings even if they look like numbers. */
  string?: readonly string[];
  boolean?: readonly string[];
  /** Flags that may be repeated, and give an array. */
  collect?: readonly string[];
}

export interface Args {
  [flag: string]: unknown;
  _: (string | number)[];
}

export function parseArgs(args: readonly string[], options: ParseOptions = {}): Args {
  const { string = [], boolean = [], collect = [] } = options;
  const parsed: Args = { _: [] };
  for (const name of [...boolean, ...collect]) parsed[name] = collect.includes(name) ? [] : false;

  const { tokens } = tokenise({ args: [...args], strict: false, tokens: true });
  let isPastFlags = false;
  for (let i = 0; i < tokens.length; i++) {
    const token = tokens[i];
    if (token.kind === "option-terminator") isPastFlags = true;
    else if (token.kind === "positional") {
      const isNumber = token.value.trim() !== "" && Number.isFinite(Number(token.value));
      const staysText = isPastFlags || string.includes("_") || !isNumber;
      parsed._.push(staysText ? token.value : Number(token.value));
    } else {
      // The real one keeps a `no-` only where there is no `=`.
      const name = token.inlineValue ? token.name.replace(/^no-/, "") : token.name;
      const isBoolean = boolean.includes(name);
      const next = tokens[i + 1];
      const takesNext = !token.inlineValue && next?.kind === "positional" &&
        (isBoolean ? /^(true|false)$/ : /^[^-]/).test(next.value);
      const text = takesNext ? next.value : token.value ?? "";
      if (takesNext) i++;
      const value = isBoolean ? text !== "false" : text;
      parsed[name] = collect.includes(name) ? [...parsed[name] as unknown[], value] : value;
    }
  }
  return parsed;
}
