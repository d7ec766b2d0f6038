import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { inFolder } from "../../support/command.ts";
import { hasScript, onTerminal } from "../../support/terminal.ts";

const typed = (...lines) => ({ stdin: `${lines.join("\n")}\n` });

inFolder("the REPL keeps state, and its commands work", {
  "lib.wanda": "$ : $ ten -> $ 10 ;",
}, async ({ wanda }) => {
  const exchanges = [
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
    typed(...exchanges.map(([line]) => line), "\\udno", "\\quit", "1"),
  );
  assertEquals([code, stdout], [0, exchanges.map(([, answer]) => `${answer}\n`).join("")]);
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

const replIn = (cwd, args = [], env = { XDG_STATE_HOME: cwd }) => onTerminal(args, { cwd, env });

inFolder("on a terminal, Ctrl-C stops a runaway line, and history works", {}, async ({ cwd }) => {
  const terminal = replIn(cwd);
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
  const terminal = replIn(cwd, ["-e", "$ 1 dpu"]);
  await terminal.sees("hint: no rule for `dpu`; did you mean `dup`?");
  assertEquals((await terminal.ended()).code, 0);
}, { ignore: !hasScript });

for (
  const [file, lines, state] of [
    ["p.wanda", ["1 : $ f -> $ 2 ;", "f +  +"], "3 $ +"],
    ["p.wanda-draft", [": f -> 2 ;", "1 f"], "1 2"],
    ["p.woden", ["define f -> 2 end", "[(f neg) 0.00000012 (10 30 ^)]"], "[[-2 1.2e-7 1e+30]]"],
  ]
) {
  inFolder(
    `\\save writes ${file}, and replaces it only when asked twice`,
    { [file]: "" },
    async ({ wanda, read }) => {
      const save = `\\save ${file}`;
      const { stderr } = await wanda(["repl", file], typed(...lines, save, ":q"));
      assertMatch(stderr, /exists[^]*try \\quit/);
      assertEquals(read(file), "");
      await wanda(["repl", file], typed(...lines, save, save));
      assertEquals((await wanda([file])).stdout, `${state}\n`);
    },
  );
}

inFolder("on a terminal, Tab completes, and an entry is recalled whole in a later run", {
  "library.wanda": "$ : $ square -> $ dup * ;",
}, async ({ cwd }) => {
  const first = replIn(cwd);
  const enter = async (terminal, keys, answer) => {
    await terminal.sees("> ");
    // Keys that come all at once are taken for pasted text, in which Tab is a tab.
    for (const [typed, shown] of keys) {
      await terminal.type(typed);
      await terminal.sees(shown);
    }
    await terminal.type("\r");
    await terminal.sees(answer);
  };
  await enter(first, [["\\lo", "lo"], ["\t", "ad"], [" li", "li"], ["\t", "brary.wanda"]], "$");
  await enter(first, [["7 squ", "squ"], ["\t", "are"]], "49 $");
  await first.type(": $ f ->\r$ 1 ;\r\x04");
  await first.ended();
  const second = replIn(cwd);
  await enter(second, [["\x1b[A", ": $ f -> $ 1 ;"]], "$");
  await second.type("\x04");
  await second.ended();
}, { ignore: !hasScript });

inFolder("a relative XDG_STATE_HOME is ignored", {}, async ({ cwd, read, list }) => {
  const terminal = replIn(cwd, [], { XDG_STATE_HOME: "state", HOME: cwd });
  await terminal.sees("> ");
  await terminal.type("1 2 +\r");
  await terminal.sees("3 $");
  await terminal.type("\x04");
  await terminal.ended();
  assertEquals([read(".local/state/wanda/wanda-history"), list().includes("state")], [
    "1 2 +\n",
    false,
  ]);
}, { ignore: !hasScript });

inFolder("pasted lines are each shown after a prompt of their own", {}, async ({ cwd }) => {
  const terminal = replIn(cwd);
  await terminal.sees("wanda> ");
  await terminal.type("1 2 +\r\n3 *\r");
  for (const text of ["1 2 +", "3 $", "wanda> ", "3 *", "9 $"]) await terminal.sees(text);
  await terminal.type("\x04");
  assertEquals((await terminal.ended()).code, 0);
}, { ignore: !hasScript });
