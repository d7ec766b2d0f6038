import { assertEquals } from "@std/assert";
import { declared, fenced, inFolder } from "../../support/command.ts";

const SPEC = ["spec", "--allow-shell"];

inFolder("--update writes globs that hold in another folder, for two implementations at once", {
  "one/a.md": ["cat", "sort"].map((name) =>
    declared(`echo %(test-body-file):1: [*?] >&2; ${name} /absent 2>&-`, name)
  ).join("") +
    fenced("x\n===>", "c") +
    fenced(
      '$ echo "-I$TESTDIR/inc"\n$ pwd; basename "$PWD"\n$ mktemp -d "$TMPDIR/é a@b.XXXXXX"\n$ echo /tmp/mine a/tmp/b',
      "console test",
    ),
  "one/b.t": `  $ printf '%s\\t%s' "$PWD" "$TESTDIR"; echo; mktemp\n`,
}, async ({ wanda, read, path }) => {
  for (const flags of [[], ["--cram"]]) {
    const { code, stderr } = await wanda([...SPEC, "--update", ...flags, "one"]);
    assertEquals(code, 0, stderr);
  }
  assertEquals(read("one/a.md").match(/.*\(glob\)/g), [
    "???> *:1: [\\*\\?] (glob)",
    "-I*/inc (glob)",
    ...Array(3).fill("* (glob)"),
  ]);
  Deno.renameSync(path("one"), path("two"));
  for (const flags of [[], ["--cram"]]) {
    assertEquals((await wanda([...SPEC, ...flags, "two"])).code, 0);
  }
});
