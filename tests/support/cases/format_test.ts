import { assert, assertEquals, assertThrows } from "@std/assert";
import { existsSync, readdirSync } from "node:fs";
import { dirname } from "node:path";
import { fenced, inFolder, ROOT } from "../command.ts";
import { parseCases } from "./parse.ts";
import { runSteps, SUFFIX } from "./run.ts";

const run = (...rows) => fenced(rows.join("\n"), "run");
const PASSING = run("$ wanda -h", "status: 0");

Deno.test("a case that would check less than it seems to is an error, with its line", () => {
  for (
    const [text, why] of [
      [run("$ wanda -h", "staus: 0"), "4: unknown check"],
      [run("$ wanda -h", "status: O"), "4: not a number"],
      [run("$ wanda -h", "says: usage"), "4: not a /pattern/"],
      [run("$ wanda -h"), '1: "a" does not end in a check'],
      [PASSING + run("$ wanda -h"), '1: "a" does not end in a check'],
      [run("$ wnada -h", "status: 0"), "4: a check must follow a `wanda`"],
      [run("$ use absent.sh"), "3: unknown fixture"],
      [PASSING + fenced("x", "afer a.md"), "6: unknown label"],
      [`${PASSING}$ wanda -h\n`, "6: this is not in a fence"],
      [`${PASSING}\`\`\`stdout\n`, "6: this fence is not closed"],
      [`${PASSING}## a\n${PASSING}`, "6: this name is taken"],
    ]
  ) assertThrows(() => parseCases("f", `## a\n${text}`), Error, `f:${why}`);
});

inFolder("each kind of check can fail", {}, async (folder) => {
  const files = fenced("~~~wanda\n$ 1\n===> 1 $\n~~~", "file a.md") +
    run(`$ echo ${Deno.pid} >pid; echo 1 >>a.md`);
  const checks = ["status: 1", "passed: 0", "failed: 1", "skipped: 1", "says: /2 passed/"]
    .concat("never: /1 PASSED/", "a.md has: /2/", "unchanged: a.md", "absent: a.md", "ended: pid")
    .map((row) => run(row))
    .concat(fenced("1 passed", "stdout"), fenced("1", "after a.md"));
  const holds = (check) => {
    const [{ steps }] = parseCases("f", `## a\n${files}${run("$ wanda spec a.md")}${check}`);
    return runSteps(steps, folder).then(() => true, () => false);
  };
  assert(await holds(run("status: 0", "passed: 1", "skipped: 0")));
  for (const check of checks) assert(!await holds(check), check);
});

Deno.test("testing a folder runs its cases", () => {
  const files = readdirSync(`${ROOT}tests`, { recursive: true });
  const folders = files.filter((file) => file.endsWith(SUFFIX)).map(dirname);
  assertEquals(folders.filter((folder) => !existsSync(`${ROOT}tests/${folder}/cases_test.ts`)), []);
});
