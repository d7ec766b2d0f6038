import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { inFolder } from "../../support/command.ts";

const TYPO = "$\n: $ fact -> $ dup 1 - fcat * ;\n: 0 $ fact -> $ 1 ;\n3 fact\n";

inFolder("explain numbers the steps, names the rules and ends with the reason", {
  "f.wanda": TYPO,
}, async ({ wanda }) => {
  const { code, stdout } = await wanda(["explain", "f.wanda"]);
  const lines = stdout.trimEnd().split("\n");
  assertEquals(code, 0);
  assertEquals(lines[2], "   3  built-in push    [$ 3 ⇒ 3 $] fact");
  assertEquals(lines[3], "   4  rule, line 2     3 [$ fact ⇒ $ dup 1 - fcat *]");
  assertEquals(lines.at(-1), "f.wanda:2:23: no rule for `fcat`; did you mean `fact`?");
  assertStringIncludes((await wanda(["explain", "--color", "f.wanda"])).stdout, "\x1b[31m$ fact");
  assertStringIncludes(
    (await wanda(["explain", "--lang=wanda-draft", "-e", "1 2 swap"])).stdout,
    "[1 2 swap ⇒ 2 1]",
  );
});

inFolder("explain bounds the steps and windows the string", {}, async ({ wanda }) => {
  const program = `${"1 ".repeat(5000)}$ : $ f -> $ f ; f ${"2 ".repeat(5000)}`;
  const { code, stdout } = await wanda(["explain", "-e", program]);
  const lines = stdout.trimEnd().split("\n");
  assertEquals([code, lines.length], [3, 126]);
  assertMatch(lines[50], /^ +51 .* … 1 [1 ]+\[\$ f ⇒ \$ f\][ 2]+ …$/);
  assert(stdout.length < 14_000);
  assertEquals(
    (await wanda(["explain", "--show", "1", "-e", "$ 1 2"])).stdout.match(/⇒/g).length,
    1,
  );
});

inFolder("check is silent on correct programs and exits with 1 on findings", {
  "typo.wanda": TYPO,
  "library.wanda": "$ : $ square -> $ dup * ;",
  "good.wanda": "3 square",
  "bad.wanda": "3 sqare",
  "good.woden": "1 neg",
}, async ({ wanda }) => {
  assertEquals(await wanda(["check", "library.wanda", "good.woden", "good.wanda"]), {
    code: 0,
    stdout: "",
    stderr: "",
  });
  const { code, stderr } = await wanda(["check", "library.wanda", "bad.wanda", "typo.wanda"]);
  assertEquals(code, 1);
  assertEquals(stderr.match(/^\S.*/gm), [
    "bad.wanda:1:3: no rule for `sqare`; did you mean `square`?",
    "typo.wanda:2:23: no rule for `fcat`; did you mean `fact`?",
  ]);
});

inFolder("check lets the files of one program rely on each other", {
  "a.wanda": "$ : $ g -> $ f 1 + ;",
  "b.wanda": ": $ f -> $ 2 ; g",
  "a.woden": "define g -> f end",
  "b.woden": "define f -> 2 end g",
}, async ({ wanda }) => {
  assertEquals(
    (await wanda(["check", "a.woden", "b.woden", "a.wanda", "b.wanda", "-e", "[g]"])).stderr,
    "",
  );
  assertEquals((await wanda(["check", "a.wanda"])).code, 1);
});

inFolder("what one file leaves open hides no finding in the next", {
  "a.wanda": "$ : $ f -> $ dup;",
  "b.wanda": "$ 1 frob",
  "a.woden": "[1",
  "b.woden": "frob",
}, async ({ wanda }) => {
  const { stderr } = await wanda(["check", "a.wanda", "b.wanda", "a.woden", "b.woden"]);
  assertEquals(stderr.match(/^[\w.]+:\d+:\d+/gm), [
    "a.wanda:1:14",
    "b.wanda:1:5",
    "a.woden:1:1",
    "b.woden:1:1",
  ]);
});

inFolder("explain shows the ends of a long run, or any part of it", {
  "p.wanda": "$\n: $ f -> $ 1 - f ;\n: 0 $ f -> $ g ;\n: $ g -> $ ;\ng 100000 f",
}, async ({ wanda }) => {
  const numbers = async (...flags) =>
    ((await wanda(["explain", ...flags, "p.wanda"])).stdout.match(/^ *\d+(?= {2})/gm) ?? []).map(
      Number,
    );
  assertEquals((await numbers()).slice(98, 102), [99, 100, 299_988, 299_989]);
  assertEquals(await numbers("--show=1", "--last=1"), [1, 300_007]);
  assertEquals(await numbers("--from=7", "--show=2", "--no-builtins"), [9, 12]);
  assertEquals(await numbers("--last=2", "--only=g", "--no-builtins"), [4, 300_007]);
  assertEquals(await numbers("--from=400000"), []);
});

inFolder("check tells of a second file's $ only if the files need each other", {
  "a.wanda": "$ : $ square -> $ dup * ;",
  "b.wanda": "$ 3 square",
  "c.wanda": "$ 3",
}, async ({ wanda }) => {
  assertMatch(
    (await wanda(["check", "a.wanda", "b.wanda"])).stderr,
    /^b.wanda:1:1: .*remove this one/,
  );
  assertEquals((await wanda(["check", "a.wanda", "c.wanda"])).code, 0);
});
