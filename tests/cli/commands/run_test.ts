import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { BINARY, denoRun, exec, inFolder, ROOT, WANDA } from "../../support/command.ts";

const ok = (stdout) => ({ code: 0, stdout, stderr: "" });
const ENDLESS = "$ : $ f -> $ f ; f";

inFolder("a program comes from files, stdin or -e", {
  "square.wanda": "$ : $ square -> $ dup * ;",
  "use.wanda": "9 square",
}, async ({ wanda }) => {
  assertEquals(await wanda(["square.wanda", "use.wanda"]), ok("81 $\n"));
  assertEquals(
    await wanda(["run", "square.wanda", "-", "-e", "square"], { stdin: "3" }),
    ok("9 $\n"),
  );
  assertEquals(await wanda([], { stdin: "$ 1 2 +" }), ok("3 $\n"));
  assertEquals(await wanda(["-e", "-1 $ sgn"]), ok("-1 $\n"));
  assertEquals(await wanda(["--eval=-1 $ sgn", "--lang", "wanda"]), ok("-1 $\n"));
  assertEquals(await wanda(["-e", ""]), ok("\n"));
});

inFolder("--trace prints states and nothing else", { "p.wanda": "$ 1 2 +" }, async ({ wanda }) => {
  assertEquals(await wanda(["--trace", "p.wanda"]), ok("1 $ 2 +\n1 2 $ +\n3 $\n"));
  assertEquals(await wanda(["--trace", "2", "p.wanda"]), ok("1 $ 2 +\n1 2 $ +\n"));
  assertEquals(await wanda(["--trace=0", "p.wanda"]), ok(""));
  assertEquals(
    await wanda(["--lang", "wanda-draft", "--trace", "-e", "2 dup *"]),
    ok("2 2 *\n4\n"),
  );
  assertEquals((await wanda(["--trace", "9", "--max-steps", "1", "p.wanda"])).code, 3);
});

inFolder("limits end a run with status 3", {}, async ({ wanda }) => {
  const steps = await wanda(["--max-steps", "2", "--stats", "-e", "$ 1 2 +"]);
  assertEquals([steps.code, steps.stdout], [3, "1 2 $ +\n"]);
  assertMatch(steps.stderr, /^steps: 2$/m);
  assertEquals(await wanda(["--max-steps", "3", "-e", "$ 1 2 +"]), ok("3 $\n"));
  const size = await wanda(["--max-size", "1000", "-e", "$ : $ f -> $ f f ; f"]);
  assertEquals(size.code, 3);
  assertStringIncludes(size.stderr, "longer than 1,000 symbols");
});

inFolder("warnings go to stderr and leave the status alone", {
  "p.wanda": "$ 1\n  : $ f -> 1 $ ;",
}, async ({ wanda }) => {
  const rejected = await wanda(["p.wanda"]);
  assertEquals([rejected.code, rejected.stdout], [0, "1 $\n"]);
  assertMatch(
    rejected.stderr,
    /^p.wanda:2:3: warning: .*must start with the `\$`\n.*\n +\| {3}\^\n$/,
  );
  assertMatch((await wanda(["-e", "1 2 +"])).stderr, /^[^\n]*--lang wanda-draft\n$/);
});

inFolder("Woden files share one namespace and stack", {
  "a.woden": "define inc -> 1 + end 1",
  "B.WODEN": "inc 'x putc\n  nope",
  "c.wanda": "$",
}, async ({ wanda }) => {
  assertEquals(await wanda(["a.woden", "-e", "inc inc"]), ok("[3]\n"));
  const faulty = await wanda(["a.woden", "B.WODEN"]);
  assertEquals([faulty.code, faulty.stdout], [1, "x"]);
  assertMatch(faulty.stderr, /^\nB.WODEN:2:3: unknown name `nope`/);
  assertEquals((await wanda(["a.woden", "c.wanda"])).code, 2);
  assertEquals(await wanda(["-b", "a.woden", "-e", "inc"]), ok("[2]\n"));
  assertStringIncludes((await wanda(["-b", "a.woden", "-e", "neg"])).stderr, "unknown name `neg`");
  assertStringIncludes((await wanda(["-bb", "a.woden", "-e", "inc"])).stderr, "unknown name `+`");
});

inFolder("putc output appears while the program is still running", {}, async ({ start }) => {
  const process = start(["--lang", "woden", "-e", "define f -> f end '! putc f"]);
  await process.sees("!");
  process.child.kill("SIGTERM");
  assertEquals((await process.ended()).stdout, "!");
});

inFolder("wrong usage gets one line, a suggestion and status 2", {}, async ({ wanda }) => {
  for (
    const [args, advice] of [
      [["--trce"], "did you mean `--trace`?"],
      [["sepc"], "did you mean `spec`?"],
      [["--lang", "wodn"], "did you mean `woden`?"],
      [["--jobs=2"], "belongs to `wanda spec`"],
      [["--max-steps", "-1"], "needs a whole number"],
      [["spec", "--allow-shell=false"], "takes no value"],
      [["spec", "--list", "--reporter=tap"], "pretty or json"],
      [["-e"], "needs a value"],
      [["--lang=woden", "--trace", "-e", "1"], "woden makes none"],
      [["spec", "--timeout", "0"], "positive number"],
    ]
  ) {
    const { code, stdout, stderr } = await wanda(args);
    assertEquals([code, stdout, stderr.split("\n").length], [2, "", 2]);
    assertStringIncludes(stderr, advice);
  }
});

inFolder("--help and --version", {}, async ({ wanda }) => {
  assertStringIncludes((await wanda(["--help"])).stdout, "Examples:");
  assertStringIncludes((await wanda(["help", "spec"])).stdout, "--allow-shell");
  const { version } = JSON.parse(Deno.readTextFileSync(`${ROOT}package.json`));
  assertEquals(await wanda(["--version"]), ok(`wanda ${version}\n`));
});

Deno.test("a closed pipe ends the run quietly", async () => {
  const script = '"$@" | head -n 2';
  assertEquals(
    await exec(["sh", "-c", script, "sh", ...WANDA, "--trace", "-e", ENDLESS]),
    ok("$ f\n$ f\n"),
  );
});

inFolder("only a file needs a permission", { "p.wanda": "$ 1" }, async ({ cwd }) => {
  const run = (flags, args, stdin) => exec([...denoRun(...flags), ...args], { cwd, stdin });
  assertEquals(await run([], ["--max-steps", "5", "-e", "$ 1"]), ok("1 $\n"));
  assertEquals(await run([], [], "$ 1"), ok("1 $\n"));
  assertEquals(await run([], ["repl"], "1\n"), ok("1 $\n"));
  assertEquals(await run(["--allow-read=p.wanda"], ["p.wanda"]), ok("1 $\n"));
  const { code, stderr } = await run([], ["p.wanda"]);
  assertEquals(code, 2);
  assertMatch(stderr, /^wanda: cannot read p.wanda: [^\n]*add -R[^\n]*\n$/);
}, { ignore: Boolean(BINARY) });

Deno.test(
  "the machine alone runs where there is no WebAssembly",
  { ignore: Boolean(BINARY) },
  async () => {
    const command = denoRun(`--preload=${ROOT}tests/support/no_webassembly.ts`);
    const program = "$ : $ f -> $ 1 - f ; : 0 $ f -> $ 7 ; 1000000 f";
    const { stdout, stderr } = await exec([...command, "--stats", "-e", program]);
    assertEquals(stdout, "7 $\n");
    assertMatch(stderr, /^steps: 3000005\ntime: .*\ncompiled: 0 \(0%\)\n$/);
  },
);
