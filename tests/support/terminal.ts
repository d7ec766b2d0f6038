import { shellWord } from "../../lib/shell/processes/shell_word.ts";
import { Process, WANDA } from "./command.ts";
import { succeeds } from "./shells.ts";

/** util-linux's `script` lends the command a terminal. */
export const hasScript = succeeds(["script", "-V"]);

/** Starts `wanda` on a terminal. `redirection` is shell text, which follows the command. */
export function onTerminal(args, { cwd, env, redirection = "" } = {}) {
  const command = `exec ${[...WANDA, ...args].map(shellWord).join(" ")} ${redirection}`;
  return new Process(["script", "-qec", command, "/dev/null"], { cwd, env });
}
