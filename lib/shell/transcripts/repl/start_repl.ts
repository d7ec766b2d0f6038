// Starting a REPL's process, on pipes or on a pseudo-terminal. The system's `script` makes the terminal,
// since Deno cannot without a native module.
import type { Repl } from "../../../literate/model/document.ts";
import { shellWord } from "../../processes/shell_word.ts";
import type { Supervisor } from "../../processes/supervisor.ts";
import { Conversation } from "../conversation.ts";

/** So that readline takes a tab as a tab, and writes no codes of its own. */
const INPUTRC = "set disable-completion on\nset enable-bracketed-paste off\n";

/** Readline scrolls its repeat of a line that is wider than the screen. */
const COLUMNS_FOR_ECHO = 9999;
const COLUMNS = 80;
/** So that a REPL with a pager of its own pages nothing. */
const ROWS = 9999;

/** No echo, no spaces for tabs, and no character but Ctrl-D that is more than text. */
const TERMINAL_MODES = "-echo tab0 -isig -ixon -iexten erase undef kill undef";

/** With echo on, each input would show in its answer, so the REPL is not started. */
const IF_STTY_FAILS = "{ echo '`stty` could not set the terminal up'; exit 1; }";

/** No colours, and no pager that would wait for a key. */
const TERMINAL_ENVIRONMENT = {
  TERM: "dumb",
  NO_COLOR: "1",
  PAGER: "cat",
  GIT_PAGER: "cat",
  MANPAGER: "cat",
};

/** Only util-linux's `script` has `-V`. That of macOS and the BSDs takes other arguments. */
const WHICH_SCRIPT = `if ! command -v script >/dev/null; then printf missing
elif script -V >/dev/null 2>&1 </dev/null; then printf util-linux
else printf bsd; fi`;

/** Both of the REPL's streams come on one pipe. It gives nothing if a terminal cannot be had. */
export async function startRepl(
  command: string,
  { echoes, usesTerminal }: Repl,
  supervisor: Supervisor,
): Promise<Conversation | undefined> {
  const env: Record<string, string> = {};
  if (echoes) env.COLUMNS = String(COLUMNS_FOR_ECHO);
  // Readline on a pipe always echoes, so no other REPL has it.
  if (echoes || usesTerminal) env.INPUTRC = await supervisor.file("inputrc", INPUTRC);

  let script = command;
  if (usesTerminal) {
    const variant = await supervisor.ask(WHICH_SCRIPT);
    if (variant === "missing") return undefined;
    const size = `cols ${echoes ? COLUMNS_FOR_ECHO : COLUMNS} rows ${ROWS}`;
    const inner = `stty ${TERMINAL_MODES} ${size} || ${IF_STTY_FAILS}; ${command}`;
    script = variant === "bsd" ? underBsdScript(inner) : underLinuxScript(inner);
    Object.assign(env, TERMINAL_ENVIRONMENT);
  }
  return new Conversation(supervisor, supervisor.spawn("sh", `exec 2>&1; ${script}`, { env }));
}

function underBsdScript(command: string): string {
  return `exec script -q -- /dev/null sh -c ${shellWord(command)}`;
}

/** It runs the command in `$SHELL`, which may be any shell. The REPL gets the user's value back. */
function underLinuxScript(command: string): string {
  const inner = `SHELL=$wanda_shell; unset wanda_shell; ${command}`;
  return 'export wanda_shell="${SHELL:-/bin/sh}" SHELL=/bin/sh; ' +
    `exec script -qefc ${shellWord(inner)} /dev/null`;
}
