// deno task bench [NAME...]: times whole processes, checks what they print, and gives ratios.
import { assertEquals } from "@std/assert";
import { fileURLToPath } from "node:url";
import { rewriteLiterally } from "../wanda/literal_rewriter.ts";
import { WORKLOADS } from "./workloads.ts";

const ROUNDS = 3;
const LITERAL_STEPS = 20_000;
/** A host that forbids generated code, which is the honest way to get the machine alone. */
const MACHINE_ALONE = "--v8-flags=--disallow-code-generation-from-strings";

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const scratch = Deno.makeTempDirSync();
const decode = (bytes) => new TextDecoder().decode(bytes).trim();

function save(name, text) {
  Deno.writeTextFileSync(`${scratch}/${name}`, text);
  return `${scratch}/${name}`;
}

function attempt([command, ...args]) {
  try {
    const { stdout, stderr } = new Deno.Command(command, { args, cwd: pathOf("../..") })
      .outputSync();
    return { stdout: decode(stdout), stderr: decode(stderr) };
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}

/** The best time of each contender. They take turns, so that a busy spell hits all alike. */
function race(contenders, rounds = ROUNDS) {
  const best = contenders.map(() => NaN);
  for (let round = 0; round < rounds; round++) {
    contenders.forEach((contender, i) => {
      const start = performance.now();
      const finished = contender && attempt(contender.command);
      if (!finished) return;
      best[i] = Math.min(performance.now() - start, best[i] || Infinity);
      assertEquals(finished.stdout, contender.prints, contender.command.join(" "));
    });
  }
  return best;
}

const wanda = (...args) => [Deno.execPath(), "run", "-R", pathOf("../../cli.ts"), ...args];
// A version manager's shim can take as long as the workload, so the interpreter is run directly.
const python = attempt(["python3", "-c", "import sys; print(sys.executable)"])?.stdout ?? "python3";
const figure = (number, digits) => Number.isNaN(number) ? "" : number.toFixed(digits);
const row = (...cells) =>
  console.log(
    `| ${cells.map((cell, i) => i === 0 ? cell.padEnd(25) : cell.padStart(12)).join(" | ")} |`,
  );

/** It is too slow to finish, so its time for the first steps is scaled up. */
function literalMilliseconds(text, steps) {
  const start = performance.now();
  const made = rewriteLiterally(text, { maxSteps: LITERAL_STEPS }).steps;
  return (performance.now() - start) * steps / made;
}

function measure({ name, text, result, steps, peer, peerResult }) {
  const command = wanda(save(name, text));
  const isWanda = name.endsWith(".wanda");
  const counted = Number(/steps: (\d+)/.exec(attempt([...command, "--stats"]).stderr)[1]);
  if (steps) assertEquals(counted, steps, name);
  const [time, alone, peerTime] = race([
    { command, prints: result },
    isWanda && { command: command.toSpliced(2, 0, MACHINE_ALONE), prints: result },
    peer &&
    {
      command: [peer.endsWith(".fs") ? "gforth-fast" : python, pathOf(`workloads/${peer}`)],
      prints: peerResult,
    },
  ]);
  const literal = steps ? literalMilliseconds(text, steps) / time : NaN;
  row(
    name,
    figure(time, 0),
    peer ?? "",
    figure(time / peerTime, 2),
    figure(time / alone, 2),
    figure(literal, 0),
  );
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
  console.log(`\nan empty Deno script: ${figure(nothing, 0)} ms`);
  console.log(`-e '$ 1 2 +': ${figure(tiny / nothing, 2)} times that`);
  console.log(`a spec of 10,000 tests: ${figure(some / nothing, 1)} times that`);
  console.log(`a spec of 100,000 tests: ${figure(many / some, 1)} times the 10,000`);
}

const isChosen = (name) => Deno.args.length === 0 || Deno.args.some((part) => name.includes(part));
try {
  row("workload", "ms", "peer", "÷ peer", "÷ machine", "literal ÷");
  WORKLOADS.filter(({ name }) => isChosen(name)).forEach(measure);
  if (isChosen("start-up")) measureStartUp();
} finally {
  Deno.removeSync(scratch, { recursive: true });
}
