import { assert, assertEquals } from "@std/assert";
import { drain } from "../../../lib/core/execution.ts";
import { execute } from "../../../lib/wanda/execute.ts";
import { Machine } from "../../../lib/wanda/machine/machine.ts";
import { run } from "../../../mod.ts";
import { programsOf, shape } from "../../bench/shapes.ts";
import { SHAPES, WORKLOADS } from "../../bench/workloads.ts";
import { property } from "../../support/property.ts";

const ending = (text, maxSteps) =>
  drain(execute(new Machine([{ text }], { maxSteps, extensions: ["learn", "float"] })), () => {});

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

const HOT = ": $ down -> $ 1 - down ; : 0 $ down -> $ ; 300000 down";

Deno.test("a table of long rules, met after a hot loop, is compiled as far as it fits", () => {
  const row = (n) => Array.from({ length: 600 }, (_, i) => n + i);
  const rules = Array.from({ length: 1000 }, (_, n) => `: ${n} $ row -> $ ${row(n).join(" ")} ;`);
  const text = `$ ${rules.join(" ")} ${HOT} 999 row 3 row ${HOT}`;
  for (const compile of [undefined, "at-once"]) {
    let output = "";
    const machine = new Machine([{ text }], { compile });
    const { steps, compiledSteps } = drain(execute(machine), (more) => output += more);
    assertEquals(output, `${[...row(999), ...row(3)].join(" ")} $\n`);
    if (compile) assert(compiledSteps > 0.99 * steps);
  }
});

Deno.test("a host that refuses a module leaves the run to the machine", () => {
  const { Module } = WebAssembly;
  const text = `$ ${HOT} : $ up -> $ 1 - up 2 + ; : 0 $ up -> $ 0 ; 300000 up`;
  let modules = 0;
  WebAssembly.Module = function (bytes) {
    if (++modules > 1) throw new WebAssembly.CompileError("too large");
    return new Module(bytes);
  };
  try {
    assertEquals([run(text).output, modules > 1], ["600000 $", true]);
  } finally {
    WebAssembly.Module = Module;
  }
});

Deno.test("compiled code learns up to the limit on rules, and no further", () => {
  const text = "0 $ : $ f -> $ 1 + dup dup learn-for t f ; f";
  const { status, steps, compiledSteps } = ending(text);
  // The written rule has 10 symbols, each learned one counts as 2, and a round takes 6 steps.
  const rounds = (4_000_000 - 10) / 2;
  assertEquals([status, steps], ["size-limit", 1 + 6 * rounds + 5]);
  assert(compiledSteps > 0.9 * steps);
});
