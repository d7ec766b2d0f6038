import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { existsSync } from "node:fs";
import { eventually, fenced, inFolder, isAlive, shellSpec } from "../support/command.ts";
import { SHELLS, succeeds } from "../support/shells.ts";

const SHELL = ["spec", "--allow-shell", "--reporter=json"];
const transcript = (text) => fenced(text, "console test");
const resultsOf = async (run) => JSON.parse((await run).stdout).results;
const failedLines = (results) =>
  results.filter(({ status }) => status !== "passed").map(({ line }) => line);

const UNRULY = [
  "exit 3",
  "set -e; false",
  "echo 'open",
  "yes",
  "sleep 600; sleep 600",
  "while :; do :; done",
];

/** Others, and the bash 3.2 of macOS, outlast only the first. */
const STURDY = ["dash", "bash"].filter((shell) =>
  succeeds([shell, "-c", "case $BASH_VERSION in 3*) exit 1 ;; esac"])
);

for (const shell of STURDY) {
  inFolder(`in ${shell}, an unruly command fails alone`, {
    "a.md": transcript([
      "$ mkdir d; cd d; x=1; f() { echo $x ${PWD##*/}; }; sleep 600 & job=$!",
      ...UNRULY.flatMap((command) => [`$ ${command}`, "$ set +e; cat; kill -0 $job && f", "1 d"]),
      "$ kill -9 0",
      "$ ls",
      "d",
    ].join("\n")),
  }, async ({ wanda }) => {
    const results = await resultsOf(wanda([...SHELL, "--timeout=2", "--shell", shell, "a.md"]));
    assertEquals(failedLines(results), [3, 6, 9, 12, 15, 18, 21]);
  });
}

const SHADOWS = "x=1; read() { :; }; command() { :; }; builtin() { :; }; printf() { :; }";

for (const { name, script } of SHELLS) {
  inFolder(`in ${name}, the first command that exits or hangs keeps the variables`, {
    shell: script,
    ...Object.fromEntries(
      ["exit 3", "sleep 600"].flatMap((command, i) =>
        ["x=1", SHADOWS].map((start, j) => [
          `${i}${j}.md`,
          transcript(`$ ${start}; sleep 600 & job=$!\n$ ${command}\n$ kill -0 $job && echo $x\n1`),
        ])
      ),
    ),
  }, async ({ wanda }) => {
    const run = wanda([...SHELL, "--timeout=1", "--shell=./shell", "-j4", "."]);
    assertEquals(failedLines(await resultsOf(run)), [3, 3, 3, 3]);
  });

  const unfinished = ["echo 'a", 'echo "$(a', "cat <<E", "if a; then", "a |", "(a", "a \\"];
  inFolder(`in ${name}, an unfinished command is not run, and the driver is not seen`, {
    shell: script,
    "a.md": [
      ...unfinished.map((command) => `$ touch ran; ${command}`),
      "$ ls; trap; set | grep -c 'wanda[_]'\n0\n[1]",
      "$ echo )\n*)* (glob*)\n...\n[99]",
      "$ set -v\n$ echo 'a'\necho 'a' (glob*)\na",
    ].map(transcript).join(""),
  }, async ({ wanda }) => {
    const results = await resultsOf(wanda([...SHELL, "--shell=./shell", "a.md"]));
    assertEquals(
      results.map(({ message = "passed" }) => /unfinished|differs|passed/.exec(message)?.[0]),
      [...unfinished.map(() => "unfinished"), "passed", "differs", "passed", "passed"],
    );
    assert(!JSON.stringify(results.map(({ actual }) => actual)).includes("wanda_"));
  });
}

inFolder("a shell that is lost is said to be new, and nothing after it is updated", {
  "a.md": transcript("$ x=1; echo a\n$ exec true\n$ echo $x\n1"),
}, async ({ wanda, read }) => {
  const { stdout, stderr } = await wanda(["spec", "--allow-shell", "--update", "a.md"]);
  assertEquals(stdout.match(/^\w+ a.md:\d|hint: .{20}|\d passed.*/gm), [
    "UPDATED a.md:2",
    "FAIL a.md:3",
    "hint: the next command has",
    "FAIL a.md:4",
    "hint: the shell is new sin",
    "0 passed, 2 failed, 1 updated",
  ]);
  assertStringIncludes(stderr, "a.md:4: not updated: it follows the command on line 3");
  assertEquals(read("a.md"), transcript("$ x=1; echo a\na\n$ exec true\n$ echo $x\n1"));
});

inFolder("a command that is left half run does not pass", {
  "a.md": transcript("$ break; echo surprise\n$ set -n\n$ echo surprise"),
}, async ({ wanda }) => {
  assertEquals(failedLines(await resultsOf(wanda([...SHELL, "--timeout=0.5", "a.md"]))), [2, 3, 4]);
});

inFolder("the shell is as a script would find it", {
  "a.md": transcript(`$ trap : EXIT; IFS=0; x=1; set -e
$ false && :
[1]
$ continue

$ exec 2>/dev/null
$ echo lost >&2
$ sleep 600
$ echo $x
1`),
}, async ({ wanda }) => {
  assertEquals(failedLines(await resultsOf(wanda([...SHELL, "--timeout=2", "a.md"]))), [9]);
});

inFolder("one command can be chosen, after those before it", {
  "a.md": `${fenced("a", "text file=sub/f")}${
    transcript("$ x=$(cat sub/f); false\n$ echo $? $x\n1 a\n$ touch $TESTDIR/ran")
  }`,
}, async ({ wanda, list }) => {
  for (const choice of [["a.md:7"], ["a.md", "--filter", "echo"]]) {
    const results = await resultsOf(wanda([...SHELL, ...choice]));
    assertEquals([results.map(({ line, status }) => [line, status]), list()], [[[6, "passed"]], [
      "a.md",
    ]]);
  }
});

inFolder("--jobs runs documents at once, and each in order", {
  "a.md": transcript('$ until [ -f "$TESTDIR/go" ]; do sleep 0.02; done; x=1\n$ echo $x\n1'),
  "b.md": transcript('$ sleep 0.1; x=2\n$ touch "$TESTDIR/go"; echo $x\n2'),
}, async ({ wanda }) => {
  assertEquals(failedLines(await resultsOf(wanda([...SHELL, "-j4", "a.md", "b.md"]))), []);
});

inFolder("a start that fails is reported", {
  "a.md": `<!-- -> Transcripts start with shell command "echo no; false" -->\n\n${
    transcript("$ true")
  }`,
}, async ({ wanda }) => {
  const [{ message, stdout }] = await resultsOf(wanda([...SHELL, "a.md"]));
  assertEquals([message, stdout], ["the start on line 1 failed", "no\n"]);
});

/** Runs a command in a process group of its own. macOS has Perl, but no `setsid`. */
const APART = "$(command -v setsid || echo perl -e setpgrp,exec@ARGV)";

inFolder("a time-out ends what its command left behind, and spares what others did", {
  "a.md": transcript(`$ (sleep 600 & echo $! >old)
$ (sleep 600 & echo $! >"$TESTDIR/new"); sleep 600
$ kill -0 $(cat old) && cp "$TESTDIR/new" "$TESTDIR/ready"; until [ -f "$TESTDIR/go" ]; do sleep 0.02; done`),
}, async ({ start, read, write, list }) => {
  const process = start([...SHELL, "--timeout=2", "a.md"]);
  await eventually(() => list().includes("ready"));
  const survived = isAlive(read("new"));
  write("go", "");
  assertEquals([survived, failedLines(await resultsOf(process.ended()))], [false, [3]]);
});

inFolder("a daemon that sheds its parent, session and environment ends with the run", {
  "a.md": transcript(`$ (setsid env -i sleep 600 & echo $! >"$TESTDIR/pid"); sleep 0.1`),
}, async ({ wanda, read }) => {
  assertEquals([(await wanda([...SHELL, "a.md"])).code, isAlive(read("pid"))], [0, false]);
}, { ignore: !existsSync("/proc/1/limits") });

inFolder("a TMPDIR that Deno takes for a device is passed over", {
  "a.md": transcript("$ echo a\na") + shellSpec("cat %(test-body-file)", "a\n===> a"),
}, async ({ wanda }) => {
  const { stdout } = await wanda(["spec", "--allow-shell", "a.md"], {
    env: { TMPDIR: "/dev/shm" },
  });
  assertEquals(stdout, "2 passed, 0 failed\n");
}, { ignore: !existsSync("/dev/shm") });

inFolder("the shell's own trap runs, and then nothing is left", {
  "a.md": transcript(
    `$ trap 'touch "$TESTDIR/trapped"' EXIT; ${APART} sleep 600 & echo $! >"$TESTDIR/pid"`,
  ),
  "tmp/.keep": "",
}, async ({ wanda, read, list, path }) => {
  assertEquals((await wanda([...SHELL, "a.md"], { env: { TMPDIR: path("tmp") } })).code, 0);
  assert(!isAlive(read("pid")) && list().includes("trapped"));
  assertEquals(list("tmp").filter((name) => /^(wanda|tmp)/.test(name)), []);
});

inFolder("--update adds, removes and escapes lines, in a quote too", {
  "a.md":
    "> ```console test\r\n> $ printf '$ a\\n\\n\\377\\n'\r\n> $ true\r\n> old\r\n>\r\n> $ false\r\n> ```",
}, async ({ wanda, read }) => {
  assertStringIncludes(
    (await wanda([...SHELL, "--update", "a.md"])).stderr,
    "1 output became an error (line 6)",
  );
  assertEquals(
    read("a.md").split("\r\n").slice(2),
    ["> \\x24 a (esc)", ">", "> \\xff (esc)", "> $ true", ">", "> $ false", "> [1]", "> ```"],
  );
  assertEquals((await wanda([...SHELL, "a.md"])).code, 0);
});

inFolder("no command runs twice, and a comment may end in a backslash", {
  "a.md": transcript(`$ echo a;# \\\na\n$ trap : USR1\n$ sleep 600\n$ echo x >>"$TESTDIR/count"`),
}, async ({ wanda, read }) => {
  const results = await resultsOf(wanda([...SHELL, "--timeout=1", "a.md"]));
  assertEquals([failedLines(results), read("count")], [[5], "x\n"]);
});

inFolder("--update writes no local path, even after an option or in part", {
  "a.md": transcript('$ echo "-I$TESTDIR/inc"\n$ basename "$PWD"\n$ echo /tmp/mine a/tmp/b'),
}, async ({ wanda }) => {
  const { stderr } = await wanda(["spec", "--allow-shell", "--update", "a.md"]);
  assertEquals(stderr.match(/^a.md\S* \w+/gm), ["a.md:2: not", "a.md:3: not", "a.md: updated"]);
});

inFolder("--update does not take the shell's syntax error for an answer", {
  "a.md": transcript("$ echo a; fi\na\n$ echo b"),
}, async ({ wanda, read }) => {
  const { code, stderr } = await wanda(["spec", "--allow-shell", "--update", "a.md"]);
  assertEquals([code, read("a.md")], [1, transcript("$ echo a; fi\na\n$ echo b\nb")]);
  assertStringIncludes(stderr, "Transcripts use shell");
});
