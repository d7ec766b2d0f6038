import { assertEquals, assertMatch } from "@std/assert";
import { eventually, fenced, inFolder, Process, WANDA } from "../../support/command.ts";
import { hasScript, onTerminal } from "../../support/terminal.ts";

const CONTROL_C = "\x03";
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Programs that print for ever, and what repeats in each. */
const ENDLESS = [
  [["--trace", "-e", "$ : $ f -> $ f ; f"], "$ f -> $ f"],
  [["--trace", "--lang", "wanda-draft", "-e", ": f -> f ; f"], "f -> f"],
  [["--lang", "woden", "-e", "define f -> 'f putc f end f"], "f"],
];

/** A run starts to listen once it has proved long. More output than a pipe holds shows that it went on. */
async function provedLong(process) {
  await process.sees("f");
  await pause(200);
  const printed = process.stdout.length;
  await eventually(() => process.stdout.length > printed + 2 ** 19);
}

/** Repeats the action, as an impatient user would, until the process has ended. */
async function insisting(child, action) {
  const timer = setInterval(action, 200);
  const status = await child.status;
  clearInterval(timer);
  return status;
}

const kill = (signal, { pid }) =>
  new Deno.Command("sh", { args: ["-c", `kill -${signal} ${pid}`] }).outputSync();

for (const [args, rule] of ENDLESS) {
  Deno.test(`Ctrl-C gives the steps, and names ${rule}`, { ignore: !hasScript }, async () => {
    const terminal = onTerminal(args);
    await provedLong(terminal);
    await terminal.type(CONTROL_C);
    await terminal.child.status;
    const { code, stdout } = await terminal.ended();
    assertEquals(code, 130);
    assertMatch(stdout, /stopped after [\d,]+ steps: interrupted\r\n/);
    assertEquals(/repeating: `(.*)`/.exec(stdout)[1], rule);
  });
}

inFolder("more Ctrl-Cs end a run whose reader has stalled", {}, async ({ cwd, path }) => {
  new Deno.Command("mkfifo", { args: [path("pipe")] }).outputSync();
  const terminal = onTerminal(ENDLESS[0][0], { cwd, redirection: ">pipe" });
  using pipe = await Deno.open(path("pipe"));
  const buffer = new Uint8Array(2 ** 16);
  await pipe.read(buffer);
  for (const until = Date.now() + 400; Date.now() < until;) await pipe.read(buffer);
  await pause(200);
  await insisting(terminal.child, () => terminal.type(CONTROL_C).catch(() => {}));
  assertEquals((await terminal.ended()).code, 130);
}, { ignore: !hasScript });

Deno.test("under nohup, a long run outlives a hang-up", async () => {
  const process = new Process(["nohup", ...WANDA, ...ENDLESS[2][0]]);
  await provedLong(process);
  process.child.kill("SIGHUP");
  await provedLong(process);
  process.child.kill("SIGTERM");
  assertEquals((await process.ended()).signal, "SIGTERM");
});

const STALLS = [["INT", []], ["TERM", []], ["HUP", ["--reporter=json"]], ["INT", ["--watch"]]];

for (const [signal, flags] of STALLS) {
  inFolder(`more SIG${signal}s end \`spec ${flags}\` when its reader has stalled`, {
    "a.md": fenced(`$ 1\n===> ${"2 ".repeat(200)}$`).repeat(1000),
  }, async ({ cwd }) => {
    const [command, ...args] = [...WANDA, "spec", ...flags, "a.md"];
    const streams = { stdin: "null", stdout: "piped", stderr: "null" };
    const child = new Deno.Command(command, { args, cwd, ...streams }).spawn();
    const reader = child.stdout.getReader();
    await reader.read();
    await pause(500);
    const status = await insisting(child, () => kill(signal, child));
    await reader.cancel();
    assertEquals(status.signal, `SIG${signal}`);
  });
}

inFolder("a run stops once its reader has gone, even if the later tests pass", {
  "a.md": fenced(
    `$ until [ -e "$TESTDIR/closed" ]; do sleep 0.02; done; false
${"$ sleep 0.1\n".repeat(50)}$ touch "$TESTDIR/ran"`,
    "console test",
  ),
}, async ({ cwd, write, list }) => {
  const [command, ...args] = [...WANDA, "spec", "--allow-shell", "a.md"];
  const child = new Deno.Command(command, { args, cwd, stdout: "piped" }).spawn();
  await child.stdout.cancel();
  write("closed", "");
  assertEquals([(await child.status).code, list()], [1, ["a.md", "closed"]]);
});
