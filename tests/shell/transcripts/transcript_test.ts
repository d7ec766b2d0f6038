import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { existsSync } from "node:fs";
import { eventually, fenced, inFolder, isAlive } from "../../support/command.ts";
import { effort } from "../../support/property.ts";
import { SHELLS } from "../../support/shells.ts";

const SHELL = ["spec", "--allow-shell", "--reporter=json"];
const transcript = (text) => fenced(text, "console test");
const resultsOf = async (run) => JSON.parse((await run).stdout).results;
const failedLines = (results) =>
  results.filter(({ status }) => status !== "passed").map(({ line }) => line);

const hanging = (command) => fenced(`$ ${command}`, "console test timeout=0.2");

const UNRULY = ["exit 3", "set -e; false", "exec true", "yes", "kill -9 0"].map((command) =>
  transcript(`$ ${command}`)
).concat(["sleep 600; sleep 600", "while :; do :; done", "set -n"].map(hanging));

for (const { name, script } of SHELLS) {
  inFolder(`in ${name}, an unruly command fails, and the next has a new shell in the same folder`, {
    shell: script,
    "a.md": '<!-- -> Transcripts start with shell command "y=1" -->\n' +
      UNRULY.map((unruly) =>
        transcript(`$ x=1; sleep 600 & echo $! >>"$TESTDIR/jobs"; mkdir -p d; cd d`) + unruly +
        transcript("$ echo $x$y; ls\n1\nd")
      ).join(""),
  }, async ({ wanda, read }) => {
    const results = await resultsOf(wanda([...SHELL, "--shell=./shell", "a.md"]));
    assertEquals(results.map(({ status }) => status[0]).join(""), "pfp".repeat(UNRULY.length));
    assertEquals(read("jobs").trim().split("\n").filter(isAlive), []);
  });

  const killed = (signal) =>
    `$ { sleep 600 & kill -s ${signal} $!; wait $!; } >/dev/null 2>&1; kill -l $?\n${signal}\n`;
  inFolder(`in ${name}, a job that is killed as it starts dies`, {
    shell: script,
    "a.md": transcript(["TERM", "USR1"].map(killed).join("").repeat(Math.ceil(200 * effort))),
  }, async ({ wanda }) => {
    const results = await resultsOf(wanda([...SHELL, "--fail-fast", "--shell=./shell", "a.md"]));
    assertEquals(failedLines(results), []);
  });

  inFolder(`in ${name}, what a job writes between commands is neither lost nor run`, {
    shell: script,
    "a.md": transcript([
      "$ n=0; while [ ! -f stop ]; do echo touch ran; n=$((n + 1)); echo $n >count; done &",
      ...Array(40).fill("$ :"),
      "$ until [ -s count ]; do :; done; touch stop; wait",
      "$ cat count; ls",
    ].join("\n")),
  }, async ({ wanda }) => {
    const outputs = (await resultsOf(wanda([...SHELL, "--shell=./shell", "a.md"]))).map((
      { actual },
    ) => actual);
    const [count, ...files] = outputs.pop().trim().split("\n");
    assertEquals([outputs.join(""), files], ["touch ran\n".repeat(count), ["count", "stop"]]);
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
    "FAIL a.md:4",
    "hint: the shell is new sin",
    "0 passed, 2 failed, 1 updated",
  ]);
  assertStringIncludes(stderr, "a.md:4: not updated: it follows the command on line 3");
  assertEquals(read("a.md"), transcript("$ x=1; echo a\na\n$ exec true\n$ echo $x\n1"));
});

inFolder("a command that is left half run does not pass, whatever proof it leaves", {
  "a.md": transcript(`$ break; echo surprise
$ continue; touch x; echo continue
$ ! continue; touch x
[1]
$ wanda_end="1 0"; break; touch x
$ continue
$ ls`),
}, async ({ wanda }) => {
  assertEquals(failedLines(await resultsOf(wanda([...SHELL, "a.md"]))), [2, 3, 4, 6]);
});

inFolder("a shell that is slow to start is still known for what it is", {
  slow: '#!/bin/sh\nsleep 2.1; exec bash "$@"\n',
  "a.md": transcript("$ eval() { :; }; read() { :; }\n$ echo a\na"),
}, async ({ wanda }) => {
  assertEquals(failedLines(await resultsOf(wanda([...SHELL, "--shell=./slow", "a.md"]))), []);
});

inFolder("a shell that never starts, or never ends its parsing, runs out of time", {
  mute: "#!/bin/sh\nsleep 600\n",
  stuck: '#!/bin/sh\n[ "$1" = -n ] && sleep 600\nexec sh "$@"\n',
  "a.md": transcript("$ true"),
  "b.md": hanging("echo 'a") + transcript("$ echo b\nb"),
}, async ({ wanda }) => {
  const [mute] = await resultsOf(wanda([...SHELL, "--timeout=0.1", "--shell=./mute", "a.md"]));
  assertEquals(mute.message.replace(/`.*`/, "X"), "the shell X did not start in time");
  const [stuck, next] = await resultsOf(wanda([...SHELL, "--shell=./stuck", "b.md"]));
  assertEquals([stuck.message, next.status], ["timed out after 0.2 s", "passed"]);
});

inFolder("a new shell has its folder again, and a start that then fails says that it is new", {
  "a.md": transcript('$ rm -r "$PWD"; exit\n$ true'),
  "b.md": `<!-- -> Transcripts start with shell command "mkdir d" -->\n${
    transcript("$ exit\n$ true")
  }`,
}, async ({ wanda }) => {
  assertEquals(failedLines(await resultsOf(wanda([...SHELL, "a.md"]))), [2]);
  assertStringIncludes(
    (await wanda(["spec", "--allow-shell", "b.md"])).stdout,
    "the shell is new since line 3",
  );
});

inFolder("after --fail-fast nothing runs but the shell's own trap", {
  "a.md": transcript(`$ cd "$TESTDIR"; trap 'touch cleaned' EXIT\n$ false\n$ touch ran`),
}, async ({ wanda, list }) => {
  await wanda([...SHELL, "--fail-fast", "a.md"]);
  assertEquals(list(), ["a.md", "cleaned"]);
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

inFolder("what a lost shell had started is gone before the next command", {
  "a.md": transcript(`$ cd "$TESTDIR"; (sleep 600 & echo $! >old)
$ (sleep 600 & echo $! >new); yes
$ cd "$TESTDIR"; touch ready; until [ -f go ]; do sleep 0.02; done`),
}, async ({ start, read, write, list }) => {
  const process = start([...SHELL, "a.md"]);
  await eventually(() => list().includes("ready"));
  const survivors = ["old", "new"].map(read).filter(isAlive);
  write("go", "");
  assertEquals([survivors, failedLines(await resultsOf(process.ended()))], [[], [3]]);
});

inFolder("a daemon that sheds its parent, session and environment ends with the run", {
  "a.md": transcript(`$ (setsid env -i sleep 600 & echo $! >"$TESTDIR/pid"); sleep 0.1`),
}, async ({ wanda, read }) => {
  assertEquals([(await wanda([...SHELL, "a.md"])).code, isAlive(read("pid"))], [0, false]);
}, { ignore: !existsSync("/proc/1/limits") });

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

inFolder("a comment may end in a backslash", {
  "a.md": transcript("$ echo a;# \\\na"),
}, async ({ wanda }) => {
  assertEquals(failedLines(await resultsOf(wanda([...SHELL, "a.md"]))), []);
});

inFolder("--update does not take the shell's syntax error for an answer", {
  "a.md": transcript("$ echo a; fi\na\n$ echo b"),
}, async ({ wanda, read }) => {
  const { code, stderr } = await wanda(["spec", "--allow-shell", "--update", "a.md"]);
  assertEquals([code, read("a.md")], [1, transcript("$ echo a; fi\na\n$ echo b\nb")]);
  assertStringIncludes(stderr, "Transcripts use shell");
});

inFolder("a shell that does not start has its own words in the report", {
  refuses: "#!/bin/sh\necho 'no licence' >&2; exit 3\n",
  // It answers the question of its kind, and then cannot parse the loop.
  old: `#!/bin/sh\ncase $2 in *while*) exec sh -c 'fi' ;; esac; exec sh "$@"\n`,
  "a.md": transcript("$ true"),
}, async ({ wanda }) => {
  const report = async (shell) =>
    (await wanda(["spec", "--allow-shell", `--shell=./${shell}`, "a.md"])).stdout;
  assertMatch(await report("refuses"), /ended at once\s+exit status: 3\s+output:\s+no licence/);
  assertMatch(await report("old"), /ended at once[^]*syntax error/i);
});

inFolder("a shell is given no code of another kind, whatever variables it inherits", {
  shell: `#!/bin/sh\nprintf '%s\\n' "$@" >>"\${0%/*}/scripts"; exec dash "$@"\n`,
  "a.md": transcript("$ echo a\na"),
}, async ({ wanda, read }) => {
  const env = { BASH_VERSION: "5", ZSH_VERSION: "5" };
  assertEquals((await wanda([...SHELL, "--shell=./shell", "a.md"], { env })).code, 0);
  assertEquals(read("scripts").match(/builtin|unfunction/), null);
}, { ignore: !SHELLS.some(({ name }) => name === "dash") });

for (const { name, script } of SHELLS.filter(({ base }) => base === "bash")) {
  inFolder(`in ${name}, a function named builtin leaves aliases and set -e as they are`, {
    shell: script,
    "a.md": transcript(
      "$ shopt -s expand_aliases; alias a='echo b'; builtin() { :; }; set -e\n$ a\nb\n$ a\nb",
    ),
  }, async ({ wanda }) => {
    assertEquals(failedLines(await resultsOf(wanda([...SHELL, "--shell=./shell", "a.md"]))), []);
  });
}
