import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { BINARY, eventually, fenced, inFolder, isAlive, shellSpec } from "../../support/command.ts";

const SHELL = ["spec", "--allow-shell", "--reporter=json"];
const resultsOf = async (run) => JSON.parse((await run).stdout).results;
const statusesOf = async (run) => (await resultsOf(run)).map(({ status }) => status);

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

/** The second test gets the time of `--timeout`, and all others a minute. */
const secondHangs = (command, ...tests) =>
  shellSpec(command) +
  tests.map((test, i) => fenced(test, i === 1 ? "F" : "F timeout=60")).join("");

const LINGERING = secondHangs(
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
  await eventually(() => !isAlive(read("pid")));
  assertEquals(list("tmp").filter((name) => name.startsWith("wanda-")), []);
});

inFolder(
  "Ctrl-C does too, and reports what ran",
  { "a.md": LINGERING, "tmp/.keep": "" },
  async ({ start, read, list, path }) => {
    const process = start(["spec", "--allow-shell", "a.md"], { env: { TMPDIR: path("tmp") } });
    await eventually(() => list().includes("pid") && read("pid") !== "");
    assert(isAlive(read("pid")));
    process.child.kill("SIGINT");
    const { code, stdout, stderr } = await process.ended();
    assertEquals([code, stdout, stderr], [
      130,
      "1 passed, 0 failed\n",
      "interrupted after 1 of 3 tests\n",
    ]);
    await eventually(() => !isAlive(read("pid")));
    assertEquals(list("tmp").filter((name) => name.startsWith("wanda-")), []);
  },
);

for (const signal of ["SIGQUIT", "SIGKILL"]) {
  inFolder(
    `nothing outlives ${signal}`,
    { "a.md": LINGERING },
    async ({ start, read, list, cwd }) => {
      const process = start(["spec", "--allow-shell", "a.md"], { env: { TMPDIR: cwd } });
      await eventually(() => list().includes("pid") && read("pid") !== "");
      process.child.kill(signal);
      await process.ended();
      await eventually(() => !isAlive(read("pid")));
    },
  );
}

inFolder("a background job lives through other tests' time-outs, and ends with the run", {
  "a.md": secondHangs(
    "sh",
    "env -i sleep 600 >/dev/null 2>&1 & echo $! >job; echo 1\n===> 1",
    "env -i sleep 600 & echo $! >child; wait\n===> 2",
    "kill -0 $(cat job) && ! { ps -o stat= -p $(cat child); cut -d' ' -f3 /proc/$(cat child)/stat; } | grep '^[RSI]' && echo 3\n===> 3",
    "(sleep 0.1; echo late) &\n===> late",
    "kill -9 0\n===> 5",
    "echo 6\n===> 6",
  ),
}, async ({ wanda, read }) => {
  const statuses = await statusesOf(wanda([...SHELL, "--timeout=2", "a.md"]));
  assertEquals(statuses.join(), "passed,failed,passed,passed,failed,passed");
  assert(!isAlive(read("job")));
});

inFolder("every reporter shows a failure's status and both streams", {
  "a.md": shellSpec("sh", "echo o''ut; echo e''rror >&2; exit $((40 + 7))\n===> x"),
}, async ({ wanda }) => {
  for (const reporter of ["pretty", "json", "tap", "junit"]) {
    const { stdout } = await wanda([...SHELL, `--reporter=${reporter}`, "a.md"]);
    for (const part of [/stdout"?:\W+out/, /rror\b/, /status"?:\s+47/i]) assertMatch(stdout, part);
  }
});

inFolder("a TMPDIR that is missing, or that Deno takes for a device, is passed over", {
  "a.md": fenced("$ echo a\na", "console test") + shellSpec("cat %(test-body-file)", "a\n===> a"),
}, async ({ wanda }) => {
  for (const TMPDIR of ["/absent", "/dev/shm"]) {
    const statuses = await statusesOf(wanda([...SHELL, "a.md"], { env: { TMPDIR } }));
    assertEquals(statuses, ["passed", "passed"]);
  }
});

inFolder("a missing sh is named", { "a.md": shellSpec("cat", "a\n===> a") }, async ({ wanda }) => {
  const [{ message }] = await resultsOf(wanda([...SHELL, "a.md"], { env: { PATH: "/absent" } }));
  assertStringIncludes(message, "`sh`");
}, { ignore: Boolean(BINARY) });

inFolder("a fence may be named after a functionality that another document declares", {
  "my docs/impl.md":
    '<!-- -> Functionality "up" is implemented by shell command "sh %(document-folder)/up" -->',
  "my docs/up": "tr a-z A-Z",
  "a.md": fenced("a\n===> A", "up"),
}, async ({ wanda }) => {
  assertEquals(await statusesOf(wanda([...SHELL, "--strict", "."])), ["passed"]);
});

inFolder("a report of the wrong kind shows the whole error, not the part that was expected", {
  "a.md": shellSpec("echo 8; echo bad word oops >&2; false", "x\n===> 8\n???> word"),
}, async ({ wanda }) => {
  const { stdout } = await wanda(["spec", "--allow-shell", "a.md"]);
  assertStringIncludes(stdout, "actual error:\n  + bad word oops\n");
});
