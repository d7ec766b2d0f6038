import { assertEquals, assertMatch } from "@std/assert";
import { eventually, Process, WANDA } from "../../support/command.ts";

const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Programs that print for ever, and what repeats in each. */
const ENDLESS = [
  [["--trace", "-e", "$ : $ f -> $ f ; f"], "$ f -> $ f"],
  [["--trace", "--lang", "wanda-draft", "-e", ": f -> f ; f"], "f -> f"],
  [["--lang", "woden", "-e", "define f -> 'f putc f end f"], "f"],
];

for (const [args, rule] of ENDLESS) {
  Deno.test(`Ctrl-C gives the steps, and names ${rule}`, async () => {
    const process = new Process([...WANDA, ...args]);
    // A run starts to listen once it has proved long. More output than a pipe holds shows that it went on.
    await process.sees("f");
    await pause(200);
    const printed = process.stdout.length;
    await eventually(() => process.stdout.length > printed + 2 ** 19);
    process.child.kill("SIGINT");
    const { code, signal, stderr } = await process.ended();
    assertEquals([code, signal], [130, undefined]);
    assertMatch(stderr, /stopped after [\d,]+ steps: interrupted\n/);
    assertEquals(/repeating: `(.*)`/.exec(stderr)[1], rule);
  });
}

Deno.test("more Ctrl-Cs end a run whose reader has stalled", async () => {
  const [command, ...args] = [...WANDA, ...ENDLESS[0][0]];
  const child = new Deno.Command(command, { args, stdout: "piped", stderr: "null" }).spawn();
  const reader = child.stdout.getReader();
  await reader.read();
  for (const until = Date.now() + 400; Date.now() < until;) await reader.read();
  await pause(200);
  const presses = setInterval(
    () => new Deno.Command("sh", { args: ["-c", `kill -INT ${child.pid}`] }).outputSync(),
    200,
  );
  const { code } = await child.status;
  clearInterval(presses);
  assertEquals(code, 130);
  await reader.cancel();
});
