import { assertEquals } from "@std/assert";
import { declared, fenced, inFolder } from "../../support/command.ts";

const SPEC = ["spec", "--allow-shell"];

const COMMANDS = `$ echo "-I$TESTDIR/inc"
$ pwd; basename "$PWD"
$ mktemp -d "$TMPDIR/é a@b.XXXXXX"
$ cd "$(mktemp -d "$TMPDIR/x.XXXXXX")"; echo "$PWD/in"; pwd -P; rmdir "$PWD"; cd /
$ echo /tmp/mine a/tmp/b`;

const FILES = {
  "T/.keep": "",
  "é T/.keep": "",
  "é one/T/.keep": "",
  "é one/a.md":
    ["cat", "sort"].map((name) =>
      declared(`echo %(test-body-file):1: [*?] >&2; ${name} /absent 2>&-`, name)
    ).join("") + fenced("x\n===>", "c") + fenced(COMMANDS, "console test"),
  "é one/b.t": `  $ printf '%s\\t%s' "$PWD" "$TESTDIR"; echo; mktemp "$TMPDIR/é.XXXXXX"
  $ echo "$TESTDIR/inc"\n`,
};

/** Each is in the test's folder, where `link` leads to `T`. */
const TMPDIRS = {
  "not set": undefined,
  "ends in a slash": "T/",
  "goes through a link": "link//",
  "has a space and an accent": "é T",
  "has dots": "T/../T/.",
  "is in the document's folder": "é one/T",
  "holds the document's folder": "",
};

for (const [where, tmpdir] of Object.entries(TMPDIRS)) {
  const name = `--update writes globs that hold in another folder; TMPDIR ${where}`;
  inFolder(name, FILES, async ({ wanda, read, path }) => {
    Deno.symlinkSync("T", path("link"));
    const env = { TMPDIR: tmpdir === undefined ? "" : path(tmpdir) };
    for (const flags of [[], ["--cram"]]) {
      const { code, stderr } = await wanda([...SPEC, "--update", ...flags, "é one"], { env });
      assertEquals(code, 0, stderr);
    }
    assertEquals(read("é one/a.md").match(/.*\(glob\)/g), [
      "???> *:1: [\\*\\?] (glob)",
      "-I*/inc (glob)",
      ...Array(3).fill("* (glob)"),
      "*/in (glob)",
      "* (glob)",
    ]);
    Deno.renameSync(path("é one"), path("two"));
    for (const flags of [[], ["--cram"]]) {
      const { code, stdout } = await wanda([...SPEC, ...flags, "two"]);
      assertEquals(code, 0, stdout);
    }
  });
}
