// The part of `@std/cli/parse-args` that the project uses, over `node:util`.
import { parseArgs as tokenise } from "node:util";

export interface ParseOptions {
  /** Flags that take a value. With `"_"`, positionals stay strings even if they look like numbers. */
  string?: readonly string[];
  boolean?: readonly string[];
  /** Flags that may be repeated, and give an array. */
  collect?: readonly string[];
  /** Each flag's other name. Both are set. */
  alias?: Record<string, string>;
  /** Called for an undeclared flag, and without `key` for a positional. `false` drops it. */
  unknown?: (arg: string, key?: string, value?: unknown) => unknown;
}

export interface Args {
  [flag: string]: unknown;
  _: (string | number)[];
}

export function parseArgs(args: readonly string[], options: ParseOptions = {}): Args {
  const { string = [], boolean = [], collect = [], alias = {}, unknown } = options;
  const namesOf = (key: string): string[] =>
    Object.entries(alias).find((pair) => pair.includes(key)) ?? [key];
  const isIn = (list: readonly string[], key: string): boolean =>
    namesOf(key).some((name) => list.includes(name));
  const parsed: Args = { _: [] };
  for (const name of [...boolean, ...collect].flatMap(namesOf)) {
    parsed[name] = isIn(collect, name) ? [] : false;
  }

  // `-j=2` is `--j=2` to the real one, and four flags to the tokeniser.
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  const spelled = args.map((arg, i) => i < end ? arg.replace(/^-[a-z]=/i, "-$&") : arg);
  const { tokens } = tokenise({ args: spelled, strict: false, tokens: true });
  let isPastFlags = false;
  for (let i = 0; i < tokens.length; i++) {
    const token = tokens[i];
    if (token.kind === "option-terminator") isPastFlags = true;
    else if (token.kind === "positional") {
      if (!isPastFlags && unknown?.(token.value) === false) continue;
      const isNumber = !isPastFlags && !string.includes("_") && /^-?\d+(\.\d+)?$/.test(token.value);
      parsed._.push(isNumber ? Number(token.value) : token.value);
    } else {
      const { name } = token;
      const next = tokens[i + 1];
      let value: string | boolean = token.value ?? (isIn(string, name) ? "" : true);
      const takesNext = token.value === undefined && next?.kind === "positional" &&
        (isIn(boolean, name) ? /^(true|false)$/.test(next.value) : next.value !== "-");
      if (takesNext) {
        value = next.value;
        i++;
      }
      if (isIn(boolean, name)) value = value !== "false";
      const isDeclared = isIn(string, name) || isIn(boolean, name);
      if (!isDeclared && unknown?.(args[token.index], name, value) === false) continue;
      const stored = isIn(collect, name) ? [...parsed[name] as unknown[], value] : value;
      for (const each of namesOf(name)) parsed[each] = stored;
    }
  }
  return parsed;
}
