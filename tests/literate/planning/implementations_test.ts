import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { declared, fenced, inFolder } from "../../support/command.ts";

const SPEC = ["spec", "--allow-shell"];
const declaredAll = (commands) =>
  Object.entries(commands).map(([name, command]) => declared(command, name).trimEnd()).join("\n") +
  "\n\n";
const THREE = declaredAll({ py: "echo 1", js: "echo 2", json: "echo 1" });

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
  "a.md": declaredAll({ bad: "echo cannot read %(test-body-file) >&2; exit 1", good: "cat" }) +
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

inFolder("no text of a test can become a workflow command", {
  "a,b.md": `${declaredAll({ "x:y": "sh" })}::error::prose ##[error]\n\n${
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

inFolder("marks add up, and an update does not make an xfail pass", {
  "a.md": THREE + fenced("a\n===> 1", "c skip=js,json") +
    fenced("b\n===> 2", "c xfail=py xfail=json") +
    fenced("c\n===> 0", "c skip=js xfail=json"),
}, async ({ wanda }) => {
  const { stdout, stderr } = await wanda([...SPEC, "--update", "a.md"]);
  assertMatch(stdout, /\n2 passed, 1 failed, 6 skipped\n$/);
  assertMatch(stderr, /^a.md:14: not updated: json gives the same answer[^\n]*\n$/);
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
