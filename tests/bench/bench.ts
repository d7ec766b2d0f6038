// deno task bench [NAME...]: times whole processes, checks what they print, and gives ratios.
import { assertEquals } from "@std/assert";
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { rewriteLiterally } from "../wanda/literal_rewriter.ts";
import { LspClient } from "../support/lsp_client.ts";
import { LEARNERS, SHAPES, WORKLOADS } from "./workloads.ts";

const ROUNDS = 5;
/** A contender that takes longer runs only once, unless it `isRepeated`. */
const LONG_MILLISECONDS = 2000;
const LITERAL_STEPS = 20_000;

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const scratch = Deno.makeTempDirSync();

function save(name, text) {
  Deno.writeTextFileSync(`${scratch}/${name}`, text);
  return `${scratch}/${name}`;
}

/** A host without WebAssembly, which is the honest way to get the machine alone. */
const MACHINE_ALONE = `--preload=${pathOf("../support/no_webassembly.ts")}`;

/** Nothing if the program is not installed. */
function attempt([command, ...args], timeout) {
  const options = { cwd: pathOf("../.."), encoding: "utf8", maxBuffer: 2 ** 28, timeout };
  const { stdout, stderr, error } = spawnSync(command, args, options);
  if (error?.code === "ENOENT") return undefined;
  return {
    stdout: stdout?.trim(),
    stderr: stderr?.trim(),
    isCutShort: error?.code === "ETIMEDOUT",
  };
}

/**
 * The best time of each contender. They take turns, so that a busy spell hits all alike. One that
 * outlasts its `patience` takes for ever.
 */
function race(contenders, rounds = ROUNDS) {
  const best = contenders.map(() => NaN);
  for (let round = 0; round < rounds; round++) {
    contenders.forEach((contender, i) => {
      if (best[i] > LONG_MILLISECONDS && !contender.isRepeated) return;
      const start = performance.now();
      const finished = contender && attempt(contender.command, contender.patience);
      if (finished?.isCutShort) best[i] ||= Infinity;
      if (!finished || finished.isCutShort) return;
      best[i] = Math.min(performance.now() - start, best[i] || Infinity);
      assertEquals(finished.stdout, contender.prints, contender.command.join(" "));
    });
  }
  return best;
}

const wanda = (...args) => [Deno.execPath(), "run", "-R", pathOf("../../cli.ts"), ...args];

/** Builds of one version differ by a quarter. A version manager's shim is slow too, so none is run through that. */
function fastestPython() {
  const found = Deno.env.get("PATH").split(":").flatMap((folder) =>
    attempt([`${folder}/python3`, "-c", "import sys; print(sys.executable)"])?.stdout || []
  );
  const all = [...new Set(found.map((path) => Deno.realPathSync(path)))];
  const times = race(
    all.map((path) => ({ command: [path, pathOf("workloads/fib.py")], prints: "2178309" })),
    20,
  );
  return all[times.indexOf(Math.min(...times))] ?? "python3";
}

const python = fastestPython();
const figure = (number, digits) => Number.isNaN(number) ? "" : number.toFixed(digits);
const row = (...cells) =>
  console.log(
    `| ${cells.map((cell, i) => i === 0 ? cell.padEnd(25) : cell.padStart(12)).join(" | ")} |`,
  );

/** It is too slow to finish, so its time for the first steps is scaled up. */
function literalMilliseconds(text, steps, flags) {
  const start = performance.now();
  const made = rewriteLiterally(text, { maxSteps: LITERAL_STEPS, extensions: flags }).steps;
  return (performance.now() - start) * steps / made;
}

/** For each kind of twin, the command that runs its file. */
const PEERS = {
  fs: (path) => ["gforth-fast", "-m64M", "-d64M", "-r64M", path],
  py: (path) => [python, path],
  c: (path) => attempt(["gcc", "-O2", "-o", `${path}.out`, path]) && [`${path}.out`],
};

function contenders({ name, text, result, twins, twinsPrint, flags = [] }) {
  const prints = twinsPrint ?? result.replace(/[^\d ]/g, "").trim();
  const twin = (kind) => {
    const command = twins[kind] && PEERS[kind](save(`peer.${kind}`, twins[kind]));
    return command && { command, prints };
  };
  return {
    ours: { command: wanda(save(name, text), ...flags), prints: result },
    peer: twin("fs") ?? twin("py"),
    c: twin("c"),
  };
}

/** Prints the workload's row, and returns its ratio to the peer. */
function measure(workload) {
  const { name, text, steps, flags, twins } = workload;
  const { ours, peer, c } = contenders(workload);
  const { stderr } = attempt([...ours.command, "--stats"]);
  if (steps) assertEquals(Number(/steps: (\d+)/.exec(stderr)[1]), steps, name);
  const withoutCompiler = name.endsWith(".wanda") && !SHAPES.includes(workload) &&
    { ...ours, command: ours.command.toSpliced(2, 0, MACHINE_ALONE), patience: LONG_MILLISECONDS };
  const [time, alone, peerTime, cTime] = race([ours, withoutCompiler, peer, c]);
  row(
    name,
    figure(time, 0),
    /compiled: .*\((.*)\)/.exec(stderr)?.[1] ?? "",
    `${twins.fs ? "Gforth" : "CPython"} ${figure(peerTime, 0)}`,
    figure(time / peerTime, 2),
    figure(time / cTime, 2),
    alone === Infinity ? `< ${figure(time / LONG_MILLISECONDS, 2)}` : figure(time / alone, 2),
    figure(steps ? literalMilliseconds(text, steps, flags) / time : NaN, 0),
  );
  return time / peerTime;
}

function summarise(what, ratios) {
  if (ratios.length === 0) return;
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  console.log(
    `${what}: geometric mean ${figure(mean, 2)}, worst ${figure(Math.max(...ratios), 2)}`,
  );
}

/** Deepens a recursion until Gforth is no longer the first to finish. */
function measureBreakEven() {
  const fibtree = WORKLOADS.find(({ name }) => name === "fibtree.wanda");
  for (let depth = 28; depth < 40; depth++) {
    const atDepth = (text) => text.replace(/\d\d/, depth);
    const { ours, peer } = contenders(
      { ...fibtree, text: atDepth(fibtree.text), twins: { fs: atDepth(fibtree.twins.fs) } },
    );
    const [time, peerTime] = race([ours, peer]);
    if (time < peerTime) {
      return console.log(`break-even: fibtree of ${depth}, ${figure(peerTime, 0)} ms in Gforth`);
    }
  }
}

function measureStartUp() {
  const spec = (count) => ({
    command: wanda(
      "spec",
      save(`${count}.md`, "Text.\n\n```wanda\n$ 1 2 +\n===> 3 $\n```\n\n".repeat(count)),
    ),
    prints: `${count} passed, 0 failed`,
  });
  const empty = { command: [Deno.execPath(), "run", save("empty.ts", "")], prints: "" };
  const [nothing, tiny] = race([empty, { command: wanda("-e", "$ 1 2 +"), prints: "3 $" }], 20);
  const [some, many] = race([spec(10_000), spec(100_000)]);
  console.log(`an empty Deno script: ${figure(nothing, 0)} ms`);
  console.log(`-e '$ 1 2 +': ${figure(tiny, 0)} ms`);
  console.log(`a spec of 10,000 tests: ${figure(some, 0)} ms`);
  console.log(`a spec of 100,000 tests: ${figure(many, 0)} ms`);
}

/** The tests all differ, and with the baseline every second one fails. */
function measureBaseline() {
  const document = (isWrong) =>
    Array.from({ length: 100_000 }, (_, i) => {
      const sum = i + (isWrong(i) ? 3 : 2);
      return `Text.\n\n\`\`\`wanda\n$ ${i} 2 +\n===> ${sum} $\n\`\`\`\n\n`;
    }).join("");
  const passing = wanda("spec", save("passing.md", document(() => false)));
  const known = wanda(
    "spec",
    "--baseline",
    `${scratch}/known.txt`,
    save("known.md", document((i) => i % 2)),
  );
  attempt([...known.with(2, "-RW"), "--record-baseline"]);
  const total =
    "skipped: 50,000 known failures, in the baseline\n50000 passed, 0 failed, 50000 skipped";
  const [plain, listed] = race([
    { command: passing, prints: "100000 passed, 0 failed", isRepeated: true },
    { command: known, prints: total, isRepeated: true },
  ]);
  console.log(
    `100,000 tests with 50,000 in a baseline: ${figure(listed, 0)} ms, ` +
      `${figure(listed / plain, 2)} of 100,000 that pass`,
  );
}

const shellSpec = (name, text, count = 1000, ...flags) => ({
  command: wanda("spec", "--allow-shell", ...flags, save(name, text)).toSpliced(
    2,
    1,
    "-RW",
    "--allow-run",
  ),
  prints: `${count} passed, 0 failed`,
});

function measureRepl() {
  const sums = (count, test) =>
    Array.from({ length: count }, (_, i) => test(`${i} + 1`, i + 1)).join("");
  const declared = (how) => `<!-- -> Functionality "py" is implemented by ${how} -->\n\n\`\`\`py\n`;
  const typed = declared(`REPL "${python} -qiu" with prompt ">>> " and "... "`) +
    sums(5000, (sum, value) => `>>> ${sum}\n${value}\n`);
  const apart = declared(`shell command "${python}"`) +
    sums(100, (sum, value) => `print(${sum})\n===> ${value}\n`);
  const [ours, doctest, started] = race([
    shellSpec("repl.md", `${typed}\n\`\`\`\n`, 5000),
    { command: [python, "-m", "doctest", `${scratch}/repl.md`], prints: "" },
    shellSpec("apart.md", `${apart}\`\`\`\n`, 100),
  ]);
  console.log(
    `5,000 inputs to Python: ${figure(ours, 0)} ms, ${figure(ours / doctest, 2)} of doctest`,
  );
  console.log(
    `starting Python for each test: ${
      figure(50 * started / ours, 0)
    } times as long, scaled up from 100`,
  );
}

function measureShell() {
  const thousand = (text) => text.repeat(1000);
  const pragma = '<!-- -> Functionality "cat" is implemented by shell command "cat" -->\n\n';
  const loop = `import subprocess
for _ in range(1000): subprocess.run("cat", shell=True, input=b"a", capture_output=True)`;
  const [tests, looped, transcript, cram, asCram] = race([
    shellSpec("cat.md", pragma + thousand("```cat\na\n===> a\n```\n\n")),
    { command: [python, "-c", loop], prints: "" },
    shellSpec("transcript.md", `\`\`\`console test\n${thousand("$ /bin/echo a\na\n")}\`\`\`\n`),
    {
      command: ["cram3", save("peer.t", thousand("  $ /bin/echo a\n  a\n"))],
      prints: ".\n# Ran 1 tests, 0 skipped, 0 failed.",
    },
    shellSpec("ours.t", thousand("  $ /bin/echo a\n  a\n"), 1000, "--cram"),
  ]);
  console.log(
    `1,000 tests of cat: ${figure(tests, 0)} ms, ${figure(tests / looped, 2)} of a Python loop`,
  );
  console.log(
    `a transcript of 1,000 commands: ${figure(transcript, 0)} ms, ${
      figure(transcript / cram, 2)
    } of cram`,
  );
  console.log(
    `the same under --cram, and so in cram's locale: ${figure(asCram, 0)} ms, ${
      figure(asCram / cram, 2)
    } of cram`,
  );
}

/** From an edit that makes or corrects a typo to its findings. Each line of the program is a rule. */
async function measureEditing() {
  const lines = (line) => Array.from({ length: 5000 }, (_, i) => line(i)).join("\n");
  const programs = {
    "a.wanda": `$ dup\n${
      lines((i) => `: $ word${i + 1} -> $ dup ${i} + word${i} ;`)
    } : $ word0 -> $ ;`,
    "a.woden": `1 neg\n${
      lines((i) => `define word${i + 1} x# -> x ${i} + word${i} end`)
    } define word0 -> end`,
  };
  const client = await LspClient.start();
  for (const [file, text] of Object.entries(programs)) {
    client.write(file, text);
    assertEquals(await client.diagnostics(file), []);
    const times = [];
    const range = { start: { line: 0, character: 2 }, end: { line: 0, character: 3 } };
    for (let edit = 1; edit <= 21; edit++) {
      const start = performance.now();
      client.write(file, edit % 2 ? "x" : text[2], { range });
      assertEquals((await client.diagnostics(file)).length, edit % 2);
      times.push(performance.now() - start);
    }
    const [median, worst] = [10, 20].map((i) => figure(times.toSorted((a, b) => a - b)[i], 0));
    console.log(`findings for 5,000 lines of ${file}: ${median} ms, and ${worst} at worst`);
  }
  await client.stop();
}

const isChosen = (name) => Deno.args.length === 0 || Deno.args.some((part) => name.includes(part));
try {
  console.log(`CPython is ${python}\n`);
  row("workload", "ms", "compiled", "peer, ms", "÷ peer", "÷ gcc", "÷ machine", "literal ÷");
  const measured = [...WORKLOADS, ...SHAPES].filter(({ name }) => isChosen(name))
    .map((workload) => ({ name: workload.name, ratio: measure(workload) }));
  const ratiosOf = (part) =>
    measured.filter(({ name, ratio }) => name.includes(part) && ratio).map(({ ratio }) => ratio);
  console.log();
  summarise("shapes ÷ Gforth", ratiosOf("shape-"));
  summarise("all Wanda ÷ its peer", ratiosOf(".wanda"));
  summarise("learners' Woden ÷ CPython", LEARNERS.flatMap(({ name }) => ratiosOf(name)));
  summarise("Woden ÷ CPython", ratiosOf(".woden"));
  if (isChosen("break-even")) measureBreakEven();
  if (isChosen("start-up")) measureStartUp();
  if (isChosen("baseline")) measureBaseline();
  if (isChosen("shell")) measureShell();
  if (isChosen("repl")) measureRepl();
  if (isChosen("editing")) await measureEditing();
} finally {
  Deno.removeSync(scratch, { recursive: true });
}
