import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { areEqual, isShortText } from "../../../lib/woden/values/equality.ts";
import { liveSize, OVERHEAD } from "../../../lib/woden/values/live_size.ts";
import { print, printBriefly, printsWithin } from "../../../lib/woden/values/print.ts";
import { onOneLine, sourceOf } from "../../../lib/woden/values/source_text.ts";
import {
  bind,
  Binding,
  Branch,
  Closure,
  List,
  lookUp,
  typeOf,
} from "../../../lib/woden/values/values.ts";
import { run } from "../../../mod.ts";
import { property } from "../../support/property.ts";

const listOf = (...items) => new List(items);
const printed = (value) => [...print(value)].join("");

/** Arrays whose elements are numbers, or earlier arrays. So they share much, and many are equal. */
const sharingLists = fc.array(fc.array(fc.nat(20), { minLength: 1, maxLength: 2 }), {
  minLength: 8,
  maxLength: 12,
})
  .map((rows) => {
    const values = [0, listOf(0), listOf(0), listOf(1)];
    for (const row of rows) {
      values.push(listOf(...row.map((index) => values[index % values.length])));
    }
    return values;
  });

property(
  "values that share their parts are equal if they print alike",
  1000,
  [sharingLists],
  (values) => {
    const pairs = values.flatMap((a) => values.map((b) => [a, b]));
    for (const [a, b] of [...pairs, ...pairs.map(([a, b]) => [listOf(a, a, a), listOf(a, b, a)])]) {
      assertEquals(areEqual(a, b, () => {}), printed(a) === printed(b));
    }
  },
);

property(
  "a value's source gives that value",
  1000,
  [fc.array(fc.double(), { maxLength: 3 })],
  (numbers) => {
    const value = listOf(...numbers, listOf());
    assertEquals(run(sourceOf(value), { lang: "woden" }).output, printed(listOf(value)));
  },
);

Deno.test("source is written for what has no literal, and on one line", () => {
  assertEquals(
    sourceOf(listOf(new Closure(0, [], undefined), NaN, -Infinity)),
    "[{} (0 0 /) (0 (1 0 /) -)]",
  );
  assertEquals(onOneLine(" [1 ## one\n  2]\n"), "[1 2]");
  assertEquals(onOneLine('1\n"open'), '1 "open');
});

Deno.test("a long value is cut short for a message, and measured without printing it", () => {
  assertEquals(printBriefly(listOf(1, 2)), "[1 2]");
  assertEquals(printBriefly(new List(Array(99).fill(1))), `[${"1 ".repeat(11)}1…`);
  const pair = listOf(1, 2);
  assertEquals([5, 6].map((limit) => printsWithin(listOf(pair, pair), limit)), [false, true]);
});

property(
  "a scope has the newest binding of each name, and no other",
  500,
  [fc.array(fc.nat(4))],
  (names) => {
    const scope = names.reduce((outer, name, i) => bind(outer, name, i), undefined);
    for (const name of names) assertEquals(lookUp(scope, name).value, names.lastIndexOf(name));
    assertEquals(liveSize([scope]), new Set(names).size * (OVERHEAD + 1));
  },
);

Deno.test("each live object is counted once, with what it holds", () => {
  const pair = listOf(1, 2);
  const long = Array(100).fill(0);
  const closure = new Closure(0, [pair], new Binding(0, listOf(), undefined));
  for (
    const [roots, objects, contents] of [
      [[1, undefined], 0, 0],
      [[pair, pair], 1, 2],
      [[listOf(pair, pair)], 2, 4],
      [[closure], 4, 4],
      [[new List([3], -4, 5, new Branch(pair, pair))], 3, 5],
      [[new List(long), new List(long, 1, 99), new List(long, 0, 10)], 3, 110],
      [[new List(long, 0, 10), new List(long, 1, 99), new List(long)], 3, 100],
      [[new List(long, 0, 40), new List(long, 0, 40), new List(long, 0, 40)], 3, 140],
      [[new List([1, 2, 3], 0, 2)], 1, 2],
      [[new List(pair.items), new List(pair.items)], 2, 4],
    ]
  ) assertEquals(liveSize(roots), objects * OVERHEAD + contents);
  const { items } = pair;
  liveSize([pair]);
  assert(pair.items === items);
});

Deno.test("an array equals no number, and each value has its type", () => {
  const values = [0, listOf(), new Closure(0, [], undefined)];
  assertEquals(values.map(typeOf), ["number", "array", "function"]);
  for (const a of values) for (const b of values) assertEquals(areEqual(a, b, () => {}), a === b);
  assertEquals([listOf(1), listOf(listOf()), new List(Array(99).fill(0)), 1].map(isShortText), [
    true,
    false,
    false,
    false,
  ]);
});
