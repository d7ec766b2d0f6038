import { assert, assertEquals } from "@std/assert";
import { eventually, exec, fenced, inFolder, shellSpec, WANDA } from "../../../support/command.ts";

const GOOD = fenced("$ 1 2 +\n===> 3 $");
const MIXED = GOOD + fenced("$ 1\n===> 2 $").repeat(2);
const WATCH = ["spec", "--watch", "--allow-shell"];

function stop(process) {
  process.child.kill("SIGINT");
  return process.ended();
}

inFolder(
  "--watch runs again after a save, even of a malformed file",
  { "a.md": GOOD },
  async ({ start, write, path }) => {
    const process = start(["spec", "--watch", "a.md"]);
    await process.sees("1 passed, 0 failed");
    write("a.md", '    -> Tests for functionality "Run Wanda program"\n\n    | broken\n');
    await process.sees("no expectation", "stderr");
    write("saved", MIXED);
    Deno.renameSync(path("saved"), path("a.md"));
    await process.sees("1 passed, 2 failed");
    const { code, stderr } = await stop(process);
    assert(code === 130 && !stderr.includes("    at "), stderr);
  },
);

inFolder(
  "--watch follows folders that come and go",
  { "docs/a.md": GOOD },
  async ({ start, write, path }) => {
    const process = start(["spec", "--watch", "docs"]);
    await process.sees("1 passed");
    write("docs/new/b.md", GOOD);
    await process.sees("2 passed");
    Deno.removeSync(path("docs"), { recursive: true });
    await process.sees("no such file", "stderr");
    write("docs/c.md", GOOD.repeat(3));
    await process.sees("3 passed");
    await stop(process);
  },
);

inFolder("a run starts after the last save, even if each comes during a run, the first included", {
  "a.md": shellSpec("sh src/main", "x\n===> 4"),
  "src/main":
    "n=$(cat src/lib/part); touch .read$n; until [ -f .go$n ]; do sleep 0.02; done; echo $n",
  "src/lib/part": "0",
  ".go4": "",
}, async ({ start, write, list }) => {
  const process = start([...WATCH, "a.md"]);
  for (let n = 0; n < 4; n++) {
    await eventually(() => list().includes(`.read${n}`));
    write("src/lib/part", String(n + 1));
    write(`.go${n}`, "");
  }
  await process.sees("1 passed");
  await stop(process);
});

inFolder("--watch sees a program on a transcript's PATH, and one that a command names elsewhere", {
  "docs/a.md": `<!-- -> Transcripts start with shell command "PATH="$TESTDIR/bin:$PATH"" -->\n` +
    fenced("$ greet\nhi", "console test") + shellSpec("sh ../main", "x\n===> 1"),
  "docs/bin/greet": "#!/bin/sh\necho ho",
  "main": "echo 0",
}, async ({ start, write, path }) => {
  const process = start([...WATCH, "a.md"], { cwd: path("docs") });
  await process.sees("0 passed");
  write("docs/bin/greet", "#!/bin/sh\necho hi");
  await process.sees("1 passed");
  write("main", "echo 1");
  await process.sees("2 passed");
  await stop(process);
});

inFolder("files that every run writes are named, and then start none; Enter does", {
  "a.md": shellSpec("echo >>count; touch new$$ dist/x; cat answer", "x\n===> 2"),
  "answer": "1",
  "dist/x": "",
}, async ({ start, write, read }) => {
  const process = start([...WATCH, "--ignore=dist", "a.md"]);
  await process.sees("not running again for count, new", "stderr");
  const before = read("count").length;
  write("answer", "2");
  await process.sees("1 passed");
  await process.sees("not running again", "stderr");
  await process.type("\n");
  await process.sees("not running again", "stderr");
  await stop(process);
  assertEquals([read("count").length - before, process.stderr.includes("dist")], [2, false]);
});

inFolder("--watch comes to rest when its own output goes to a watched file", {
  "a.md": GOOD,
}, async ({ cwd, read }) => {
  const script = `"$@" >log 2>&1 & until grep -q 'not running' log; do sleep 0.1; done
    sleep 1; kill $!; wait`;
  await exec(["sh", "-c", `: >log; ${script}`, "sh", ...WANDA, ...WATCH, "a.md"], { cwd });
  assertEquals(read("log").match(/not running again for log/g).length, 1);
});

inFolder("saving the baseline starts a run", {
  "a.md": fenced("$ 1\n===> 2 $"),
}, async ({ wanda, start, write }) => {
  await wanda(["spec", "--baseline=known", "--record-baseline", "a.md"]);
  const process = start(["spec", "--watch", "--baseline=known", "a.md"]);
  await process.sees("0 passed, 0 failed, 1 skipped");
  write("known", "wanda baseline 1\n");
  await process.sees("0 passed, 1 failed");
  process.child.kill("SIGINT");
  assertEquals((await process.ended()).code, 130);
});
