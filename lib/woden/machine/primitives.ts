// What instructions ask of values, beside what built-ins do.
import type { TypeName } from "../syntax/parser.ts";
import { isArray, type Primitive } from "../builtins.ts";
import type { Comparison } from "../bytecode/overloads.ts";
import {
  bind,
  type Binding,
  Closure,
  List,
  lookUp,
  type Scope,
  type Value,
} from "../values/values.ts";

export const HAS_TYPE: Record<TypeName, Primitive> = {
  number: { run: (x: Value) => typeof x === "number", inline: (x) => `typeof ${x} === "number"` },
  array: { run: (x: Value) => x instanceof List, inline: isArray },
  function: {
    run: (x: Value) => x instanceof Closure,
    inline: (x) => `${x}.entry !== undefined`,
  },
};

export const COMPARES: Record<Comparison["operator"], Primitive> = {
  "<": { run: (a: number, b: number) => a < b, inline: (a, b) => `${a} < ${b}` },
  ">": { run: (a: number, b: number) => a > b, inline: (a, b) => `${a} > ${b}` },
  "=": { run: (a: unknown, b: unknown) => a === b, inline: (a, b) => `${a} === ${b}` },
  "≠": { run: (a: unknown, b: unknown) => a !== b, inline: (a, b) => `${a} !== ${b}` },
};

export const SUM: Primitive = {
  run: (a: number, b: number) => a + b,
  inline: (a, b) => `${a} + ${b}`,
};
export const DIFFERENCE: Primitive = {
  run: (a: number, b: number) => a - b,
  inline: (a, b) => `${a} - ${b}`,
};

export const BIND: Primitive = { run: bind };
export const LOOK_UP: Primitive = { run: lookUp };
export const BOUND_VALUE: Primitive = { run: (binding: Binding) => binding.value };

export const LIST_OF: Primitive = {
  run: (items: Value[], length: number) => new List(items, 0, length),
  inline: (items, length) => `new List(${items}, 0, ${length})`,
  gives: "array",
};

export const CLOSE_OVER: Primitive = {
  run: (entry: number, captured: Value[], scope: Scope) => new Closure(entry, captured, scope),
  inline: (entry, captured, scope) => `new Closure(${entry}, ${captured}, ${scope})`,
  gives: "function",
};
export const ENTRY: Primitive = {
  run: (closure: Closure) => closure.entry,
  inline: (closure) => `${closure}.entry`,
};
export const SCOPE: Primitive = {
  run: (closure: Closure) => closure.scope,
  inline: (closure) => `${closure}.scope`,
};
export const CAPTURED: Primitive = {
  run: (closure: Closure, index: number) => closure.captured[index],
  inline: (closure, index) => `${closure}.captured[${index}]`,
};
