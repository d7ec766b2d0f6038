import { assert, assertEquals, assertMatch } from "@std/assert";
import { parseSpec, runSpec } from "../../../../mod.ts";
import { exec, fenced, inFolder, isAlive } from "../../../support/command.ts";

const SPEC = ["spec", "--allow-shell", "--reporter=json", "a.md"];
const [PROMPT, MORE] = ["λ> ", "… "];
const pragma = (command, kind = "REPL") =>
  `<!-- -> Functionality "r" is implemented by ${kind} "${command}" with prompt "${PROMPT}" and "${MORE}" -->\n\n`;
const resultsOf = async (run) => JSON.parse((await run).stdout).results;

const TINY = `echo $$ >pid
while printf '${PROMPT}'; read -r line; do
  while [ "$line" = open ]; do printf '${MORE}'; read -r _; done
  eval "$line"
done`;

inFolder("an input that floods, hangs, dies or stays open fails alone", {
  "r.sh": TINY,
  "a.md": pragma("sh r.sh") + [
    ["yes", ""],
    ["printf 'other> '; sleep 600", "timeout=2"],
    ["kill -9 $$", ""],
    ["open", ""],
    [`exit 0\n${MORE}echo unsent`, ""],
  ].map(([input, label]) =>
    fenced(PROMPT + input, `r ${label}`) + fenced(`${PROMPT}echo a\na`, "r")
  ).join(""),
}, async ({ wanda }) => {
  const results = await resultsOf(wanda(SPEC));
  assertEquals(
    results.filter((_, i) => i % 2 === 1).map(({ status }) => status),
    Array(5).fill("passed"),
  );
  assertEquals(
    results.filter((_, i) => i % 2 === 0).map(({ message }) =>
      /16 MB|timed|ends|unfinished/.exec(message)[0]
    ),
    [
      "16 MB",
      "timed",
      "ends",
      "unfinished",
      "ends",
    ],
  );
});

inFolder("a REPL that ignores the end of its input is named, and does not outlive the run", {
  "r.sh": `${TINY}\nexec yes`,
  "a.md": pragma("sleep 0.3; sh %(document-folder)/r.sh") + fenced(`${PROMPT}echo a\na`, "r"),
}, async ({ wanda, read }) => {
  const { code, stderr } = await wanda(SPEC);
  assertMatch(stderr, /a.md:4:1: warning: the REPL did not leave/);
  assert(code === 0 && !isAlive(read("pid")));
});

inFolder("a REPL that cannot start, or is declared for other tests than there are, is named", {
  "a.md": pragma("./absent") + fenced(`${PROMPT}a`, "r"),
  "b.md": pragma("cat") + fenced("a\n===> a", "r"),
  "c.md": pragma("cat") + fenced(`Welcome\n  ${PROMPT}a`, "r"),
}, async ({ wanda }) => {
  const [{ message, stdout }] = await resultsOf(wanda(SPEC));
  assertMatch(message + stdout, /ended before its first prompt.*absent/);
  assertMatch(
    (await wanda(["spec", "--allow-shell", "b.md"])).stderr,
    /b.md:4: "r" has only a REPL/,
  );
  assertMatch((await wanda(["spec", "c.md"])).stderr, /c.md:5:3: warning: this is not run/);
});

Deno.test("the library lists a REPL's inputs, and skips them", async () => {
  const spec = await parseSpec(
    fenced(`${PROMPT}a\n${MORE}b\n…\n# c\n[1]\nλ>`, "r") + pragma("cat"),
  );
  assertEquals(spec.tests.map(({ body, expected, prompt }) => [body, expected, prompt]), [
    ["a\nb\n", "# c\n[1]\n", PROMPT],
    ["", "", PROMPT],
  ]);
  assertEquals((await runSpec(spec, { implementations: { r: () => "" } })).skipped, 2);
});

inFolder("the second prompt counts only at the start of a line", {
  "r.sh": TINY,
  "a.md": pragma("sh r.sh") +
    fenced(`${PROMPT}printf 'Loading${MORE}'; sleep 0.4; echo done\nLoading${MORE}done`, "r"),
}, async ({ wanda }) => {
  assertEquals((await resultsOf(wanda(SPEC))).map(({ status }) => status), ["passed"]);
});

for (const kind of ["REPL", "terminal REPL"]) {
  inFolder(`${kind}: all that it started ends with a time-out, and with the run`, {
    "r.sh": TINY,
    "a.md": pragma("sh r.sh", kind) +
      fenced(`${PROMPT}trap '' HUP; (sleep 600 & echo $! >first)`, "r") +
      fenced(`${PROMPT}sleep 600`, "r timeout=0.5") +
      fenced(`${PROMPT}trap '' HUP; (sleep 600 & echo $! >second)`, "r"),
  }, async ({ wanda, read }) => {
    const statuses = (await resultsOf(wanda(SPEC))).map(({ status }) => status);
    assertEquals(statuses, ["passed", "failed", "passed"]);
    assertEquals(["first", "second", "pid"].map(read).filter(isAlive), []);
  });
}

inFolder("a terminal is plain, and the REPL has the user's SHELL, whatever that is", {
  "r.sh": TINY,
  "a.md": pragma("sh r.sh", "terminal REPL") + fenced(
    `${PROMPT}[ -t 0 ] && [ -t 1 ] && echo $TERM $NO_COLOR $SHELL $wanda_shell\ndumb 1 /bin/false\n` +
      `${PROMPT}echo 'a\tb\x03\x15\x7f'\na\\tb\\x03\\x15\\x7f (esc)`,
    "r",
  ),
}, async ({ wanda }) => {
  const { code, stdout } = await wanda(SPEC, { env: { SHELL: "/bin/false" } });
  assertEquals(code, 0, stdout);
});

for (const length of [4100, 5000]) {
  inFolder(`a line of ${length} bytes is too long for a terminal, and the REPL goes on`, {
    "r.sh": TINY,
    "a.md": pragma("sh r.sh", "terminal REPL") +
      fenced(`${PROMPT}x=1\n${PROMPT}: ${"x".repeat(length)}\n${PROMPT}echo $x\n1`, "r"),
  }, async ({ wanda }) => {
    const results = await resultsOf(wanda(SPEC));
    assertEquals(results.map(({ status }) => status), ["passed", "failed", "passed"]);
    assertMatch(results[1].message, /too long/);
  });
}

inFolder("on a terminal, a REPL's own CRLF is one line end", {
  "r.sh": TINY,
  "a.md": pragma("sh r.sh", "terminal REPL") + fenced(`${PROMPT}printf 'a\\r\\nb\\n'`, "r"),
}, async ({ wanda }) => {
  assertEquals((await resultsOf(wanda(SPEC)))[0].actual, "a\nb\n");
});

inFolder("a terminal REPL has paging off, unless its own command sets a pager", {
  "r.sh": TINY,
  "a.md": pragma("MANPAGER=mine sh r.sh", "terminal REPL") +
    fenced(`${PROMPT}echo $PAGER $GIT_PAGER $MANPAGER\ncat cat mine`, "r"),
}, async ({ wanda }) => {
  const env = { PAGER: "less", GIT_PAGER: "less", MANPAGER: "less" };
  const { code, stdout } = await wanda(SPEC, { env });
  assertEquals(code, 0, stdout);
});

inFolder("if `stty` fails, the report says so, and an update writes nothing", {
  "bin/stty": "#!/bin/sh\necho 'stty: invalid argument' >&2; exit 1\n",
  "r.sh": TINY,
  "a.md": pragma("sh r.sh", "terminal REPL") + fenced(`${PROMPT}echo a\nb`, "r"),
}, async ({ wanda, path, read }) => {
  const before = read("a.md");
  const env = { PATH: `${path("bin")}:${Deno.env.get("PATH")}` };
  const [{ status, stdout }] = await resultsOf(wanda([...SPEC, "--update"], { env }));
  assertEquals([status, read("a.md")], ["failed", before]);
  assertMatch(stdout, /invalid argument\n`stty` could not set the terminal up/);
});

inFolder("a terminal REPL says so if there is no `script`", {
  "a.md": pragma("sh", "terminal REPL") + fenced(`${PROMPT}a`, "r"),
}, async ({ wanda, path, cwd }) => {
  for (const name of ["sh", "mkdir", "rm", "deno"]) {
    const { stdout } = await exec(["sh", "-c", `command -v ${name}`]);
    if (stdout) Deno.symlinkSync(stdout.trim(), path(name));
  }
  const [{ message }] = await resultsOf(wanda(SPEC, { env: { PATH: cwd } }));
  assertMatch(message, /needs the program `script`/);
});

inFolder("a wildcard does not let text like the prompt end an answer in mid-line", {
  "r.sh": TINY,
  "a.md": pragma("sh r.sh") +
    fenced(`${PROMPT}printf 'a${PROMPT}'; sleep 0.01; echo b\n...\n${PROMPT}echo c\nc`, "r"),
}, async ({ wanda }) => {
  assertEquals((await resultsOf(wanda(SPEC))).map(({ actual }) => actual), [
    `a${PROMPT}b\n`,
    "c\n",
  ]);
});

Deno.test("the library reads prompts that are patterns, and gives the document's own", async () => {
  const declared = (prompts) =>
    `    -> Functionality "r" is implemented by REPL "r" with prompt\n    -> ${prompts}\n\n`;
  const spec = await parseSpec(
    declared('/In \\[\\d+\\]: / and /a/b +/ but only if shell command "r" succeeds') +
      fenced("In [7]: a\na/b  b\nIn [8]:", "r"),
  );
  assertEquals(spec.tests.map(({ body, prompt }) => [body, prompt]), [
    ["a\nb", "In [7]: "],
    ["", "In [8]: "],
  ]);
  for (
    const [prompts, why] of [["/(/", /no pattern/], ['"> " and /a?/', /empty/], ["/(?=a)/", /RE2/]]
  ) {
    assertMatch((await parseSpec(declared(prompts))).errors[0].message, why);
  }
});
