// Runs the `.jsonl` files under tests/. Each line of one is a command line, with its files and its
// right result. `tests/support/cases.ts` lists the fields.
import { runCase } from "../support/cases.ts";
import { ROOT } from "../support/command.ts";

function* caseFiles(folder) {
  for (const { name, isDirectory } of Deno.readDirSync(ROOT + folder)) {
    if (isDirectory) yield* caseFiles(`${folder}/${name}`);
    else if (name.endsWith(".jsonl")) yield `${folder}/${name}`;
  }
}

for (const file of [...caseFiles("tests")].sort()) {
  for (const line of Deno.readTextFileSync(ROOT + file).trimEnd().split("\n")) {
    runCase(file, JSON.parse(line));
  }
}
