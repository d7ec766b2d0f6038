import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import {
  areTiny,
  canExtend,
  canPrepend,
  drop,
  elementAt,
  elementsOf,
  extended,
  flatten,
  join,
  lookUpIn,
  prepended,
  take,
} from "../../../lib/woden/values/lists.ts";
import { liveSize } from "../../../lib/woden/values/live_size.ts";
import { Branch, List } from "../../../lib/woden/values/values.ts";
import { run } from "../../../mod.ts";
import { property } from "../../support/property.ts";

function memory() {
  return {
    allocated: 0,
    maxSize: Infinity,
    treeLookUps: 0,
    allocate(count) {
      this.allocated += count;
    },
  };
}

const isBalanced = (node) =>
  !(node instanceof Branch) ||
  (Math.abs(node.left.height - node.right.height) <= 1 && isBalanced(node.left) &&
    isBalanced(node.right));

/** The root's children need not be alike, and the tail is empty only if all is. */
const isSound = ({ rest, skipped, length }) =>
  !rest || (isBalanced(rest.left) && isBalanced(rest.right) && skipped < length);

const operation = fc.record({
  kind: fc.constantFrom(
    "append",
    "append",
    "prepend",
    "prepend",
    "join",
    "replace",
    "take",
    "drop",
    "drop",
    "flatten",
    "count",
  ),
  /** How far back its operands are among the lists made so far. */
  first: fc.oneof(fc.constant(0), fc.nat(9)),
  second: fc.nat(9),
  number: fc.oneof(fc.integer({ min: -3, max: 3 }), fc.integer({ min: -400, max: 400 })),
});

property("lists that share their items stay what plain arrays would be", 300, [
  fc.array(operation, { minLength: 20, maxLength: 60 }),
], (operations) => {
  let next = 0;
  const fresh = (length) => Array.from({ length }, () => next++);
  const plain = [fresh(5), fresh(300)];
  const lists = plain.map((items) => new List([...items]));
  const host = memory();
  for (const { kind, first, second, number } of operations) {
    const [i, j] = [first, second].map((back) => Math.max(0, lists.length - 1 - back));
    let [list, items] = [lists[i], plain[i]];
    if (kind === "flatten") flatten(host, list);
    else if (kind === "count") liveSize([list, lists[j]]);
    else if (kind === "join") [list, items] = [join(host, list, lists[j]), items.concat(plain[j])];
    else if (kind === "replace") {
      for (let n = 0; n < 20 && items.length > 0; n++) {
        const [at, value] = [Math.abs(number * n * n + n) % items.length, next++];
        list = join(host, join(host, take(list, at), value), drop(list, at + 1));
        items = items.with(at, value);
      }
    } else if (kind === "take") {
      [list, items] = [
        take(list, number),
        number < 0 ? items.slice(number) : items.slice(0, number),
      ];
    } else if (kind === "drop") {
      [list, items] = [
        drop(list, number),
        number < 0 ? items.slice(0, number) : items.slice(number),
      ];
    } else {
      for (const value of fresh(Math.abs(number))) {
        if (kind === "append") list = join(host, list, value);
        else list = canPrepend(value, list) ? prepended(value, list) : join(host, value, list);
        items = kind === "append" ? [...items, value] : [value, ...items];
      }
    }
    lists.push(list);
    plain.push(items);
  }
  lists.forEach((list, i) => {
    assertEquals(elementsOf(list), plain[i]);
    assert(
      isSound(list) && plain[i].every((item, index) => elementAt(list, index) === item),
    );
  });
});

for (
  const [use, change] of Object.entries({
    "an array": (host, list) => join(host, list, 1),
    "a stack at the front": (host, list) => join(host, 1, drop(join(host, 2, list), 1)),
    "a stack at the end": (host, list) => join(host, drop(join(host, list, 2), -1), 1),
    "a table": (host, list) => {
      const at = list.length * 7919 % 1009 % (list.length + 1);
      return join(host, join(host, take(list, at), 1), drop(list, at));
    },
    "a queue": (host, list) => drop(join(host, join(host, list, 1), 2), 1),
  })
) {
  Deno.test(`as ${use}, ten times the elements cost about ten times as much`, () => {
    const [few, many] = [5000, 50_000].map((count) => {
      const host = memory();
      for (let list = new List([]); list.length < count;) list = change(host, list);
      return host.allocated;
    });
    assert(many < 16 * few, `${few}, ${many}`);
  });
}

Deno.test("a small slice lets the rest of its array go", () => {
  const slice = take(new List(Array(1000).fill(0)), 50);
  assertEquals([liveSize([slice]) < 60, slice.items.length], [true, 50]);
  const { output } = run("{5000 iota 1 take} 100 repeat pack length", {
    lang: "woden",
    maxSize: 8000,
  });
  assertEquals(output, "[100]");
});

Deno.test("a tree that is joined to at both ends stays balanced", () => {
  const host = memory();
  let list = new List([]);
  for (let i = 1; i < 20_000; i++) {
    list = i % 7 < 4 ? join(host, i, list) : join(host, drop(join(host, list, i), -1), i);
    if (i % 997 === 0) list = drop(drop(list, i % 400), -(i % 90));
    if (i % 50 === 0) assert(isSound(list));
  }
});

Deno.test("an array of shared chunks still has to fit", () => {
  const doubling = "define twice a -> (a 1 drop) a join end 99 iota `twice 40 repeat length";
  assertEquals(run(doubling, { lang: "woden", maxSize: 100_000 }).status, "size-limit");
});

Deno.test("a number is joined in place only if no array that shares the place changes", () => {
  const numbers = [0, -0, 1, NaN];
  for (const there of numbers) {
    for (const joined of numbers) {
      const whole = new List([1, 2, there]);
      const start = take(whole, 2);
      if (!canExtend(start, joined)) continue;
      assertEquals(elementsOf(extended(start, joined)), [1, 2, joined]);
      assertEquals(elementsOf(whole), [1, 2, there]);
    }
  }
});

const numbers = (length) => new List(Array.from({ length }, (_, i) => i));

Deno.test("a short array is added to in place, and a long one is shared", () => {
  const host = memory();
  const [short, long, empty] = [numbers(3), numbers(300), numbers(0)];
  assert(canExtend(short, 7) && join(host, short, numbers(2)).items === short.items);
  assert(join(host, empty, long) === long && join(host, long, empty) === long);
  assert(join(host, 1, long).items === long.items);
  // Short chunks that meet become one.
  assertEquals(join(host, 1, join(host, 2, long)).rest.items, [1, 2]);
});

Deno.test("a slice is copied only if it is short, and its items are many", () => {
  const [few, many] = [numbers(100), numbers(300)];
  const isShared = (list, count) => take(list, count).items === list.items;
  assertEquals([isShared(few, 2), isShared(many, 2), isShared(many, 50)], [true, false, true]);
  assertEquals(take(few, 0).items, []);
  assertEquals(elementsOf(take(few, NaN)), []);
  const tree = join(memory(), numbers(50), many);
  assert(take(tree, 100).rest === tree.rest);
});

Deno.test("a tree is made flat once look-ups have paid for that", () => {
  const host = memory();
  const tree = join(host, numbers(100), numbers(300));
  const isFlatAfter = (index, times) => {
    for (let i = 0; i < times; i++) assertEquals(lookUpIn(host, tree, index), index);
    return tree.rest === undefined;
  };
  assertEquals([isFlatAfter(50, 99), isFlatAfter(50, 1)], [false, true]);
  const { allocated } = host;
  flatten(host, tree);
  assertEquals(host.allocated, allocated);
});

Deno.test("a value goes straight into the first chunk only while that is short", () => {
  const withChunk = (length) => {
    const tree = new Branch(numbers(length), numbers(50));
    return new List([0], -tree.length, tree.length + 1, tree);
  };
  const pairs = [[7, withChunk(31)], [7, withChunk(32)], [numbers(1), withChunk(1)], [7, 7]];
  assertEquals(pairs.map(([x, y]) => canPrepend(x, y)), [true, false, false, false]);
});

Deno.test("dropping all of the first chunk leaves no empty one", () => {
  const host = memory();
  const list = join(host, 1, join(host, numbers(50), numbers(300)));
  assertEquals([list.rest.left.length, drop(list, 1).rest.items], [1, numbers(50).items]);
});

Deno.test("a tiny join counts any other value as one element", () => {
  const pairs = [[7, numbers(7)], [numbers(7), 7], [7, numbers(8)], [numbers(8), 7], [7, 7]];
  assertEquals(pairs.map(([x, y]) => areTiny(x, y)), [true, true, false, false, true]);
});

Deno.test("a join copies a short array onto a long one's end, and announces just that", () => {
  const [host, long] = [memory(), numbers(300)];
  assert(join(host, long, numbers(100)).items === long.items);
  assertEquals(host.allocated, 100);
});

Deno.test("a loop may add to an array that has a tree before its tail", () => {
  const program = `define add n#{0 =} xs -> xs end define add n# xs -> (xs n join) (n 1 -) add end
    define first n#{0 =} sum xs -> sum end define first n# sum xs -> (xs n join) (sum (xs 0 elem) +) (n 1 -) first end
    ((7 (100 iota) join) 500 add \`+ fold) ((7 (100 iota) join) 0 500 first)`;
  assertEquals(run(program, { lang: "woden" }).output, `[${7 + 4950 + 125_250} ${7 * 500}]`);
});
