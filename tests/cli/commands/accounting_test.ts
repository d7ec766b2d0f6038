// Nothing is dropped, excused or overwritten in silence.
import { assert, assertEquals, assertMatch } from "@std/assert";
import fc from "fast-check";
import { parseSpec, runSpec } from "../../../mod.ts";
import { fenced, inFolder } from "../../support/command.ts";
import { parse } from "../../support/parse.ts";
import { effort, oneWordOf } from "../../support/property.ts";

const SPEC = ["spec", "--allow-shell"];
const declared = (command, name = "c", more = "") =>
  `<!-- -> Functionality "c" is implemented as "${name}" by shell command "${command}"${more} -->\n\n`;
const totalOf = ({ stdout }) => stdout.trimEnd().split("\n").at(-1);

/** What an editor or a formatter may do to a test's lines. */
const MANGLINGS = {
  none: (lines) => lines,
  join: (lines) => [lines.join(" ")],
  joinArrow: (lines) => [...lines.slice(0, -2), lines.slice(-2).join(" ")],
  split: (lines) => lines.map((line) => line.replace(/^(...)>/, "$1 >")),
  splitEarly: (lines) => lines.map((line) => line.replace(/^([=?]{2})(.>)/, "$1 $2")),
  indent: (lines) => lines.map((line) => `  ${line}`),
  indentArrow: (lines) => lines.with(-1, `\t${lines.at(-1)}`),
};
/** And to its whole block. */
const MOVES = {
  none: (lines) => lines,
  comment: (lines) => ["<!--", ...lines, "-->"],
  commentOnOneLine: (lines) => [`<!-- ${lines.join(" ").replaceAll("`", "")} -->`],
  dedent: (lines) => lines.map((line) => line.replace(/^ {2}/, "")),
  indent: (lines) => lines.map((line) => `    ${line}`),
  reflow: (lines) => [`Prose. ${lines.filter((line) => !line.startsWith("`")).join(" ")}`],
};

/** A language that forgives: it gives the first word of its last line, and so ignores what it takes in. */
function lastWord(body) {
  const word = body.trim().split("\n").at(-1).trim().split(" ")[0];
  if (word === "fail") throw new Error("fail");
  return word;
}

const program = fc.array(oneWordOf("a b 1 fail"), { minLength: 1, maxLength: 3 });
const blocks = fc.array(
  fc.record({
    isFenced: fc.boolean(),
    programs: fc.array(program, { minLength: 1, maxLength: 3 }),
  }),
  { minLength: 2, maxLength: 3 },
);
const keyOf = (object) => fc.constantFrom(...Object.keys(object));

Deno.test("a spoilt test does not pass unnoticed, however it is mangled", async () => {
  const passes = async (text) => {
    const spec = await parseSpec(text);
    return spec.errors.length + spec.warnings.length === 0 && spec.tests.length > 0 &&
      (await runSpec(spec, { implementations: { F: lastWord } })).failed === 0;
  };
  const law = async (blocks, which, mangling, move) => {
    const document = (spoilt) => {
      const texts = blocks.map(({ isFenced, programs }, i) => {
        const own = isFenced ? programs : programs.slice(0, 1);
        const isChosen = spoilt && i === which % blocks.length;
        const lines = own.flatMap((body, j) => {
          const arrow = body.at(-1) === "fail" ? "???>" : "===>";
          const isSpoilt = isChosen && j === (which >> 2) % own.length;
          const test = [...body, `${arrow} ${isSpoilt ? "wrong" : body.at(-1)}`];
          return [...j > 0 ? [""] : [], ...isSpoilt ? MANGLINGS[mangling](test) : test];
        });
        const block = isFenced ? ["```f", ...lines, "```"] : lines.map((line) => `    ${line}`);
        return (isChosen ? MOVES[move](block) : block).join("\n");
      });
      return ['<!-- -> Tests for functionality "F" -->', ...texts].join("\n\nWords.\n\n");
    };
    assert(await passes(document(false)), document(false));
    assert(!await passes(document(true)), document(true));
  };
  await fc.assert(fc.asyncProperty(blocks, fc.nat(99), keyOf(MANGLINGS), keyOf(MOVES), law), {
    seed: 2019,
    numRuns: 5000 * effort,
    includeErrorInReport: true,
  });
});

Deno.test("arrows and labels that are right get no warning", () => {
  for (
    const text of [
      "A span `a ===> b\nc ===> d` and ``a ` ===> b``.",
      "    no pragma ===> here",
      "# a ===> b\n\n<pre>\na ===> b\n</pre>\n\nIn <code> ===> </code> too.",
      fenced("$\n===> $", "wanda [skip this] skip showLineNumbers"),
      fenced('say "a ===> b"\n; (f 1) ===> 2\n(g) ; ===> 3\nx\n===> 1'),
      fenced("say a ===> b\nx\n===> a ===> b"),
      fenced('say "===> ready"', "wanda prelude"),
      fenced("a ===> b", "wanda ignore") + fenced("a ===> b", "text"),
      fenced("$\n===> $", 'wanda skip title="skip this" linenums=1 layout=a filename=b'),
      fenced("$\n===> $", "{.wanda .xfail .numberLines}"),
      fenced("$ true", "console xfail test timeout=5"),
    ]
  ) assertEquals(parse(text).warnings, [], text);
});

Deno.test("a stray word after a mark gets a warning", () => {
  for (const label of ["skip a", "skip = a", "xfail =a", 'skip "a"', "xfail,a"]) {
    assertMatch(
      parse(fenced("$\n===> $", `wanda ${label}`)).warnings[0].message,
      /(skip|xfail)=a`/,
    );
  }
});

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

inFolder("one update fills in preludes and what follows them, with no output twice", {
  "a.md": declared("sh") + ["echo one", "echo two"].map((body) =>
    fenced(`${body}\n===>`, "c prelude")
  ).join("") +
    fenced("echo one\n===>", "c") + fenced("echo bad >&2; false\n===>", "c"),
}, async ({ wanda, read }) => {
  await wanda([...SPEC, "--update", "a.md"]);
  assertEquals(read("a.md").match(/^[=?].*/gm), ["===> one", "===> two", "===> one", "???> bad"]);
  assertEquals(totalOf(await wanda([...SPEC, "a.md"])), "4 passed, 0 failed");
});

Deno.test("a prelude's output may be a pattern, in the library too, and hides nothing else", async () => {
  const spec = await parseSpec(
    '<!-- -> Tests for functionality "F" -->\n' +
      fenced("id 7\n===> id * (glob)", "f prelude") + fenced("a\n===> a\n\nb\nc\n===> c", "f"),
  );
  const { results } = await runSpec(spec, { implementations: { F: (body) => body } });
  assertEquals(results.map(({ status }) => status), ["passed", "passed", "failed"]);
});

inFolder("every report names an implementation that is left out", {
  "a.md": declared("cat") +
    declared("cat", "absent", ' but only if shell command "false" succeeds') +
    fenced("a\n===> a", "c"),
}, async ({ wanda }) => {
  for (const reporter of ["pretty", "github", "tap", "junit", "json"]) {
    const { code, stdout } = await wanda([...SPEC, "--strict", `--reporter=${reporter}`, "a.md"]);
    assertEquals([code, stdout.includes("left out: absent")], [0, true], stdout);
  }
});

inFolder("flags win over $CRAM, and that over .cramrc; what we lack is named", {
  ".cramrc":
    "[other]\nindent = 9\n[cram]\n# a comment\nIndent: 3\nquiet = true\nyes = no\npreserve-env = off\n",
  "a.t": [2, 3, 4].map((n) => `${" ".repeat(n)}$ echo ${n}\n`).join(""),
}, async ({ wanda }) => {
  const run = (CRAM, ...flags) =>
    wanda([...SPEC, "--cram", "--list", ...flags, "a.t"], { env: { CRAM } });
  const runs = [
    await run(""),
    await run("-q --shell-opts '-a b' --indent 4"),
    await run("--indent=4", "--indent=2"),
  ];
  assertEquals(runs.map(({ stdout }) => stdout.at(-2)), ["3", "4", "2"]);
  assertEquals(runs[1].stderr.match(/\S+: there is no \S+/g), [
    ".cramrc: there is no `quiet`",
    "$CRAM: there is no `-q`",
    "$CRAM: there is no `shell-opts`",
  ]);
});

inFolder("--ignore leaves out a file however it is reached, and a link alone", {
  "a.md": fenced("$\n===> $"),
  "old/b.md": fenced("$\n===> 1 $"),
}, async ({ wanda, path }) => {
  for (const [target, name] of [["old", "link"], [".", "self"], ["loop.md", "loop.md"]]) {
    Deno.symlinkSync(target, path(name));
  }
  const run = await wanda(["spec", "--ignore=./old/", "--ignore=self", ".", "old/b.md"]);
  assertEquals(totalOf(run), "1 passed, 0 failed, 1 warning");
  assertEquals(
    totalOf(await wanda(["spec", "--ignore=link,loop.md", "."])),
    "1 passed, 1 failed",
  );
});

inFolder("a crash is no warning under --falderal, and is not recorded in a transcript", {
  "a.md":
    '    -> Functionality "c" is implemented by shell command "echo bad >&2; kill -ILL $$"\n\n' +
    '    -> Tests for functionality "c"\n\n    | x\n    ? bad\n',
  "b.md": fenced("$ sh -c 'kill -BUS $$'", "console test"),
}, async ({ wanda }) => {
  assertEquals(totalOf(await wanda([...SPEC, "a.md"])), "1 passed, 0 failed, 1 warning");
  assertEquals(totalOf(await wanda([...SPEC, "--falderal", "a.md"])), "1 passed, 0 failed");
  assertMatch((await wanda([...SPEC, "--update", "b.md"])).stderr, /not updated: .*a bus error/);
});

inFolder("a transcript's stale xfail fails again when it is run again", {
  "a.md": fenced("$ true\n$ true", "console test xfail"),
}, async ({ wanda }) => {
  const { stdout } = await wanda([...SPEC, "a.md"]);
  assertEquals((await wanda(/run it again: wanda (.*)/.exec(stdout)[1].split(" "))).stdout, stdout);
});
