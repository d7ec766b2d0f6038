// The oracle for `--cram`: cram itself, where it is installed.
import { assert, assertEquals, assertMatch } from "@std/assert";
import fc from "fast-check";
import { exec, fenced, inFolder } from "../support/command.ts";
import { joined, oneWordOf, samples, template, weighted } from "../support/property.ts";
import { CRAM } from "../support/shells.ts";

const SPEC = ["spec", "--allow-shell", "--cram", "-j2"];

const piece = weighted(
  [8, oneWordOf("a b a1 \\n \\n \\n")],
  [3, fc.constantFrom(" ", "\\t", "\\r", "\\\\", "é", "\\377", "...", "# ", "> ", "$ ", "[2]")],
  [1, fc.constantFrom(" (re)", " (glob)", "*", "\\033")],
);
const command = weighted(
  [8, template`printf '${joined(piece, 5, 0, "")}${fc.constantFrom("\\n", "\\n", "")}'`],
  [2, template`printf '${joined(piece, 2, 0, "")}' >&2; (exit ${oneWordOf("1 2 80")})`],
  [
    4,
    fc.constantFrom(
      "echo $? $n",
      "n=$((n + 1))",
      "cat <<EOF\n  > a $n\n  > \n  > EOF",
      'echo "$LANG $TZ $COLUMNS $TESTFILE ${PWD##*/} ${TMPDIR##*/} $TESTSHELL"',
      "test -p /dev/stdin",
      "trap : EXIT",
    ),
  ],
  [1, fc.constantFrom("[ $((n)) = 0 ] || exit 80", "false")],
);
const expected = fc.constantFrom(
  ...["a", "b", "", "a (no-eol)", "[1]", "[2]", "...", "é", "\\xc3\\xa9 (esc)", "a\\t (esc)", ">"],
  ...["* (glob)", "* (glob)", "? (glob)", "*(no-eol)* (glob)", "a|b (re)", "^a (re)", ".{,2} (re)"],
  ...["\\141 (esc)", "* (glob*)", "a (?)", ".*esc. (re)"],
);
const exchange = fc.record({
  command,
  lines: fc.array(expected, { maxLength: 2 }),
  after: fc.constantFrom("", "", "", "\n", "\nProse.\n\n", "Prose.\n  a\n"),
});
const documents = samples(fc.array(exchange, { minLength: 1, maxLength: 3 }), 400).map((all) =>
  all.map(({ command, lines, after }) =>
    `  $ ${command}\n${lines.map((line) => `  ${line}\n`).join("")}${after}`
  ).join("")
);

inFolder(
  "each file fares as under cram, and cram accepts what --update writes",
  Object.fromEntries(documents.map((text, i) => [`${i}.t`, text])),
  async ({ wanda, cwd, read }) => {
    const byCram = async () => {
      const { stdout, stderr } = await exec([
        CRAM,
        "--quiet",
        "--verbose",
        ...documents.map((_, i) => `${i}.t`),
      ], { cwd });
      assert(!stderr.includes("Traceback"), stderr);
      return new Map(
        stdout.matchAll(/^(\S+): (\w+)$/gm).map(([, file, verdict]) => [file, verdict]),
      );
    };
    const verdicts = await byCram();
    const { stdout } = await wanda([...SPEC, "--reporter=json", "--update", "."]);
    const results = Map.groupBy(JSON.parse(stdout).results, ({ file }) => file);
    assertEquals(results.size, documents.length);
    for (const [file, own] of results) {
      const verdict = ["failed", "skipped", "passed"]
        .find((status) => own.some((each) => each.status === status));
      assertEquals(verdict, verdicts.get(file), documents[parseInt(file)]);
    }
    for (const [file, verdict] of await byCram()) assert(verdict !== "failed", read(file));
    assertEquals((await wanda([...SPEC, "."])).code, 0);
  },
  { ignore: !CRAM },
);

inFolder("exit 80 skips what came before it too, and nothing runs after it", {
  "a.t": `  $ false\n  $ exit 80\n  $ touch "$TESTDIR/ran"\n`,
  "b.t": "  $ trap : EXIT\n  $ exit 80\n",
  "c.t": "  $ true\n  $ exit 3\n",
}, async ({ wanda, list }) => {
  for (const flags of [[], ["--fail-fast"]]) {
    const { code, stdout } = await wanda([...SPEC, ...flags, "."]);
    assertEquals([code, stdout.split("\n").at(-2)], [0, "2 passed, 0 failed, 5 skipped"]);
  }
  assertEquals(list(), ["a.t", "b.t", "c.t"]);
});

inFolder("the command to run a test again keeps the dialect", {
  "a.t": "    $ echo $TZ\n    $ x=1\n    $ nothing\n",
}, async ({ wanda }) => {
  const env = { TZ: "Asia/Tokyo" };
  const { stdout } = await wanda([...SPEC, "-E", "--indent=4", "a.t:1"], { env });
  assertMatch(stdout, /\+ Asia\/Tokyo/);
  const again = /run it again: wanda (.*)/.exec(stdout)[1].split(" ");
  assertEquals((await wanda(again, { env })).stdout, stdout);
  assertMatch((await wanda([...SPEC, "a.t"])).stderr, /2 spaces.*--indent/);
  assertMatch((await wanda(["spec", "."])).stderr, /add --cram/);
});

inFolder("--keep-tmpdir names the scratch folder, and leaves it", {
  "a.md": fenced("$ echo kept >f", "console test"),
}, async ({ wanda, cwd }) => {
  const { stderr } = await wanda(["spec", "--allow-shell", "--keep-tmpdir", "a.md"], {
    env: { TMPDIR: cwd },
  });
  assertEquals(Deno.readTextFileSync(`${/of a\.md: (.*)/.exec(stderr)[1]}/f`), "kept\n");
});

inFolder("scrut's spellings get a hint, and a fence's time-out is for its examples too", {
  "a.md": fenced("$ echo 7\n\\d (regex+)", "console test") +
    fenced("$ : $ f -> $ f ; f\n===> $", "wanda timeout=0.05") +
    fenced("$\n===> $", "wanda timeout=x"),
}, async ({ wanda }) => {
  const { stdout, stderr } = await wanda(["spec", "--allow-shell", "a.md"]);
  assertMatch(stdout, /is written `\(re\+\)` here[^]*timed out after 0.05 s/);
  assertMatch(stderr, /a.md:9:1: warning: `timeout=` needs/);
});

inFolder("nothing runs after an exit, and a last one is not recorded", {
  "a.t": `  $ exit 0\n  $ touch "$TESTDIR/ran"\n  $ true\n`,
  "b.t": "  $ echo a; exit 3\n  a\n  [3]\n",
  "c.t": "  $ echo a",
}, async ({ wanda, list, read }) => {
  const { stdout, stderr } = await wanda([...SPEC, "--update", "."]);
  assertMatch(stdout, /not run, since the shell ended on line 1/);
  assertMatch(stderr, /b.t:1: not updated: the command ends the shell/);
  assertEquals([list().length, read("c.t").split("\n").slice(-2)], [3, ["  $ echo a", "  a"]]);
});

inFolder("TESTSHELL is the shell's full path", {
  "bin/mine": '#!/bin/sh\nexec sh "$@"\n',
  "a.t": '  $ test "$TESTSHELL" = "$TESTDIR/bin/mine"\n',
}, async ({ wanda, path }) => {
  const env = { PATH: `${path("bin")}:${Deno.env.get("PATH")}` };
  for (const shell of ["mine", "./bin/mine", path("bin/mine")]) {
    assertEquals((await wanda([...SPEC, "--shell", shell, "a.t"], { env })).code, 0, shell);
  }
});
