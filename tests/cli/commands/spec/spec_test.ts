import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { dirname } from "node:path";
import { fenced, inFolder, ROOT } from "../../../support/command.ts";

const GOOD = fenced("$ 1 2 +\n===> 3 $");
const MIXED = `# Sums\n\nThey add\nup.\n\n${
  fenced("$ 1 2 +\n===> 4 $\n$ 5\n===> 5 $\n$ 6\n===> 6  $")
}`;
const summary = ({ code, stdout }) => [code, stdout.trimEnd().split("\n").at(-1)];

inFolder("the manuals, the docs and the README pass, with no warning", {}, async ({ wanda }) => {
  const { code, stdout, stderr } = await wanda([
    "spec",
    "--allow-shell",
    "README.md",
    "spec",
    "docs",
  ], {
    env: { PATH: `${dirname(Deno.execPath())}:${Deno.env.get("PATH")}` },
    cwd: ROOT,
  });
  assertEquals([code, stderr], [0, ""], stdout);
  assertMatch(stdout, /^\d{2,} passed, 0 failed\n$/);
});

inFolder("with no path, README.md and spec/ run", {
  "README.md": GOOD,
  "spec/deep/a.markdown": GOOD,
  "spec/b.txt": MIXED,
  "other.md": MIXED,
}, async ({ wanda }) => {
  assertEquals(summary(await wanda(["spec"])), [0, "2 passed, 0 failed"]);
  assertEquals(summary(await wanda(["spec", "spec/b.txt", "./spec/b.txt"])), [
    1,
    "1 passed, 2 failed",
  ]);
});

inFolder(
  "a failure shows its place, prose, body, difference and command",
  { "a.md": MIXED },
  async ({ wanda }) => {
    const { stdout } = await wanda(["spec", "a.md"]);
    assertMatch(stdout, /^FAIL a.md:7 .*\n {2}Sums\n {2}They add up.\n\n {2}\| \$ 1 2 \+\n/);
    assertStringIncludes(stdout, "  - 4 $\n    ^\n  + 3 $\n    ^\n");
    assertStringIncludes(stdout, "  - 6··$\n");
    assertStringIncludes(stdout, "wanda spec a.md:7\n");
  },
);

inFolder("a failure says what a Wanda program is stuck on", {
  "a.md": fenced("$ 1 dpu\n===> 1 1 $"),
}, async ({ wanda }) => {
  assertStringIncludes((await wanda(["spec", "a.md"])).stdout, "hint: no rule for `dpu`");
});

inFolder("colour follows the flags before NO_COLOR", { "a.md": MIXED }, async ({ wanda }) => {
  const isColoured = async (flags, env) =>
    (await wanda(["spec", "a.md", ...flags], { env })).stdout.includes("\x1b[");
  assertEquals(await isColoured([]), false);
  assertEquals(await isColoured(["--color"]), true);
  assertEquals(await isColoured(["--color"], { NO_COLOR: "1" }), true);
  assertEquals(await isColoured([], { FORCE_COLOR: "1" }), true);
  assertEquals(await isColoured([], { FORCE_COLOR: "0" }), false);
  assertEquals(await isColoured(["--no-color"], { FORCE_COLOR: "1" }), false);
});

inFolder("tests can be chosen", { "a.md": MIXED }, async ({ wanda }) => {
  assertEquals(summary(await wanda(["spec", "a.md:10"])), [0, "1 passed, 0 failed"]);
  assertEquals(summary(await wanda(["spec", "a.md:7", "a.md:9"])), [1, "1 passed, 1 failed"]);
  assertEquals(summary(await wanda(["spec", "a.md", "--filter", "$ 5"])), [
    0,
    "1 passed, 0 failed",
  ]);
  assertEquals(summary(await wanda(["spec", "a.md", "--fail-fast"])), [1, "0 passed, 1 failed"]);
  assertStringIncludes(
    (await wanda(["spec", "a.md:2"])).stderr,
    "no test at a.md:2; there is one at a.md:7",
  );
  assertMatch((await wanda(["spec", "-v", "-b", "a.md:9"])).stdout, /^ok +a.md:9 /);
});

inFolder("--list runs nothing and needs no implementation", {
  "a.lhs": '> main = 1\n\n    -> Tests for functionality "X"\n\n    | b\n    + i\n    ? e\n',
}, async ({ wanda }) => {
  const test = {
    file: "a.lhs",
    line: 5,
    functionality: "X",
    body: "b",
    input: "i",
    kind: "error",
    expected: "e",
  };
  assertEquals(
    JSON.parse((await wanda(["spec", "--list", "--reporter", "json", "a.lhs"])).stdout),
    { tests: [test] },
  );
  assertEquals((await wanda(["spec", "-d", "a.lhs"])).stdout, "a.lhs:5  X  b\n");
  assertEquals((await wanda(["spec", "a.lhs"])).code, 2);
  assertEquals(summary(await wanda(["spec", "--cavalier", "a.lhs"])), [
    0,
    "0 passed, 0 failed, 1 skipped",
  ]);
});

inFolder("a test that loops times out, and the rest go on", {
  "a.md": fenced("$ : $ f -> $ f ; f\n===> $") + fenced("define f -> f end f\n===> []", "woden") +
    fenced("$ 1 2 +\n===> 3 $", "wanda timeout=60"),
}, async ({ wanda }) => {
  const { results } = JSON.parse(
    (await wanda(["spec", "a.md", "--timeout", "0.2", "--reporter=json"])).stdout,
  );
  assertEquals(results.map(({ message }) => message), [
    "timed out after 0.2 s",
    "timed out after 0.2 s",
    undefined,
  ]);
});

inFolder("--lang gives the Wanda functionalities to the draft dialect", {
  "a.md": fenced("1 2 swap\n===> 2 1"),
}, async ({ wanda }) => {
  assertEquals(summary(await wanda(["spec", "--lang", "wanda-draft", "a.md"])), [
    0,
    "1 passed, 0 failed",
  ]);
});

inFolder("malformed blocks are all reported, and nothing runs", {
  "a.md": `${GOOD}\n    + no expectation\n\ntext\n\n    = no body\n`,
  "b.md": "    | no functionality\n    = 1\n",
  "empty.md": "# Nothing\n",
}, async ({ wanda }) => {
  const { code, stdout, stderr } = await wanda(["spec", "a.md", "b.md"]);
  assertEquals([code, stdout, stderr.match(/^\S+:\d+/gm)], [2, "", [
    "a.md:6:5",
    "a.md:10:5",
    "b.md:1:5",
  ]]);
  assertEquals((await wanda(["spec", "empty.md"])).code, 2);
});

inFolder(
  "warnings are counted, and --strict fails on them",
  { "a.md": `${GOOD}\n===> 1\n` },
  async ({ wanda }) => {
    assertEquals(summary(await wanda(["spec", "a.md"])), [0, "1 passed, 0 failed, 1 warning"]);
    assertEquals((await wanda(["spec", "--strict", "a.md"])).code, 1);
  },
);

inFolder("with no test, the message has the line that binds the document's language", {
  "a.md": fenced("make", "sh") + fenced("1 + 1", "lisp"),
}, async ({ wanda }) => {
  assertStringIncludes(
    (await wanda(["spec", "a.md"])).stderr,
    '<!-- -> Functionality "lisp" is implemented by',
  );
});

inFolder(
  "a word after a flag that takes no value is a path",
  { "false": GOOD },
  async ({ wanda }) => {
    assertEquals(summary(await wanda(["spec", "--allow-shell", "false"])), [
      0,
      "1 passed, 0 failed",
    ]);
  },
);

inFolder("the command to run a test again keeps the flags that decide its verdict", {
  "a.md": fenced("$ false", "console test"),
}, async ({ wanda }) => {
  const kept = "--allow-shell --implementation bash --shell bash --timeout 9 " +
    "--lang wanda-draft --ext float --max-steps 7 --max-size 8";
  const dropped = "--jobs 2 --fail-fast --strict --filter false --verbose --no-color";
  const { stdout } = await wanda(["spec", ...`${dropped} ${kept}`.split(" "), "a.md"]);
  const flagsOf = (line) => line.split(/ ?--/).toSorted();
  assertEquals(flagsOf(/run it again: wanda spec (.*) a.md:2\n/.exec(stdout)[1]), flagsOf(kept));
});
