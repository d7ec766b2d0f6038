import { assert, assertEquals } from "@std/assert";
import { drain } from "../../../lib/core/execution.ts";
import { execute } from "../../../lib/wanda/execute.ts";
import { Machine } from "../../../lib/wanda/machine/machine.ts";
import { run } from "../../../mod.ts";
import { programsOf, shape } from "../../bench/shapes.ts";
import { SHAPES, WORKLOADS } from "../../bench/workloads.ts";
import { property } from "../../support/property.ts";

const ending = (text, maxSteps) => drain(execute(new Machine([{ text }], { maxSteps })), () => {});

/** Of the second half of a run, since the first pays for the compiling. */
function assertNearlyAllCompiled(text, maxSteps) {
  const end = ending(text, maxSteps);
  const middle = ending(text, Math.floor(end.steps / 2));
  const share = (end.compiledSteps - middle.compiledSteps) / (end.steps - middle.steps);
  assert(share > 0.98, String(share));
}

const countdown = (word, from) =>
  `$ : $ ${word} -> $ 1 - ${word} 2 + ; : 0 $ ${word} -> $ 0 ; ${from} ${word}`;

Deno.test("a short program compiles nothing", () => {
  assertEquals(ending(countdown("f", 5000)).compiledSteps, 0);
});

Deno.test("a long one recurses off the host's stack", () => {
  assertEquals(run(countdown("f", 2_000_000)), {
    output: "4000000 $",
    steps: 10_000_005,
    status: "halted",
  });
});

// These guard speed without a clock: a hot program that leaves compiled code is many times slower.
for (const { name, text, machineMakes } of [...WORKLOADS, ...SHAPES]) {
  if (!name.endsWith(".wanda") || machineMakes) continue;
  Deno.test(`compiled code makes nearly all the steps of ${name}`, () => {
    assertNearlyAllCompiled(text, 60_000_000);
  });
}

property("compiled code makes nearly all the steps of a recursion", 30, [shape], (shape) => {
  assertNearlyAllCompiled(programsOf(shape, 5_000_000).wanda, 20_000_000);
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

Deno.test("learning leaves the rest compiled, and what it learns survives sweeps", () => {
  const text = `$ 99999999999999999999 dup * learn kept : $ down -> $ 1 - down ; : 0 $ down -> $ ;
    : $ loop -> $ learn n n kept * learn large 1000 down n 1 - loop ; : 0 $ loop -> $ kept ; 50000 loop`;
  let output = "";
  const machine = new Machine([{ text }], { extensions: ["learn"] });
  const { steps, compiledSteps } = drain(execute(machine), (more) => output += more);
  assertEquals(output, `${(10n ** 20n - 1n) ** 2n} $\n`);
  assert(compiledSteps > 0.98 * steps);
});
