export function succeeds([program, ...args]) {
  try {
    return new Deno.Command(program, { args }).outputSync().success;
  } catch {
    return false;
  }
}

const WANTED = ["sh", "dash", "bash", "bash --posix", "zsh", "busybox sh"];

/** The shells that this machine has. Each comes as a script, since `--shell` takes no arguments. */
export const SHELLS = WANTED.filter((name) => succeeds([...name.split(" "), "-c", ":"]))
  .filter((name, _, all) => name !== "sh" || !all.includes("dash"))
  .map((name) => ({
    name,
    script: `#!/bin/sh\nexec ${name} "$@"\n`,
  }));
