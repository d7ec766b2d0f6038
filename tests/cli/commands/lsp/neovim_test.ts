import { assertEquals } from "@std/assert";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { shellWord } from "../../../../lib/shell/processes/shell_word.ts";
import { exec, fenced, inFolder, ROOT, WANDA } from "../../../support/command.ts";

const HERE = dirname(fileURLToPath(import.meta.url));
const [, version] = /^NVIM v0\.(\d+)/.exec((await exec(["sh", "-c", "nvim --version"])).stdout) ??
  [];
const [olderSetUp, newerSetUp] = Array.from(
  Deno.readTextFileSync(`${ROOT}docs/editors.md`).matchAll(/```lua\n([^]*?)```/g),
  ([, lua]) => lua,
);

const onWindows = (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`;
const manual = (result) => onWindows(`# 😀\n\n${fenced(`😀 $ 1 2 +\n===> ${result}`)}`);

inFolder("Neovim, set up as the docs say, marks and fixes mistakes", {
  "init.lua": version < 11 ? olderSetUp : newerSetUp,
  "bin/wanda": `#!/bin/sh\nexec ${WANDA.map(shellWord).join(" ")} "$@"\n`,
  "a.wanda": onWindows("$\n: $ square -> $ dup * ;\n: $ 😀 -> $ 3 ; 😀 dpu square\n"),
  "b.wanda": "$ 1 pip\n",
  "a.md": manual("4 $"),
}, async ({ cwd, path }) => {
  const script = `${HERE}/neovim.lua`;
  const { stdout, stderr } = await exec(
    ["nvim", "--headless", "-n", "-i", "NONE", "-u", "init.lua", "-S", script],
    { cwd, env: { PATH: `${path("bin")}:${Deno.env.get("PATH")}` } },
  );
  assertEquals(JSON.parse(stdout), {
    typo: "dpu",
    typed: "sqaure",
    program: "$\n: $ square -> $ dup * ;\n: $ 😀 -> $ 3 ; 😀 dup square square",
    hover: ": $ square -> $ dup * ;",
    definition: "2square",
    completes: true,
    expectation: "===> 4 $",
    restarted: "pip",
  }, stderr);
  assertEquals(Deno.readFileSync(path("a.md")), new TextEncoder().encode(manual("😀 3 $")));
}, { ignore: !(version >= 7) });
