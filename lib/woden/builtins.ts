import type { Settings } from "../core/execution.ts";
import { counted } from "../core/wording.ts";
import type { TypeName } from "./syntax/parser.ts";
import { areEqual, isShortText } from "./values/equality.ts";
import {
  areTiny,
  canExtend,
  canPrepend,
  drop,
  elementAt,
  elementsOf,
  extended,
  join,
  joinedTiny,
  lookUpIn,
  MANY,
  type Memory,
  prepended,
  SHORT,
  take,
  TINY,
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
  /** An array that it gives is a new object. If it is `inline`, what it gives holds on to no array that it was given. */
  gives?: TypeName;
}

export interface QuickCase extends Primitive {
  /** Without this, it always applies. */
  when?: Primitive;
  /** How many values it makes, which count towards the size limit. */
  makes?: number;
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
  /** The first that applies gives the result. If none does, `native` is called. */
  quick?: readonly QuickCase[];
  /** Whether it pushes its array's elements. Compiled code does so itself, for each tiny length that it meets. */
  spreads?: boolean;
  native?: Native;
}

const NOTHING: readonly Value[] = [];
const NO_CHARGE = (): void => {};

function builtin(parameters: string, meaning: string, how: Partial<Builtin> = {}): Builtin {
  return { parameters: parameters.split(" ").filter(Boolean), meaning, ...how };
}

function binary(
  meaning: string,
  run: (a: number, b: number) => number,
  inline: Primitive["inline"],
): Builtin {
  return builtin("b# a#", meaning, { quick: [{ run, inline, gives: "number" }] });
}

function unary(meaning: string, run: (a: number) => number, inline: Primitive["inline"]): Builtin {
  return builtin("a#", meaning, { quick: [{ run, inline, gives: "number" }] });
}

export const IS_FLAT: Primitive = {
  run: (list: List) => list.skipped === 0,
  inline: (list) => `${list}.skipped === 0`,
};

export const FLAT_ELEMENT: Primitive = {
  run: (list: List, index: number) => list.items[list.start + index],
  inline: (list, index) => `${list}.items[${list}.start + ${index}]`,
};

export const IS_TINY: Primitive = {
  run: (list: List) => list.skipped === 0 && list.length <= TINY,
  inline: (list) => `${list}.skipped === 0 && ${list}.length <= ${TINY}`,
};

export const LENGTH: Primitive = {
  run: (list: List) => list.length,
  inline: (list) => `${list}.length`,
  gives: "number",
};

/** In the common case, the result is a stretch of a flat array's own items, which compiled code makes by itself. */
function slicing(meaning: string, keeps: "start" | "rest"): Builtin {
  const isStart = keeps === "start";
  const lengthOf = (list: string, n: string): string => isStart ? n : `${list}.length - ${n}`;
  const general: QuickCase = { run: isStart ? take : drop, gives: "array", makes: 2 * OVERHEAD };
  const sharing: QuickCase = {
    ...general,
    when: {
      run: (list: List, n: number) =>
        list.skipped === 0 && (n | 0) === n && n >= 0 && n <= list.length &&
        (list.items.length <= MANY || (isStart ? n : list.length - n) > SHORT),
      inline: (list, n) =>
        `${list}.skipped === 0 && (${n} | 0) === ${n} && ${n} >= 0 && ${n} <= ${list}.length && ` +
        `(${list}.items.length <= ${MANY} || ${lengthOf(list, n)} > ${SHORT})`,
    },
    inline: (list, n) =>
      `new List(${list}.items, ${list}.start + ${isStart ? 0 : n}, ${lengthOf(list, n)})`,
  };
  return builtin("n# array[]", meaning, { quick: [sharing, general] });
}

function sequence(host: Host, first: number, count: number, step: number): List {
  const length = count > 0 ? count : 0;
  host.allocate(length);
  const items = new Array<number>(length);
  for (let i = 0; i < length; i++) items[i] = first + i * step;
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

/** Looking for a field is several times as quick as `instanceof`. */
export function isArray(x: string): string {
  return `${x}.items !== undefined`;
}

function endOf(list: string): string {
  return `${list}.start + ${list}.length`;
}

const BASIC: Record<string, Builtin> = {
  "+": binary("a + b", (a, b) => a + b, (a, b) => `${a} + ${b}`),
  "-": binary("a − b", (a, b) => a - b, (a, b) => `${a} - ${b}`),
  "*": binary("a × b", (a, b) => a * b, (a, b) => `${a} * ${b}`),
  "/": binary("a ÷ b", (a, b) => a / b, (a, b) => `${a} / ${b}`),
  "%": binary("the remainder of a ÷ b", (a, b) => a % b, remainder),
  "^": binary("a to the power b", (a, b) => a ** b, (a, b) => `${a} ** ${b}`),
  ">": binary("1 if a > b, else 0", (a, b) => a > b ? 1 : 0, (a, b) => `${a} > ${b} ? 1 : 0`),
  "=": builtin("y x", "1 if they are equal, else 0", {
    quick: [{
      when: {
        run: (x: Value, y: Value) => typeof x === "number" || typeof y === "number",
        inline: (x, y) => `typeof ${x} === "number" || typeof ${y} === "number"`,
      },
      run: (x: Value, y: Value) => x === y ? 1 : 0,
      inline: (x, y) => `${x} === ${y} ? 1 : 0`,
      gives: "number",
    }, {
      when: { run: isShortText },
      run: (x: List, y: Value) => +areEqual(x, y, NO_CHARGE),
      gives: "number",
    }],
    native: (host: Host, x: Value, y: Value) => +areEqual(x, y, (work) => host.spend(work)),
  }),
  apply: builtin("x", "runs a function, and leaves any other value"),
  putc: builtin("n#", "writes a character", { native: putc }),
  join: builtin("y x", "one array of both; any other value counts as an array of one", {
    quick: [{
      when: {
        run: canExtend,
        inline: (x, y) =>
          `typeof ${y} === "number" && ${isArray(x)} && Object.is(${x}.items[${
            endOf(x)
          }] ?? ${y}, ${y})`,
      },
      run: extended,
      inline: (x, y) =>
        `(${x}.items[${
          endOf(x)
        }] = ${y}, new List(${x}.items, ${x}.start, ${x}.length + 1, ${x}.rest))`,
      gives: "array",
      makes: OVERHEAD + 1,
    }, {
      when: { run: areTiny },
      run: joinedTiny,
      gives: "array",
      makes: OVERHEAD + TINY,
    }, {
      when: { run: canPrepend },
      run: prepended,
      gives: "array",
      makes: 3 * OVERHEAD + SHORT,
    }],
    native: join,
  }),
  elem: builtin("n# array[]", "element n, counted from 0", {
    quick: [{
      when: {
        run: (list: List, index: number) => index >= list.skipped && hasIndex(list, index),
        inline: (list, i) =>
          `(${i} | 0) === ${i} && ${i} >= ${list}.skipped && ${i} < ${list}.length`,
      },
      ...FLAT_ELEMENT,
    }, {
      // A stack or queue is read near its start, which must not count towards making it flat.
      when: { run: (list: List, index: number) => index < SHORT && hasIndex(list, index) },
      run: elementAt,
    }],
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
  neg: unary("−a", (a) => -a, (a) => `-${a}`),
  abs: unary("a without its sign", Math.abs, (a) => `Math.abs(${a})`),
  length: builtin("array[]", "how many elements it has", { quick: [LENGTH] }),
  reverse: builtin("array[]", "its elements in reverse", {
    native: (host: Host, list: List) => new List(copyOf(host, list).reverse()),
  }),
  unpack: builtin("array[]", "pushes its elements", { native: copyOf, spreads: true }),
  pack: builtin("", "makes the stack into an array", {
    native: (host: Host) => (host.pack(), NOTHING),
  }),
  take: slicing("the first n elements, or the last if n is negative", "start"),
  drop: slicing("all but those", "rest"),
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
