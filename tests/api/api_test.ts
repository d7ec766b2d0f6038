import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import * as api from "../../mod.ts";
import { exec, inFolder, ROOT } from "../support/command.ts";

const MACHINES = [
  "wanda/machine/machine",
  "wanda/draft/draft_machine",
  "wanda/execute",
  "woden/execute",
]
  .map((name) => `lib/${name}.ts`);

/** What each module imports, for all that the entry leads to. */
async function importsFrom(entry) {
  const { modules } = JSON.parse(
    (await exec([Deno.execPath(), "info", "--json", entry], { cwd: ROOT })).stdout,
  );
  return new Map(modules.map(({ specifier, dependencies = [] }) => [
    specifier,
    dependencies.map(({ code, type, isDynamic }) => (
      { specifier: (code ?? type).specifier, isCode: Boolean(code), isDynamic }
    )),
  ]));
}

async function modulesLoadedBy(entry, { lazily } = {}) {
  const imports = await importsFrom(entry);
  const reached = new Set([`file://${encodeURI(ROOT)}${entry}`]);
  for (const name of reached) {
    for (const { specifier, isCode, isDynamic } of imports.get(name) ?? []) {
      if (isCode && (lazily || !isDynamic)) reached.add(specifier);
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
  for (const entry of ["cli.ts", "mod.ts", ...MACHINES]) {
    const loaded = await modulesLoadedBy(entry);
    assertEquals([loaded.length > 3, loaded.filter((name) => !name.startsWith("file:"))], [
      true,
      [],
    ]);
  }
});

Deno.test("running a program loads no diagnosis", async () => {
  for (const entry of ["cli.ts", ...MACHINES]) {
    assertEquals((await modulesLoadedBy(entry)).filter((name) => name.includes("/diagnosis/")), []);
  }
});

Deno.test("no modules import each other, even for types", async () => {
  const imports = await importsFrom("cli.ts");
  const cleared = new Set();
  const visit = (name, path) => {
    assert(!path.includes(name), [...path, name].join("\n"));
    if (cleared.has(name) || !name.startsWith("file:")) return;
    for (const { specifier } of imports.get(name)) visit(specifier, [...path, name]);
    cleared.add(name);
  };
  for (const name of imports.keys()) visit(name, []);
});

inFolder("mod.ts works in a project without our import map, on the pinned packages", {
  "use.ts": `import { parseSpec, runSpec } from "${new URL("../../mod.ts", import.meta.url)}";
    console.log((await runSpec(await parseSpec("~~~wanda\\n$ 1\\n=> 1 $"))).passed + " passed");`,
}, async ({ cwd }) => {
  assertEquals((await exec([Deno.execPath(), "run", "use.ts"], { cwd })).stdout, "1 passed\n");
  const { marked, re2js } = JSON.parse(Deno.readTextFileSync(`${ROOT}deno.json`)).imports;
  const read = (file) => Deno.readTextFileSync(`${ROOT}lib/literate/${file}`);
  assertStringIncludes(read("reading/markdown.ts"), `"${marked}"`);
  assertStringIncludes(read("regex_engine.ts"), `"${re2js}"`);
});

Deno.test("impossible options are refused", () => {
  assertThrows(() => api.run("", { lang: "forth" }), RangeError, "lang must be");
  assertThrows(() => api.run("", { maxSteps: -1 }), RangeError, "maxSteps");
  assertThrows(() => api.steps("", { lang: "woden" }), RangeError, "no rewrites");
});
