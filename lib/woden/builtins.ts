import type { Settings } from "../core/execution.ts";
import { counted } from "../core/wording.ts";
import type { TypeName } from "./syntax/parser.ts";
import { areEqual } from "./values/equality.ts";
import {
  canExtend,
  drop,
  elementsOf,
  extended,
  join,
  lookUpIn,
  MANY,
  type Memory,
  SHORT,
  take,
} from "./values/lists.ts";
import { OVERHEAD } from "./values/live_size.ts";
import { List, type Value } from "./values/values.ts";

/** What a built-in may ask of the machine. */
export interface Host extends Memory {
  readonly stack: { at(depth: number): Value; push(value: Value): void; drop(count: number): void };
  /** Reports work beyond one step's worth, so that the machine still pauses regularly. */
  spend(work: number): void;
  write(text: string): void;
  /** Makes all that is within reach into one array. */
  pack(): void;
  /** The same, and then goes back to the floor before the `[`. */
  closeList(): void;
  halt(): void;
}

/** A quick function with no effect. */
export interface Primitive {
  run(a: never, b: never, c: never): unknown;
  /** The same as an expression, which saves compiled code a call. */
  inline?(a: string, b: string, c: string): string;
  /** Likewise for the common case alone: its condition, and the result. */
  shortcut?(a: string, b: string, c: string): [string, string];
  gives?: TypeName;
}

/** Returns a value or a list of values to push. */
export type Native = (host: Host, a: never, b: never) => Value | readonly Value[];

/** A built-in's refusal of a value of the right type. The machine adds the place. */
export class BadArgument extends Error {}

/**
 * Its operands come in the order pushed, already checked against its parameters. One with neither
 * `quick` nor `native` runs functions, and is in `loops.ts`.
 */
export interface Builtin {
  /** As a definition would have them: the first is the top of the stack. */
  parameters: readonly string[];
  meaning: string;
  /** Gives the result if there is no `when`, or that holds. */
  quick?: Primitive;
  when?: Primitive;
  /** How many values `quick` makes, which count towards the size limit. */
  makes?: number;
  native?: Native;
}

const NOTHING: readonly Value[] = [];

function builtin(parameters: string, meaning: string, how: Partial<Builtin> = {}): Builtin {
  return { parameters: parameters.split(" ").filter(Boolean), meaning, ...how };
}

function binary(
  meaning: string,
  run: (a: number, b: number) => number,
  inline: Primitive["inline"],
): Builtin {
  return builtin("b# a#", meaning, { quick: { run, inline, gives: "number" } });
}

export const IS_FLAT: Primitive = {
  run: (list: List) => list.skipped === 0,
  inline: (list) => `${list}.skipped === 0`,
};

export const FLAT_ELEMENT: Primitive = {
  run: (list: List, index: number) => list.items[list.start + index],
  inline: (list, index) => `${list}.items[${list}.start + ${index}]`,
};

export const LENGTH: Primitive = {
  run: (list: List) => list.length,
  inline: (list) => `${list}.length`,
  gives: "number",
};

/** `bounds` gives where the slice starts and ends, for a count that is not negative. */
function slicing(
  meaning: string,
  run: typeof take,
  bounds: (list: string, count: string) => [from: string, to: string],
): Builtin {
  const shortcut = (list: string, n: string): [string, string] => {
    const [from, to] = bounds(list, n);
    const isWithin = `(${n} | 0) === ${n} && ${n} >= 0 && ${n} <= ${list}.length`;
    const isView = `(${list}.items.length <= ${MANY} || ${to} - ${from} > ${SHORT})`;
    return [
      `${list}.skipped === 0 && ${isWithin} && ${isView}`,
      `new List(${list}.items, ${list}.start + ${from}, ${to} - ${from})`,
    ];
  };
  return builtin("n# array[]", meaning, {
    quick: { run, shortcut, gives: "array" },
    makes: 2 * OVERHEAD,
  });
}

function sequence(host: Host, first: number, count: number, step: number): List {
  host.allocate(count > 0 ? count : 0);
  const items: number[] = [];
  for (let i = 0; i < count; i++) items.push(first + i * step);
  return new List(items);
}

function hasIndex(list: List, index: number): boolean {
  return (index | 0) === index && index >= 0 && index < list.length;
}

function elem(host: Host, list: List, index: number): Value {
  if (hasIndex(list, index)) return lookUpIn(host, list, index);
  const array = `an array of ${counted(list.length, "element")}`;
  throw new BadArgument(`\`elem\` has no element ${index} in ${array}; indices start at 0`);
}

function putc(host: Host, code: number): readonly Value[] {
  if (!(code >= 0 && code < 0x110000)) throw new BadArgument(`\`putc\` has no character ${code}`);
  host.write(String.fromCodePoint(Math.trunc(code)));
  return NOTHING;
}

function copyOf(host: Host, list: List): Value[] {
  host.allocate(list.length);
  return elementsOf(list);
}

const BASIC: Record<string, Builtin> = {
  "+": binary("a + b", (a, b) => a + b, (a, b) => `${a} + ${b}`),
  "-": binary("a − b", (a, b) => a - b, (a, b) => `${a} - ${b}`),
  "*": binary("a × b", (a, b) => a * b, (a, b) => `${a} * ${b}`),
  "/": binary("a ÷ b", (a, b) => a / b, (a, b) => `${a} / ${b}`),
  "%": binary("the remainder of a ÷ b", (a, b) => a % b, remainder),
  "^": binary("a to the power b", (a, b) => a ** b, undefined),
  ">": binary("1 if a > b, else 0", (a, b) => a > b ? 1 : 0, (a, b) => `${a} > ${b} ? 1 : 0`),
  "=": builtin("y x", "1 if they are equal, else 0", {
    when: {
      run: (x: Value, y: Value) => typeof x === "number" || typeof y === "number",
      inline: (x, y) => `typeof ${x} === "number" || typeof ${y} === "number"`,
    },
    quick: {
      run: (x: Value, y: Value) => x === y ? 1 : 0,
      inline: (x, y) => `${x} === ${y} ? 1 : 0`,
      gives: "number",
    },
    native: (host: Host, x: Value, y: Value) => +areEqual(x, y, (work) => host.spend(work)),
  }),
  apply: builtin("x", "runs a function, and leaves any other value"),
  putc: builtin("n#", "writes a character", { native: putc }),
  join: builtin("y x", "one array of both; any other value counts as an array of one", {
    when: {
      run: canExtend,
      shortcut: (x, y) => [
        `typeof ${y} === "number" && typeof ${x} === "object" && ` +
        `${x}.start + ${x}.length === ${x}.items?.length`,
        "true",
      ],
    },
    quick: {
      run: extended,
      inline: (x, y) =>
        `(${x}.items[${x}.start + ${x}.length] = ${y}, new List(${x}.items, ${x}.start, ${x}.length + 1, ${x}.rest))`,
      gives: "array",
    },
    makes: OVERHEAD + 1,
    native: join,
  }),
  elem: builtin("n# array[]", "element n, counted from 0", {
    when: {
      run: (list: List, index: number) => index >= list.skipped && hasIndex(list, index),
      inline: (list, i) =>
        `(${i} | 0) === ${i} && ${i} >= ${list}.skipped && ${i} < ${list}.length`,
    },
    quick: FLAT_ELEMENT,
    native: elem,
  }),
};

/** Once `%` has met one large number, the host does all by a slow call, unless it is shown integers. */
function remainder(a: string, b: string): string {
  const isCount = (x: string): string => `(${x} | 0) === ${x} && ${x} > 0`;
  return `${isCount(a)} && ${isCount(b)} ? (${a} | 0) % (${b} | 0) : ${a} % ${b}`;
}

const EXTRA: Record<string, Builtin> = {
  "<": binary("1 if a < b, else 0", (a, b) => a < b ? 1 : 0, (a, b) => `${a} < ${b} ? 1 : 0`),
  neg: builtin("a#", "−a", { quick: { run: (a: number) => -a } }),
  abs: builtin("a#", "a without its sign", { quick: { run: (a: number) => Math.abs(a) } }),
  length: builtin("array[]", "how many elements it has", { quick: LENGTH }),
  reverse: builtin("array[]", "its elements in reverse", {
    native: (host: Host, list: List) => new List(copyOf(host, list).reverse()),
  }),
  unpack: builtin("array[]", "pushes its elements", { native: copyOf }),
  pack: builtin("", "makes the stack into an array", {
    native: (host: Host) => (host.pack(), NOTHING),
  }),
  take: slicing("the first n elements, or the last if n is negative", take, (_, n) => ["0", n]),
  drop: slicing("all but those", drop, (list, n) => [n, `${list}.length`]),
  range: builtin("b# a#", "from a to b, both included", {
    native: (host: Host, a: number, b: number) =>
      sequence(host, a, Math.floor(Math.abs(b - a)) + 1, b < a ? -1 : 1),
  }),
  iota: builtin("n#", "from 0 up to n, which is left out", {
    native: (host: Host, n: number) => sequence(host, 0, Math.ceil(Math.abs(n)), n < 0 ? -1 : 1),
  }),
  fmap: builtin("f() array[]", "all that f leaves of each element"),
  filter: builtin("f() array[]", "the elements for which f is not 0"),
  fold: builtin("f() array[]", "combines the elements by f"),
  foldr: builtin("f() array[]", "the same, from the end"),
  scan: builtin("f() array[]", "each running value of a fold"),
  scanr: builtin("f() array[]", "the same, from the end"),
  repeat: builtin("n# x", "pushes x and applies it, n times"),
};

export function builtinsFor({ builtins = "all" }: Settings): Map<string, Builtin> {
  const chosen = builtins === "none" ? {} : builtins === "basic" ? BASIC : { ...BASIC, ...EXTRA };
  return new Map(Object.entries(chosen));
}
