// Users have recorded their shells' errors, so the wording and line numbers must never change. Each
// document in recorded/ holds what a released version gave, and is skipped for another version of its shell.
import { assertEquals } from "@std/assert";
import { inFolder, ROOT } from "../../support/command.ts";
import { SHELLS } from "../../support/shells.ts";

const FOLDER = `${ROOT}tests/shell/transcripts/recorded`;

for (const { name, base, script } of SHELLS) {
  // As in `bash.md` and `bash-3.2.md`.
  const documents = Array.from(Deno.readDirSync(FOLDER), (file) => file.name)
    .filter((file) => file.split(/[-.]/)[0] === base.replace(/\W+/g, "_"))
    .map((file) => `${FOLDER}/${file}`);
  inFolder(`in ${name}, errors and traces read as they always have`, {
    shell: script,
  }, async ({ wanda }) => {
    const args = ["spec", "--allow-shell", "--shell=./shell", ...documents];
    const { code, stdout } = await wanda(args);
    assertEquals(code, 0, stdout);
  }, { ignore: documents.length === 0 });
}
