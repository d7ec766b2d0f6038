// Users have recorded their shells' errors, so the wording and line numbers must never change. Each
// document in recorded/ holds what a released version gave, and is skipped for another version of its shell.
import { assertEquals } from "@std/assert";
import { inFolder, ROOT } from "../../support/command.ts";
import { SHELLS } from "../../support/shells.ts";

for (const { name, script } of SHELLS.filter(({ name }) => name !== "sh")) {
  const document = `${ROOT}tests/shell/transcripts/recorded/${name.replace(/\W+/g, "_")}.md`;
  inFolder(
    `in ${name}, errors and traces read as they always have`,
    { shell: script },
    async ({ wanda }) => {
      const { code, stdout } = await wanda(["spec", "--allow-shell", "--shell=./shell", document]);
      assertEquals(code, 0, stdout);
    },
  );
}
