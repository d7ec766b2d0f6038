// Each way of installing, used from another folder. These need npm, git and the package registry.
// Its name keeps it out of `deno task test`, which needs none of them.
import { assert, assertEquals, assertMatch } from "@std/assert";
import { cpSync } from "node:fs";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { exec, fenced, inFolder, Process, ROOT } from "../support/command.ts";
import { LspClient } from "../support/lsp_client.ts";

const FILES = { "work/p.wanda": "$ 6 7 *", "work/s.md": fenced("$ 1\n===> 1 $") };

async function succeed(command, options) {
  const { code, stdout, stderr } = await exec(command, options);
  assertEquals(code, 0, stderr);
  return stdout;
}

async function assertWorks(wanda, cwd, env) {
  const run = async (args, stdin) => {
    const { code, stdout } = await exec([wanda, ...args], { cwd, stdin, env });
    return [code, stdout];
  };
  assertEquals(await run(["p.wanda"]), [0, "42 $\n"]);
  assertEquals(await run(["spec", "s.md"]), [0, "1 passed, 0 failed\n"]);
  assertEquals(await run(["--max-steps", "1"], "$ 1 2"), [3, "1 $ 2\n"]);

  const editor = await LspClient.start([], {
    command: [wanda],
    cwd,
    env: { ...Deno.env.toObject(), ...env },
  });
  editor.write("s.md", fenced("$ 1\n===> 2 $"));
  assertMatch((await editor.diagnostics("s.md", 1))[0].message, /it gives `1 \$`/);
  assertEquals(await editor.stop(), 0);

  const endless = new Process([wanda, "--lang", "woden", "-e", "define f -> f end '! putc f"], {
    cwd,
    env,
  });
  await endless.sees("!");
  endless.child.kill("SIGTERM");
  // This returns only once the output closes, so Deno has ended too.
  assertEquals((await endless.ended()).signal, "SIGTERM");
}

/** A user of npm has no `deno` command and no Deno cache. */
async function withNodeOnly(path) {
  Deno.mkdirSync(path("node"));
  Deno.symlinkSync((await succeed(["node", "-p", "process.execPath"])).trim(), path("node/node"));
  return { PATH: path("node"), DENO_DIR: path("cache") };
}

const npmInstall = (what, path) =>
  succeed(["npm", "install", "--global", "--ignore-scripts", "--prefix", path("prefix"), what], {
    cwd: path("work"),
  });

const denoFromNpm = async (version) =>
  (await succeed(["npx", "-y", `deno@${version}`, "eval", "console.log(Deno.execPath())"], {
    cwd: "/",
  })).trim();

/** One of each minor release. They differ in how `deno install` finds an import map, even within 2.8. */
const VERSIONS = ["2.5.0", "2.6.8", "2.7.14", "2.8.1", "2.8.2", Deno.version.deno];

/** The oldest that cli.ts accepts. */
const OLDEST = await denoFromNpm(VERSIONS[0]);

/** Each version has a cache of its own. Older ones must be told to trust the system's certificates. */
const using = (deno, path) => ({
  PATH: `${dirname(deno)}:${Deno.env.get("PATH")}`,
  DENO_DIR: path("cache"),
  DENO_TLS_CA_STORE: "mozilla,system",
});

function copyProject(folder) {
  for (const name of ["deno.json", "package.json", "cli.ts", "mod.ts", "lib"]) {
    cpSync(ROOT + name, `${folder}/${name}`, { recursive: true });
  }
}

const MANUAL = `${ROOT}spec/wanda.md`;
const ALL_PASS = /^[1-9]\d* passed, 0 failed\n$/;

for (const version of VERSIONS) {
  inFolder(`deno task install, on Deno ${version}`, FILES, async ({ path }) => {
    const deno = await denoFromNpm(version);
    copyProject(path("my café"));
    const env = using(deno, path);
    await succeed([deno, "task", "install", "--root", path("prefix")], {
      cwd: path("my café"),
      env,
    });
    const wanda = path("prefix/bin/wanda");
    await assertWorks(wanda, path("work"), env);
    const { stdout, stderr } = await exec([wanda, "spec", MANUAL], { cwd: path("work"), env });
    assertMatch(stdout + stderr, ALL_PASS);
  });
}

inFolder("the other ways in, on the oldest Deno", {
  "shell.md": fenced("$ echo 7\n\\d (re)", "console test"),
  "library.ts": `import { parseSpec, runSpec } from ${JSON.stringify(`${ROOT}mod.ts`)};
    const { passed, failed } = await runSpec(await parseSpec(Deno.readTextFileSync(Deno.args[0])));
    console.log(passed + " passed, " + failed + " failed");`,
}, async ({ path, cwd }) => {
  const env = using(OLDEST, path);
  const documents = ["--allow-shell", MANUAL, path("shell.md")];
  for (const way of [["run", "-RWE", "--allow-run", "cli.ts", "spec"], ["task", "spec"]]) {
    assertMatch(await succeed([OLDEST, ...way, ...documents], { cwd: ROOT, env }), ALL_PASS);
  }
  assertMatch(await succeed([OLDEST, "run", "-R", "library.ts", MANUAL], { cwd, env }), ALL_PASS);
  // With Deno in place of its runtime, this checks all of compiling but the binary.
  await succeed([OLDEST, "compile", "--output", path("binary"), "cli.ts"], {
    cwd: ROOT,
    env: { ...env, DENORT_BIN: OLDEST },
  });
});

Deno.test("the installed command's import map agrees with deno.json", () => {
  const path = `${ROOT}lib/cli/import_map.json`;
  for (const [name, target] of Object.entries(JSON.parse(Deno.readTextFileSync(path)).imports)) {
    assertEquals(new URL(target, pathToFileURL(path)).href, import.meta.resolve(name));
  }
});

inFolder(
  "npm install -g of the tarball, which holds only what running needs",
  FILES,
  async ({ cwd, path }) => {
    const packed = await succeed(["npm", "pack", "--json", "--pack-destination", cwd], {
      cwd: ROOT,
    });
    const [{ filename, files }] = Object.values(JSON.parse(packed));
    assert(!files.some((file) => /^(tests|spec|docs|dist|\.ci|lib\/playground)\//.test(file.path)));
    await npmInstall(path(filename), path);
    await assertWorks(path("prefix/bin/wanda"), path("work"), await withNodeOnly(path));
  },
);

inFolder("npm install -g of the repository's last commit", FILES, async ({ path }) => {
  await npmInstall(`git+file://${ROOT}`, path);
  await assertWorks(path("prefix/bin/wanda"), path("work"), await withNodeOnly(path));
});
