#!/usr/bin/env node
// What npm installs as `wanda`: starts the `deno` dependency on cli.ts, and stands aside.
import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import process from "node:process";
import { fileURLToPath } from "node:url";

/** @param {string} name */
const inPackage = (name) => fileURLToPath(new URL(`../../${name}`, import.meta.url));

/** The executable itself, since the package's own wrapper would not pass signals on. */
function findDeno() {
  try {
    return createRequire(import.meta.url)("deno/install_api.cjs").runInstall();
  } catch {
    return "deno";
  }
}

// With a lock file, Deno would also fetch the packages that only the tests use.
const options = ["--quiet", "--no-lock", "-RWE", "--allow-run", "--config", inPackage("deno.json")];
const child = spawn(
  findDeno(),
  ["run", ...options, inPackage("cli.ts"), ...process.argv.slice(2)],
  {
    stdio: "inherit",
    env: { ...process.env, DENO_NO_UPDATE_CHECK: "1" },
  },
);
for (const signal of /** @type {const} */ (["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"])) {
  // On Windows the child gets Ctrl-C from the console too, and a signal from us would kill it outright.
  const isShared = signal === "SIGINT" && process.platform === "win32";
  process.on(signal, () => isShared || child.kill(signal));
}
child.on("error", ({ message }) => {
  console.error(`wanda: cannot start Deno (${message}); reinstall with optional dependencies`);
  process.exit(2);
});
child.on("exit", (status, signal) => {
  if (!signal) process.exit(status);
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
});
