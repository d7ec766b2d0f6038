// Holds `spec --list` to the tests that falderal found in some documents, one JSON object a line.
// deno run -A tests/literate/reading/replay_recorded.ts TESTS.jsonl FOLDER
import { assert, assertEquals } from "@std/assert";
import { exec, WANDA } from "../../support/command.ts";

const [path, cwd] = Deno.args;
const keyOf = ({ file, functionality, body, input, kind, expected }) =>
  JSON.stringify([file, functionality, body, input, kind, expected]);
const recorded = Deno.readTextFileSync(path).trimEnd().split("\n").map(JSON.parse);

async function listed(...flags) {
  const files = new Set(recorded.map(({ file }) => file));
  const { stdout } = await exec(
    [...WANDA, "spec", "--list", "--reporter=json", ...flags, ...files],
    { cwd },
  );
  return JSON.parse(stdout).tests.map(keyOf);
}

assertEquals(await listed("--falderal"), recorded.map(keyOf));
const all = await listed();
for (const key of recorded.map(keyOf)) assert(all.includes(key), key);
console.log(`recorded: ${recorded.length} passed, 0 failed`);
console.log(`without --falderal: ${all.length - recorded.length} more`);
