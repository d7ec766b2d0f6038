import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { eventually, fenced, inFolder, shellSpec } from "../support/command.ts";

const SHELL = ["spec", "--allow-shell", "--reporter=json"];
const resultsOf = async (run) => JSON.parse((await run).stdout).results;
const statusesOf = async (run) => (await resultsOf(run)).map(({ status }) => status);

function isAlive(pid) {
  const { stdout } = new Deno.Command("sh", {
    args: ["-c", `cat /proc/${pid}/stat || ps -o stat= -p ${pid}`],
  }).outputSync();
  return /(\) |^ *)[RSDT]/.test(new TextDecoder().decode(stdout));
}

inFolder("shell commands run only with --allow-shell", {
  "own.md": shellSpec("touch ran; cat", "a\n===> a"),
  "both.md": `    -> Functionality "Run Wanda program" is implemented by shell command "echo '1 $'"
    -> but only if shell command "touch ran" succeeds\n\n${fenced("$ 1\n===> 1 $")}`,
}, async ({ wanda, list }) => {
  const refused = await wanda(["spec", "own.md"]);
  assertEquals(refused.code, 2);
  assertStringIncludes(refused.stderr, "--allow-shell");
  assertEquals(await statusesOf(wanda(["spec", "--reporter=json", "both.md"])), [
    "passed",
    "skipped",
  ]);
  assertEquals(list(), ["both.md", "own.md"]);
  assertEquals(await statusesOf(wanda([...SHELL, "both.md"])), ["passed", "passed"]);
});

const HOSTILE = `it's "$(touch ran)" \`touch ran\` \\ * $HOME %(output-file) $& é`;

inFolder("each variable is one word, and is never expanded again", {
  "a.md": shellSpec([
    "cat; echo; printf %s %(test-input-text)",
    "cat %(test-body-file); echo; cat",
    "printf '%s\\n' %(test-body-text) %(test-input-text)",
    `printf '%s\\n' "%(test-body-text)" '%(test-input-text)'`,
    `echo ignored; printf '%s\\n' "$(printf %s %(test-body-text))" | cat - %(test-input-file) > %(output-file)`,
  ], `| ${HOSTILE}\n+ -n  ${HOSTILE}\n= ${HOSTILE}\n= -n  ${HOSTILE}`),
}, async ({ wanda, list }) => {
  assertEquals(await statusesOf(wanda([...SHELL, "a.md"])), Array(5).fill("passed"));
  assertEquals(list(), ["a.md"]);
});

inFolder("errors match a part of stderr, or of stdout if that is empty", {
  "a.md": shellSpec(
    "sh",
    "| echo out; echo a big problem >&2; exit 1\n? big",
    "| echo out; exit 1\n? out",
    "| echo out; echo problem >&2; exit 1\n? out",
    "| echo out >&2\n? out",
    "| echo out; exit 1\n= out",
    "| printf '\\r\\n\\na\\r\\nb\\n\\n'\n= a\n= b",
  ),
}, async ({ wanda }) => {
  assertEquals(await statusesOf(wanda([...SHELL, "a.md"])), [
    "passed",
    "passed",
    "failed",
    "failed",
    "failed",
    "passed",
  ]);
});

inFolder("implementations may be conditional, and declared in another file", {
  "tests.md": shellSpec([], "a\n===> b"),
  "impl.md": ["true", "false"].map((condition) =>
    `    -> Functionality "F" is implemented by\n    -> shell command "echo ${condition}"
    -> but only if shell command "${condition}" succeeds\n`
  ).join("\n"),
}, async ({ wanda }) => {
  const results = await resultsOf(wanda([...SHELL, "tests.md", "impl.md"]));
  assertEquals(results.map(({ actual }) => actual), ["true"]);
  const { stdout } = await wanda(["spec", "--allow-shell", "tests.md", "impl.md"]);
  const again = await wanda(/run it again: wanda (.*)/.exec(stdout)[1].split(" "));
  assertEquals(again.stdout, stdout);
});

inFolder("--jobs runs commands at once, and reports them in order", {
  "a.md": shellSpec(
    "sh",
    "until [ -f go ]; do sleep 0.02; done; echo 1\n===> 1",
    "touch go; echo 2\n===> 2",
  ),
}, async ({ wanda }) => {
  const results = await resultsOf(wanda([...SHELL, "-j2", "a.md"]));
  assertEquals(results.map(({ actual }) => actual), ["1", "2"]);
});

inFolder("unruly commands neither hang nor crash the run", {
  "a.md": shellSpec(
    "sh",
    "yes\n===> y",
    "printf 'a\\377'\n===> a",
    `echo ok; exit\n${"#".repeat(300_000)}\n===> ok`,
  ),
}, async ({ wanda }) => {
  const [flood, bytes, deaf] = await resultsOf(wanda([...SHELL, "a.md"]));
  assertEquals([flood.message, bytes.actual, deaf.status], [
    "the command wrote more than 16 MB",
    "a\ufffd",
    "passed",
  ]);
});

const LINGERING = shellSpec(
  "sh %(test-body-file)",
  "echo 1\n===> 1",
  "sleep 600 & echo $! > pid; wait\n===> 2",
  "echo 3\n===> 3",
);

inFolder("a time-out ends the command's children and removes its files", {
  "a.md": LINGERING,
  "tmp/.keep": "",
}, async ({ wanda, read, list, path }) => {
  const run = wanda([...SHELL, "--timeout", "2", "a.md"], { env: { TMPDIR: path("tmp") } });
  assertEquals(await statusesOf(run), ["passed", "failed", "passed"]);
  await eventually(() => !isAlive(read("pid").trim()));
  assertEquals(list("tmp").filter((name) => name.startsWith("wanda-")), []);
});

inFolder(
  "Ctrl-C does too, and reports what ran",
  { "a.md": LINGERING, "tmp/.keep": "" },
  async ({ start, read, list, path }) => {
    const process = start(["spec", "--allow-shell", "a.md"], { env: { TMPDIR: path("tmp") } });
    await eventually(() => list().includes("pid") && read("pid") !== "");
    assert(isAlive(read("pid").trim()));
    process.child.kill("SIGINT");
    const { code, stdout, stderr } = await process.ended();
    assertEquals([code, stdout, stderr], [
      130,
      "1 passed, 0 failed\n",
      "interrupted after 1 of 3 tests\n",
    ]);
    await eventually(() => !isAlive(read("pid").trim()));
    assertEquals(list("tmp").filter((name) => name.startsWith("wanda-")), []);
  },
);
