// Each document in real/ is one pragma and a transcript, with an input of several lines, an error, and
// output with no last newline. It runs if its program is installed.
import { assert, assertEquals, assertMatch } from "@std/assert";
import { userInfo } from "node:os";
import { dirname } from "node:path";
import { shellWord } from "../../../../lib/shell/processes/shell_word.ts";
import { inFolder, ROOT, WANDA } from "../../../support/command.ts";
import { succeeds } from "../../../support/shells.ts";

const FOLDER = `${ROOT}tests/shell/transcripts/repl/real`;

/** For each document, a command that succeeds if it can run. */
const PROBES = {
  "python": "python3 -V",
  "node": "node -v",
  "lua": "lua5.4 -v",
  "sqlite": "sqlite3 -version",
  "ruby": "irb -v",
  "tcl": "tclsh /dev/null",
  "prolog": "swipl --version",
  "guile": "guile -v",
  "ocaml": "ocaml -version",
  "racket": "racket --version",
  "php": "unshare -U php -v",
  "deno": "true",
  "wanda-repl": "true",
  "woden-repl": "true",
};

/** Further versions of Node, by their absolute paths with `:` between. */
const NODES = (Deno.env.get("WANDA_NODES") ?? "").split(":").filter(Boolean);

/** Some programs find the home by `$HOME`, and some by the user's id, so the real one is looked at. */
function historyFiles() {
  const { homedir } = userInfo();
  const names = Array.from(Deno.readDirSync(homedir), ({ name }) => name)
    .filter((name) => /(python|repl|sqlite|irb|php|guile|swipl).history/.test(name));
  return [...names, ".local/state/wanda", ".cache/deno/deno_history.txt"].map((name) => {
    try {
      return [name, Deno.statSync(`${homedir}/${name}`).mtime];
    } catch {
      return [name];
    }
  });
}

function testRepl(name, folderOfProgram) {
  const title = `the real ${name} passes its transcript, and keeps no history`;
  inFolder(folderOfProgram ? `${title}, from ${folderOfProgram}` : title, {
    "bin/wanda": `#!/bin/sh\nexec ${WANDA.map(shellWord).join(" ")} "$@"\n`,
  }, async ({ wanda, path }) => {
    const folders = [folderOfProgram, path("bin"), dirname(Deno.execPath()), Deno.env.get("PATH")];
    const env = { PATH: folders.filter(Boolean).join(":") };
    const before = historyFiles();
    const { stdout, stderr } = await wanda(["spec", "--allow-shell", `${FOLDER}/${name}.md`], {
      env,
    });
    assertMatch(stdout + stderr, /^[3-9] passed, 0 failed\n$/);
    assertEquals(historyFiles(), before);
  }, { ignore: !folderOfProgram && !succeeds(PROBES[name].split(" ")) });
}

for (const name in PROBES) testRepl(name);
for (const node of NODES) testRepl("node", dirname(node));

Deno.test("the docs' table has just the pragmas that are tested", () => {
  const tested = Array.from(Deno.readDirSync(FOLDER), ({ name }) => {
    assert(name.replace(".md", "") in PROBES, name);
    const text = Deno.readTextFileSync(`${FOLDER}/${name}`).replaceAll("\n  -> ", " ");
    return /implemented (by .*) -->/.exec(text)[1];
  });
  const rows = Deno.readTextFileSync(`${ROOT}docs/specs/repl.md`).matchAll(
    /^\|.*?\| `(by .*)` +\|$/gm,
  );
  const listed = Array.from(rows, ([, pragma]) => pragma.replaceAll("\\|", "|"));
  assertEquals(listed.sort(), tested.sort());
});
