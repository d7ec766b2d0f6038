import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { parseSpec, runSpec } from "../../../mod.ts";
import { fenced, inFolder } from "../../support/command.ts";

const SPEC = ["spec", "--allow-shell"];
const declared = (commands) =>
  Object.entries(commands).map(([name, command]) =>
    `<!-- -> Functionality "c" is implemented as "${name}" by shell command "${command}" -->\n`
  ).join("") + "\n";
const THREE = declared({ py: "echo 1", js: "echo 2", json: "echo 1" });

inFolder("a test is shown once, with each answer under its names", {
  "a.md": THREE + fenced("body\n===> 0", "c") + fenced("$ 1\n===> 1 $"),
}, async ({ wanda }) => {
  const { stdout } = await wanda([...SPEC, "a.md"]);
  assertEquals(stdout.match(/^FAIL.*|\| body|^ +[\w, ]+:$|\+ \d|^\w.*passed.*/gm), [
    "FAIL a.md:6 c (py, json, js)",
    "| body",
    "  py, json:",
    "+ 1",
    "  js:",
    "+ 2",
    ...["py", "js", "json"].map((name) => `${name}: 0 passed, 1 failed`),
    "1 passed, 3 failed",
  ]);
  const chosen = await wanda([...SPEC, "--implementation=js", "a.md"]);
  assertMatch(
    chosen.stdout,
    /^FAIL a.md:6 c \(js\)[^]*--implementation js a.md:6\n\n0 passed, 1 failed\n$/,
  );
  const junit = await wanda([...SPEC, "--implementation=so", "--reporter=junit", "a.md"]);
  assertEquals(junit.stdout.match(/testcase name="[^"]*"/g), ['testcase name="a.md: body (json)"']);
  assertEquals(
    (await wanda(["spec", "--implementation=built-in", "a.md"])).stdout,
    "1 passed, 0 failed\n",
  );
  assertStringIncludes(
    (await wanda([...SPEC, "--update", "a.md"])).stderr,
    "py gives `1`, js gives `2`",
  );
});

inFolder("one fault is told once, though it names each test's own file", {
  "a.md": declared({ bad: "echo cannot read %(test-body-file) >&2; exit 1", good: "cat" }) +
    fenced("1\n===> 1\n2\n===> 2\n3\n===> 4\n5\n===> 5", "c"),
}, async ({ wanda }) => {
  const { stdout } = await wanda([...SPEC, "a.md"]);
  assertEquals(stdout.match(/cannot read/g).length, 1);
  assertMatch(stdout, /bad:\n +fails as at a.md:5\n[^]*\+ 3/);
  assertStringIncludes(
    stdout,
    "2 more tests (bad), in the same way as a.md:5:\n  a.md:7 a.md:11\n",
  );
});

inFolder("a skipped command is not run for those after it", {
  "a.md": fenced("$ x=1", "console test") + fenced("$ x=2", "console test skip") +
    fenced("$ echo $x\n1", "console test") + fenced("$ false", "console test xfail=sh"),
}, async ({ wanda }) => {
  assertMatch(
    (await wanda([...SPEC, "--strict", "a.md"])).stdout,
    /\n2 passed, 0 failed, 2 skipped\n$/,
  );
});

inFolder("no text of a test can become a workflow command", {
  "a,b.md": `${declared({ "x:y": "sh" })}::error::prose ##[error]\n\n${
    fenced("printf '::add-mask::a\\r::b\\n ::c ##[d]' | tee /dev/stderr\n===> 5%", "c")
  }\n===> ##[stray]\n`,
}, async ({ wanda }) => {
  const { stdout, stderr } = await wanda([...SPEC, "--reporter=github", "."]);
  const lines = (stdout + stderr).split(/[\r\n]/);
  assertEquals(lines.filter((line) => /^\s*::/.test(line)).map((line) => line.split("::")[1]), [
    "warning file=a%2Cb.md,line=10",
    "error file=a%2Cb.md,line=6,endLine=7,title=c (x%3Ay)",
  ]);
  assert(lines.every((line) => !line.includes("##[")));
  assertMatch(stdout, /%0A- 5%25%0A[^]*\n0 passed, 1 failed, 1 warning\n$/);
});

Deno.test("preludes add up within their sections, and marks apply in the library too", async () => {
  const test = (body, label = "") => fenced(`${body}\n===> x`, `f ${label}`);
  const spec = await parseSpec([
    '<!-- -> Functionality "f" is implemented by shell command "cat" -->\n',
    fenced("top", "f prelude"),
    "A\n=\n",
    test("a", "prelude"),
    fenced("other", "woden prelude"),
    "> # Quoted\n",
    "### Deep\n",
    fenced("deep", "f prelude"),
    fenced("1\n<=== i\n===> x\n<=== j\n===> x", "f skip=one"),
    "## Less deep\n",
    test("2", 'xfail="one, two"'),
    "# B\n",
    test("3", "xfail"),
  ].join("\n"));
  assertEquals(
    spec.tests.map(({ body }) => body.replaceAll("\n", " ")),
    ["top a", "top a deep 1", "top a deep 1", "top a 2", "top 3"],
  );
  const { results } = await runSpec(spec, {
    implementations: { f: { one: () => "x", two: () => "" } },
  });
  assertEquals(results.map(({ status }) => status[0]).join(""), "pfsfsffsfs");
});

inFolder("marks add up, and an update does not make an xfail pass", {
  "a.md": THREE + fenced("a\n===> 1", "c skip=js,json") +
    fenced("b\n===> 2", "c xfail=py xfail=json") +
    fenced("c\n===> 0", "c skip=js xfail=json"),
}, async ({ wanda }) => {
  const { stdout, stderr } = await wanda([...SPEC, "--update", "a.md"]);
  assertMatch(stdout, /\n2 passed, 1 failed, 6 skipped\n$/);
  assertMatch(stderr, /^a.md:14: not updated: json gives the same answer[^\n]*\n$/);
});

inFolder("an xfail fence that runs only in part may yet fail, so what ran passes", {
  "a.md": fenced("$ true\n$ false", "console test xfail"),
}, async ({ wanda }) => {
  assertEquals((await wanda([...SPEC, "a.md:2"])).stdout, "1 passed, 0 failed\n");
});
