import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { shellWord } from "../../../lib/shell/quoting.ts";
import { inFolder, Process, WANDA } from "../../support/command.ts";

const typed = (...lines) => ({ stdin: `${lines.join("\n")}\n` });

inFolder("the REPL keeps state, and its commands work", {
  "lib.wanda": "$ : $ ten -> $ 10 ;",
}, async ({ wanda }) => {
  const handler = [
    ["2 3 +", "5 $"],
    [": $ double ->\n  $ 2 * ;", "5 $"],
    ["double", "10 $"],
    ["\\undo", "5 $"],
    ["\\load lib.wanda", "5 $"],
    ["\\rules", ": $ double -> $ 2 * ;\n: $ ten -> $ 10 ;"],
    ["\\explain on", "explain is on"],
    ["pop", "   1  built-in pop     [5 $ pop ⇒ $]\n$"],
    ["\\explain off", "explain is off"],
    ["1 $ +", "1 $ +"],
    ["ten", "11 $"],
    ["\\reset", "$"],
    ["\\rules", "no definitions yet"],
  ];
  const { code, stdout, stderr } = await wanda(
    ["repl"],
    typed(...handler.map(([line]) => line), "\\udno", "\\quit", "1"),
  );
  assertEquals([code, stdout], [0, handler.map(([, answer]) => `${answer}\n`).join("")]);
  assertStringIncludes(stderr, "hint: `+` needs two integers");
  assertStringIncludes(stderr, "did you mean `\\undo`?");
});

inFolder(
  "the REPL runs the other languages",
  { "lib.woden": "define one -> 1 end" },
  async ({ wanda }) => {
    const draft = await wanda(
      ["repl", "--lang", "wanda-draft"],
      typed(": sq -> dup * ;", "3", "sq"),
    );
    assertEquals(draft.stdout, "\n3\n9\n");
    const lines = [
      "define f x ->",
      "{peek} end",
      "one f",
      "2 nope",
      "define peek -> 0 end",
      "define peek -> x end",
      "apply",
    ];
    const woden = await wanda(["-r", "-p", "lib.woden"], typed(...lines));
    assertEquals(woden.stdout, "[]\n[]\n[ƒ]\n[ƒ]\n[ƒ]\n[1]\n");
    assertMatch(woden.stderr, /^<repl>:4:3: unknown name `nope`/);
  },
);

/** util-linux's `script` lends the command a terminal. */
const hasScript = Deno.build.os === "linux" &&
  new Deno.Command("sh", { args: ["-c", "command -v script"] }).outputSync().success;
const onTerminal = (args, cwd) =>
  new Process([
    "script",
    "-qec",
    `exec ${[...WANDA, ...args].map(shellWord).join(" ")}`,
    "/dev/null",
  ], { cwd });

inFolder("on a terminal, Ctrl-C stops a runaway line, and history works", {}, async ({ cwd }) => {
  const terminal = onTerminal([], cwd);
  await terminal.sees("wanda> ");
  await terminal.type("20 1 + : $ f -> $ f ;\r");
  await terminal.sees("21 $");
  await terminal.type("\\explain on\r99 f\r");
  await terminal.sees("and more");
  await terminal.type("\x03");
  await terminal.sees("interrupted");
  await terminal.type("\\explain off\r2 *\r");
  await terminal.sees("42 $");
  await terminal.type("\x1b[A\r");
  await terminal.sees("84 $");
  await terminal.type("\x04");
  assertEquals((await terminal.ended()).code, 0);
}, { ignore: !hasScript });

inFolder("on a terminal, a stuck run ends with a hint", {}, async ({ cwd }) => {
  const terminal = onTerminal(["-e", "$ 1 dpu"], cwd);
  await terminal.sees("hint: no rule for `dpu`; did you mean `dup`?");
  assertEquals((await terminal.ended()).code, 0);
}, { ignore: !hasScript });
