export function succeeds([program, ...args]) {
  try {
    return new Deno.Command(program, { args }).outputSync().success;
  } catch {
    return false;
  }
}

const USUAL = ["sh", "dash", "bash", "bash --posix", "zsh", "busybox sh"];
const works = (command) => succeeds([...command.split(" "), "-c", ":"]);

/** Further shells, by their absolute paths with `:` between. One that does not work fails its tests. */
const further = (Deno.env.get("WANDA_SHELLS") ?? "").split(":").filter(Boolean);

/** Each comes as a script, since `--shell` takes no arguments. Its errors start with its `base` name. */
function shell(name) {
  const [, folder, base] = /^(?:(.*)\/)?(.*)$/.exec(name);
  const path = folder ? `PATH='${folder}':$PATH ` : "";
  return { name, base, script: `#!/bin/sh\n${path}exec ${base} "$@"\n` };
}

export const SHELLS = USUAL.filter(works)
  .filter((name, _, all) => name !== "sh" || !all.includes("dash"))
  .concat(further)
  .map(shell);

/** The real cram, if it is installed. */
export const CRAM = ["cram3", "cram"].find((name) => succeeds([name, "--version"]));
