import type { Settings } from "../../core/execution.ts";
import { counted } from "../../core/wording.ts";
import { areEqual, List, type Value } from "./values.ts";

/** What a built-in may ask of the machine. */
export interface Host {
  /** Announces an array of this length, before it is made. Throws if there is no room for it. */
  allocate(length: number): void;
  /** Reports work beyond one step's worth, so that the machine still pauses regularly. */
  spend(work: number): void;
  write(text: string): void;
  /** Removes and returns all that the current stack holds. */
  takeAll(): Value[];
}

/**
 * A built-in that runs no Woden code. It gets its operands from the top of the stack down, already
 * checked against its signature, and returns a value or a list of values to push.
 */
export type Native = (host: Host, first: never, second: never) => Value | readonly Value[];

/** A built-in's refusal of a value of the right type. The machine adds the place. */
export class BadArgument extends Error {}

/** The built-ins that run functions. Their code is in `routines.ts`. */
export type Routine = "apply" | "fmap" | "filter" | "fold" | "foldr" | "scan" | "scanr" | "repeat";

export interface Builtin {
  /** As a definition would have them: the first is the top of the stack. */
  parameters: readonly string[];
  native?: Native;
}

const NOTHING: readonly Value[] = [];

function builtin(parameters: string, native?: Native): Builtin {
  return { parameters: parameters.split(" ").filter(Boolean), native };
}

function binary(operate: (a: number, b: number) => number): Builtin {
  return builtin("b# a#", (_: Host, b: number, a: number) => operate(a, b));
}

function sequence(host: Host, first: number, count: number, step: number): List {
  host.allocate(count > 0 ? count : 0);
  const items: number[] = [];
  for (let i = 0; i < count; i++) items.push(first + i * step);
  return new List(items);
}

function slice(host: Host, { items }: List, from: number, to?: number): List {
  const part = items.slice(from, to);
  host.allocate(part.length);
  return new List(part);
}

function join(host: Host, y: Value, x: Value): List {
  const [left, right] = [x, y].map((value) => value instanceof List ? value.items : [value]);
  host.allocate(left.length + right.length);
  return new List(left.concat(right));
}

function elem(_: Host, index: number, { items }: List): Value {
  if (Number.isInteger(index) && index >= 0 && index < items.length) return items[index];
  const array = `an array of ${counted(items.length, "element")}`;
  throw new BadArgument(`\`elem\` has no element ${index} in ${array}; indices start at 0`);
}

function putc(host: Host, code: number): readonly Value[] {
  if (!(code >= 0 && code < 0x110000)) throw new BadArgument(`\`putc\` has no character ${code}`);
  host.write(String.fromCodePoint(Math.trunc(code)));
  return NOTHING;
}

const BASIC: Record<string, Builtin> = {
  "+": binary((a, b) => a + b),
  "-": binary((a, b) => a - b),
  "*": binary((a, b) => a * b),
  "/": binary((a, b) => a / b),
  "%": binary((a, b) => a % b),
  "^": binary((a, b) => a ** b),
  ">": binary((a, b) => a > b ? 1 : 0),
  "=": builtin("y x", (host: Host, y: Value, x: Value) => +areEqual(x, y, (n) => host.spend(n))),
  apply: builtin("x"),
  putc: builtin("n#", putc),
  join: builtin("y x", join),
  elem: builtin("n# array[]", elem),
};

const EXTRA: Record<string, Builtin> = {
  "<": binary((a, b) => a < b ? 1 : 0),
  neg: builtin("a#", (_: Host, a: number) => -a),
  abs: builtin("a#", (_: Host, a: number) => Math.abs(a)),
  length: builtin("array[]", (_: Host, list: List) => list.items.length),
  reverse: builtin("array[]", (host: Host, { items }: List) => {
    host.allocate(items.length);
    return new List(items.toReversed());
  }),
  unpack: builtin("array[]", (host: Host, { items }: List) => {
    host.allocate(items.length);
    return items;
  }),
  pack: builtin("", (host: Host) => new List(host.takeAll())),
  take: builtin(
    "n# array[]",
    (host: Host, n: number, list: List) => n < 0 ? slice(host, list, n) : slice(host, list, 0, n),
  ),
  drop: builtin(
    "n# array[]",
    (host: Host, n: number, list: List) => n < 0 ? slice(host, list, 0, n) : slice(host, list, n),
  ),
  range: builtin(
    "b# a#",
    (host: Host, b: number, a: number) =>
      sequence(host, a, Math.floor(Math.abs(b - a)) + 1, b < a ? -1 : 1),
  ),
  iota: builtin(
    "n#",
    (host: Host, n: number) => sequence(host, 0, Math.ceil(Math.abs(n)), n < 0 ? -1 : 1),
  ),
  fmap: builtin("f() array[]"),
  filter: builtin("f() array[]"),
  fold: builtin("f() array[]"),
  foldr: builtin("f() array[]"),
  scan: builtin("f() array[]"),
  scanr: builtin("f() array[]"),
  repeat: builtin("n# x"),
};

export function builtinsFor({ builtins = "all" }: Settings): Map<string, Builtin> {
  const chosen = builtins === "none" ? {} : builtins === "basic" ? BASIC : { ...BASIC, ...EXTRA };
  return new Map(Object.entries(chosen));
}
