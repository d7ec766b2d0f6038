// A command that is unfinished would take the driver's next words for its own.

const QUOTED = /\\[^\n]|'[^']*'|"(?:[^"\\`$]|\\.|\$\w|\$\{\w+\})*"|\$\{\w+\}/g;
const MAY_STAY_OPEN =
  /['"`(){}\\#]|<<|\[\[|\$\[|[|&]\s*$|\b(?:if|case|for|foreach|select|while|until|function|repeat)\b/;
/** How dash, bash, busybox, ksh and zsh say that they met the end of the text. */
const ENDS_TOO_SOON =
  /\bEOF\b|end of file|unterminated|unmatched|no closing|missing|unclosed|near `(?:\\n|.*\$\()/i;

/** Whether the command has nothing that could stay open, which saves starting a shell to parse it. */
export function isPlainlyFinished(command: string): boolean {
  // A comment may hold one half of a pair of quotes, and `$'...'` has escapes of its own.
  return !/#.*['"]|\$'/.test(command) && !MAY_STAY_OPEN.test(command.replace(QUOTED, "x"));
}

/**
 * Whether the shell would wait for more: the rest of a quote, here-document, loop or pipe. A command
 * with any other fault of syntax is finished, and running it shows the shell's own error.
 */
export async function isUnfinished(program: string, command: string): Promise<boolean> {
  if (isPlainlyFinished(command)) return false;
  // A shell that cannot be started says nothing against the command.
  const complaint = (script: string): Promise<string | undefined> =>
    syntaxError(program, script).catch(() => undefined);
  if (await complaint(`if :; then :\n${command}\nfi\n`) === undefined) return false;
  const [alone, longer] = await Promise.all([`${command}\n`, `${command}\n\n\n`].map(complaint));
  // If it parses alone but not inside `if`, an open here-document swallowed the `fi`. If its error
  // changes with added empty lines, the error's line is the last, and so the shell wanted more.
  return alone === undefined || alone !== longer || ENDS_TOO_SOON.test(alone.split("\n")[0]);
}

/** The shell only parses the script. */
async function syntaxError(program: string, script: string): Promise<string | undefined> {
  const pipes = { stdin: "piped", stdout: "null", stderr: "piped" } as const;
  const env = { LANGUAGE: "en", LC_MESSAGES: "C" };
  const child = new Deno.Command(program, { args: ["-n"], env, ...pipes }).spawn();
  new Blob([script]).stream().pipeTo(child.stdin).catch(() => {});
  const [{ success }, error] = await Promise.all([child.status, new Response(child.stderr).text()]);
  return success ? undefined : error;
}
