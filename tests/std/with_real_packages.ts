// deno task test:jsr [IMPORT_MAP]: switches a copy of the project to the real `@std` packages, and
// checks and tests that. An `--import-map` flag would not reach the commands that the tests start.
import { cpSync } from "node:fs";
import { basename, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "../support/command.ts";

const mapPath = resolve(Deno.args[0] ?? `${ROOT}lib/std/jsr.json`);
const readJson = (path) => JSON.parse(Deno.readTextFileSync(path));
const config = readJson(`${ROOT}deno.json`);
for (const [name, target] of Object.entries(readJson(mapPath).imports)) {
  if (name.startsWith("@std/")) config.imports[name] = new URL(target, pathToFileURL(mapPath)).href;
}

const cwd = Deno.makeTempDirSync();
const succeeds = (...args) =>
  new Deno.Command(Deno.execPath(), { args, cwd, stdout: "inherit", stderr: "inherit" })
    .outputSync().success;
try {
  const filter = (path) => ![".git", "dist", "node_modules"].includes(basename(path));
  cpSync(ROOT, cwd, { recursive: true, filter });
  // With the adapters gone, nothing can pass by still using one.
  Deno.removeSync(`${cwd}/lib/std`, { recursive: true });
  Deno.writeTextFileSync(`${cwd}/deno.json`, JSON.stringify(config));
  Deno.exitCode = succeeds("check", "--quiet", "cli.ts") && succeeds("task", "test") ? 0 : 1;
} finally {
  Deno.removeSync(cwd, { recursive: true });
}
