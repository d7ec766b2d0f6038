import { assert, assertEquals, assertMatch } from "@std/assert";
import { run } from "../../mod.ts";
import { Machine } from "../../lib/wanda/machine.ts";

/** The sources that an action hands to `new Function`. */
function generatedBy(action) {
  const original = Function;
  const sources = [];
  globalThis.Function = new Proxy(original, {
    construct: (target, args) => (sources.push(args.at(-1)), new target(...args)),
  });
  try {
    action();
  } finally {
    globalThis.Function = original;
  }
  return sources;
}

const countdown = (word, from) =>
  `$ : $ ${word} -> $ 1 - ${word} 2 + ; : 0 $ ${word} -> $ 0 ; ${from} ${word}`;

Deno.test("a short program compiles nothing", () => {
  assertEquals(generatedBy(() => run(countdown("f", 5000))), []);
});

Deno.test("a long one compiles, with none of its text, and recurses off the host's stack", () => {
  const sources = generatedBy(() => {
    assertEquals(run(countdown("*/`${payload}\"'", 2_000_000)), {
      output: "4000000 $",
      steps: 10_000_005,
      status: "halted",
    });
  });
  assert(sources.length > 0 && !sources.join().includes("payload"));
  assertMatch(sources.join(), /^[^`']+$/);
});

Deno.test("a sink through a long queue is one turn, despite a rule that cannot fire", () => {
  const machine = new Machine(
    [{ text: `) ${"1 ".repeat(500_000)}$ : 1 $ 7 -> $ ; ${"2 sink ".repeat(100)}` }],
    {},
  );
  assertEquals([machine.advance(Infinity), machine.steps], [
    "halted",
    100 * 1_000_002 + 99 * 100 + 1,
  ]);
});

Deno.test("large integers survive the sweeping of dead ones", () => {
  const program = "$ : $ f -> $ dup 1 - f * ; : 0 $ f -> $ 1 ; 3000 f 2500 f 3000 f";
  const factorial = (n) => n === 0n ? 1n : n * factorial(n - 1n);
  assertEquals(
    run(program).output,
    `${factorial(3000n)} ${factorial(2500n)} ${factorial(3000n)} $`,
  );
});
