// The oracle for the machine: Woden by direct recursion over the syntax tree, with a scope that is
// a plain map and overloads tried one by one at every call.
import { parse } from "../../lib/woden/syntax/parser.ts";

export class OutOfFuel extends Error {}
const fault = (code) => Object.assign(new Error(code), { code });

const typeOf = (value) => typeof value === "object" ? "array" : typeof value;
const show = (value) =>
  Array.isArray(value)
    ? `[${value.map(show).join(" ")}]`
    : typeof value === "number"
    ? String(value)
    : "ƒ";
const equal = (a, b) =>
  Array.isArray(a) && Array.isArray(b)
    ? a.length === b.length && a.every((x, i) => equal(x, b[i]))
    : a === b;
const apply = (value, stack) => typeof value === "function" ? value(stack) : stack.push(value);

function runOn(stack, f) {
  f(stack);
  return stack;
}

function scan(array, f) {
  const results = array.slice(0, 1);
  for (const item of array.slice(1)) {
    const left = runOn([results.at(-1), item], f);
    if (left.length === 0) throw fault("bad-argument");
    results.push(left.at(-1));
  }
  return results;
}

function fold(array, f) {
  if (array.length === 0) throw fault("bad-argument");
  return scan(array, f).at(-1);
}

export function walk(text, fuel = 400) {
  let output = "";
  const overloads = new Map();
  const define = (name, overload) => overloads.set(name, [...overloads.get(name) ?? [], overload]);
  const spend = (amount) => {
    if (!((fuel -= amount) >= 0)) throw new OutOfFuel();
  };
  const counting = (from, towards, goesOn) => {
    const numbers = [];
    for (let distance = 0; goesOn(distance); distance++, spend(1 / 4)) {
      numbers.push(towards < from ? from - distance : from + distance);
    }
    return numbers;
  };
  /** `types` and the operands are in the order pushed. The body returns the values to push. */
  const builtin = (name, types, body) =>
    define(name, {
      parameters: [...types].reverse().map((mark) => ({
        type: { n: "number", a: "array", f: "function" }[mark],
      })),
      call(stack) {
        const results = body(...stack.splice(stack.length - types.length), stack);
        spend(results.flat().length / 4);
        stack.push(...results);
      },
    });
  builtin("+", "nn", (a, b) => [a + b]);
  builtin("-", "nn", (a, b) => [a - b]);
  builtin("*", "nn", (a, b) => [a * b]);
  builtin("/", "nn", (a, b) => [a / b]);
  builtin("%", "nn", (a, b) => [a % b]);
  builtin("^", "nn", (a, b) => [a ** b]);
  builtin("neg", "n", (a) => [-a]);
  builtin("length", "a", (array) => [array.length]);
  builtin("reverse", "a", (array) => [array.toReversed()]);
  builtin("abs", "n", (a) => [Math.abs(a)]);
  builtin("iota", "n", (n) => [counting(0, n, (distance) => distance < Math.abs(n))]);
  builtin("range", "nn", (a, b) => [counting(a, b, (distance) => distance <= Math.abs(b - a))]);
  builtin("take", "an", (array, n) => [n < 0 ? array.slice(n) : array.slice(0, n)]);
  builtin("drop", "an", (array, n) => [n < 0 ? array.slice(0, n) : array.slice(n)]);
  builtin("elem", "an", (array, n) => {
    if (!(n in array)) throw fault("bad-argument");
    return [array[n]];
  });
  builtin("<", "nn", (a, b) => [+(a < b)]);
  builtin(">", "nn", (a, b) => [+(a > b)]);
  builtin("=", "xx", (a, b) => [+equal(a, b)]);
  builtin("apply", "x", (x, stack) => (apply(x, stack), []));
  builtin("join", "xx", (a, b) => [[].concat(a, b)]);
  builtin("pack", "", (stack) => [stack.splice(0)]);
  builtin("unpack", "a", (array) => array);
  builtin("fmap", "af", (array, f) => [array.flatMap((item) => runOn([item], f))]);
  builtin("filter", "af", (array, f) => [array.filter((item) => (runOn([item], f)[0] ?? 0) !== 0)]);
  builtin("fold", "af", (array, f) => [fold(array, f)]);
  builtin("foldr", "af", (array, f) => [fold(array.toReversed(), f)]);
  builtin("scan", "af", (array, f) => [scan(array, f)]);
  builtin("scanr", "af", (array, f) => [scan(array.toReversed(), f)]);
  builtin("repeat", "xn", (x, count, stack) => {
    for (let i = 0; i < count; i++, spend(1)) apply(x, stack);
    return [];
  });
  builtin("putc", "n", (code) => {
    if (!(code >= 0 && code < 0x110000)) throw fault("bad-argument");
    output += String.fromCodePoint(Math.trunc(code));
    return [];
  });

  function evaluate(terms, stack, scope) {
    spend(1);
    for (const term of terms) {
      if (term.kind === "number") stack.push(term.value);
      else if (term.kind === "string") stack.push(term.codePoints);
      else if (term.kind === "function") stack.push((later) => evaluate(term.terms, later, scope));
      else if (term.kind === "group") stack.push(...evaluate(term.terms, [], scope));
      else if (term.kind === "array") {
        stack.push(term.terms.flatMap((each) => evaluate([each], [], scope)));
      } else if (scope.has(term.token.text)) stack.push(scope.get(term.token.text));
      else call(term.token.text, stack, scope);
    }
    return stack;
  }

  function call(name, stack, scope) {
    if (!overloads.has(name)) throw fault("unknown");
    const fitting = overloads.get(name).filter(({ parameters }) =>
      parameters.length <= stack.length
    );
    if (fitting.length === 0) return stack.push((later) => call(name, later, scope));
    const passing = fitting.filter(({ parameters }) =>
      parameters.every(({ type }, i) => !type || typeOf(stack.at(-1 - i)) === type) &&
      parameters.every(({ check }, i) =>
        !check || (evaluate(check, [stack.at(-1 - i)], scope).at(-1) ?? 0) !== 0
      )
    );
    if (passing.length === 0) throw fault("no-overload");
    const merit = ({ parameters }) =>
      parameters.reduce(
        (sum, { type, check }) => sum + 10_000 + (type ? 100 : 0) + (check ? 1 : 0),
        0,
      );
    const best = passing.filter((overload) => merit(overload) === Math.max(...passing.map(merit)));
    if (best.length > 1) throw fault("ambiguous");
    best[0].call(stack, scope);
  }

  const { definitions, terms } = parse({ text });
  for (const { name, parameters, body } of definitions) {
    define(name.text, {
      parameters,
      call(stack, scope) {
        const inner = new Map(scope);
        const values = stack.splice(stack.length - parameters.length).reverse();
        parameters.forEach(({ name }, i) => name && inner.set(name, values[i]));
        stack.push(...values.filter((_, i) => !parameters[i].name).reverse());
        evaluate(body, stack, inner);
      },
    });
  }
  try {
    const result = show(evaluate(terms, [], new Map()));
    return `${output}${result}\n`;
  } catch (error) {
    if (!error.code) throw error;
    return `${output}error: ${error.code}`;
  }
}
