import { assertEquals, assertRejects } from "@std/assert";
import { parseSpec, runSpec } from "../../mod.ts";
import { fenced, shellSpec } from "../support/command.ts";

const spec = await parseSpec(shellSpec("exit 1", "a\n<= b\n=> ab", "fail\n?> no good"));
const statuses = ({ results }) =>
  results.map(({ implementation, status }) => `${implementation} ${status}`);

function concatenate(body, input) {
  if (body === "fail") throw new Error("that is no good at all");
  return `${body}${input}\n`;
}

Deno.test("each test runs on each function", async () => {
  const report = await runSpec(spec, {
    implementations: { F: { right: concatenate, wrong: () => Promise.resolve("") } },
  });
  assertEquals(statuses(report), ["right passed", "wrong failed", "right passed", "wrong failed"]);
  assertEquals([report.passed, report.failed], [2, 2]);
});

Deno.test("a function that never settles times out", async () => {
  const implementations = { F: () => new Promise(() => {}) };
  const { results } = await runSpec(spec, { implementations, timeoutSeconds: 0.01 });
  assertEquals(results.map(({ message }) => message), Array(2).fill("timed out after 0.01 s"));
});

Deno.test("the languages are built in", async () => {
  assertEquals(statuses(await runSpec(await parseSpec(fenced("$ 1\n=> 1 $")))), [
    "built-in passed",
  ]);
});

Deno.test("nothing passes by not being run", async () => {
  await assertRejects(() => runSpec(spec), Error, 'no implementation of "F"');
  await assertRejects(async () => runSpec(await parseSpec("")), Error, "no tests");
  await assertRejects(async () => runSpec(await parseSpec("    = a\n")), Error, "<spec>:1:5");
});
