/** Which shell a program is. Its name does not tell: `sh` is bash on some systems. */
export type ShellKind = "bash" | "zsh" | "posix";

/** A script that any shell can parse, and that prints a line for `KIND_LINE`. */
export const KIND_SCRIPT = 'echo "wanda kind=${BASH_VERSION:+bash}${ZSH_VERSION:+zsh}"';

/** Each of these shells sets its own variable, so an inherited one must not count. */
export const KIND_ENVIRONMENT = { BASH_VERSION: "", ZSH_VERSION: "" };

export const KIND_LINE = /wanda kind=\w*\n/;

export function kindIn(line: string): ShellKind {
  if (line.includes("bash")) return "bash";
  return line.includes("zsh") ? "zsh" : "posix";
}
