// The part of `@std/cli/parse-args` that the project uses: long flags, all declared. It does without
// `node:util`, since loading that takes a third as long as starting Deno.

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

  for (let i = 0; i < args.length; i++) {
    if (args[i] === "--") return { ...parsed, _: [...parsed._, ...args.slice(i + 1)] };
    const [, typed, inline] = /^--([^=]+)(?:=(.*))?$/s.exec(args[i]) ?? [];
    if (typed === undefined) {
      const isNumber = args[i].trim() !== "" && Number.isFinite(Number(args[i]));
      parsed._.push(isNumber && !string.includes("_") ? Number(args[i]) : args[i]);
      continue;
    }
    // The real one keeps a `no-` only where there is no `=`.
    const name = inline === undefined ? typed : typed.replace(/^no-/, "");
    const isBoolean = boolean.includes(name);
    const takesNext = (isBoolean ? /^(true|false)$/ : /^[^-]/).test(args[i + 1] ?? "");
    const text = inline ?? (takesNext ? args[++i] : "");
    const value = isBoolean ? text !== "false" : text;
    parsed[name] = collect.includes(name) ? [...parsed[name] as unknown[], value] : value;
  }
  return parsed;
}
