// Each way of installing, used from another folder. These need npm, git and the package registry.
// Its name keeps it out of `deno task test`, which needs none of them.
import { assert, assertEquals } from "@std/assert";
import { dirname } from "node:path";
import { exec, fenced, inFolder, Process, ROOT } from "../support/command.ts";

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

inFolder("deno install -g", FILES, async ({ path }) => {
  await succeed([Deno.execPath(), "task", "install", "--root", path("prefix")], { cwd: ROOT });
  await assertWorks(path("prefix/bin/wanda"), path("work"), {
    PATH: `${dirname(Deno.execPath())}:${Deno.env.get("PATH")}`,
  });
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
