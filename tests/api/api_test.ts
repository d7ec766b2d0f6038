import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import * as api from "../../mod.ts";
import { exec, inFolder, ROOT } from "../support/command.ts";

async function modulesLoadedBy(entry, { lazily } = {}) {
  const { modules, redirects } = JSON.parse(
    (await exec([Deno.execPath(), "info", "--json", entry], { cwd: ROOT })).stdout,
  );
  const byName = new Map(modules.map((module) => [module.specifier, module]));
  const reached = new Set([`file://${encodeURI(ROOT)}${entry}`]);
  for (const name of reached) {
    for (const { code, isDynamic } of byName.get(name)?.dependencies ?? []) {
      if (code && (lazily || !isDynamic)) reached.add(redirects[code.specifier] ?? code.specifier);
    }
  }
  return [...reached];
}

Deno.test("what mod.ts exports is a promise, so adding to it is a decision", () => {
  assertEquals(Object.keys(api), [
    "ProgramError",
    "check",
    "diagnose",
    "parseSpec",
    "run",
    "runSpec",
    "steps",
  ]);
});

Deno.test("nothing that mod.ts reaches needs Deno or Node", async () => {
  const needsHost = (name) =>
    name.startsWith("node:") ||
    (name.startsWith("file:") && /\bDeno\.\w/.test(Deno.readTextFileSync(new URL(name))));
  assertEquals((await modulesLoadedBy("mod.ts", { lazily: true })).filter(needsHost), []);
});

Deno.test("running a program loads no package", async () => {
  for (const entry of ["cli.ts", "mod.ts"]) {
    const loaded = await modulesLoadedBy(entry);
    assertEquals([loaded.length > 10, loaded.filter((name) => !name.startsWith("file:"))], [
      true,
      [],
    ]);
  }
});

inFolder("mod.ts works in a project without our import map, on the pinned marked", {
  "use.ts": `import { parseSpec, runSpec } from "${new URL("../../mod.ts", import.meta.url)}";
    console.log((await runSpec(await parseSpec("~~~wanda\\n$ 1\\n=> 1 $"))).passed + " passed");`,
}, async ({ cwd }) => {
  assertEquals((await exec([Deno.execPath(), "run", "use.ts"], { cwd })).stdout, "1 passed\n");
  const { marked } = JSON.parse(Deno.readTextFileSync(`${ROOT}deno.json`)).imports;
  assertStringIncludes(
    Deno.readTextFileSync(`${ROOT}lib/literate/reading/markdown.ts`),
    `"${marked}"`,
  );
});

Deno.test("impossible options are refused", () => {
  assertThrows(() => api.run("", { lang: "forth" }), RangeError, "lang must be");
  assertThrows(() => api.run("", { maxSteps: -1 }), RangeError, "maxSteps");
  assertThrows(() => api.steps("", { lang: "woden" }), RangeError, "no rewrites");
});
