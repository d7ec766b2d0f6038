// Replays recorded Wanda cases, one JSON object a line, with every rule compiled at once.
// deno run -R tests/wanda/compiler/replay_compiled.ts CASES.jsonl
import { assertEquals } from "@std/assert";
import { execute } from "../../support/execute.ts";

const cases = Deno.readTextFileSync(Deno.args[0]).trimEnd().split("\n").map((line) =>
  JSON.parse(line)
);
for (const { program, maxSteps, output, steps } of cases) {
  const actual = execute("wanda", program, { maxSteps, compile: "at-once" });
  assertEquals([actual.output, actual.steps], [output, steps], program);
}
console.log(`compiled: ${cases.length} passed, 0 failed`);
