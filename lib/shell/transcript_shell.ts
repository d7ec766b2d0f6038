import { textOfBytes } from "../literate/running/escapes.ts";
import { type BackgroundShell, FLOODED, within } from "./background_shell.ts";
import { shellWord } from "./quoting.ts";
import type { Supervisor } from "./supervisor.ts";

export interface Answer {
  output: string;
  status?: number;
  /** Why the command did not simply end. It is empty for one that was told to stop. */
  fault?: string;
}

/** How long a shell gets to answer a signal, or to run its own trap and leave. */
const GRACE_MILLISECONDS = 2000;

/**
 * Reads a line at a time from descriptor 7, and evaluates it. When a command exits or is sent USR1, a
 * trap goes on in a subshell, which has all the variables and functions and can set its traps again.
 * The status is taken inside the `eval`, so that `set -e` sees only the command's own failures.
 */
function script(marker: string, variable: string, evaluate: string): string {
  return String.raw`
exec 7<&0 8>&1 2>&1 </dev/null
wanda_newline='
'
wanda_return() { return "$1"; }
wanda_next() {
  [ -z "$wanda_line" ] || command printf '\n%s\n' "${marker}$wanda_status" >&8
  IFS= read -r wanda_line <&7 && eval "$wanda_line" && export ${variable}
}
wanda_resume='{
  wanda_status=$?
  [ -z "$wanda_line" ] || (
    exec >&8 2>&8
    /bin/sh -c "printf \"\n${marker}$wanda_status \$PPID\n\""
    eval "$wanda_serve"
  )
  wanda_line=
}'
wanda_serve='
  trap "$wanda_resume" EXIT
  trap "$wanda_resume; exit" USR1
  wanda_line=
  while wanda_next 2>/dev/null; do
    wanda_return "$wanda_status" && :
    ${evaluate} "$wanda_do$wanda_newline{ wanda_status=\$?; } 2>/dev/null"
    case $? in 0) ;; *) wanda_status=2 ;; esac
  done'
wanda_status=0
eval "$wanda_serve"`;
}

/** One shell that runs command after command, and outlasts those that misbehave if it can. */
export class TranscriptShell {
  isAlive = true;
  readonly #shell: BackgroundShell;
  readonly #marker = `${crypto.randomUUID()} `;
  readonly #mark: string;
  #pid: number;
  #commands = 0;
  #markOfNext: string | undefined;
  #ending: Promise<void> | undefined;

  constructor(
    readonly supervisor: Supervisor,
    program: string,
    cwd: string,
    env: Record<string, string>,
  ) {
    // `command` keeps a syntax error from ending the shell. In zsh it is for programs alone.
    const evaluate = program.endsWith("zsh") ? "eval" : "command eval";
    const args = ["-c", script(this.#marker, supervisor.variable, evaluate)];
    this.#shell = supervisor.spawn(program, { args, cwd, env });
    this.#mark = supervisor.newMark();
    this.#pid = this.#shell.child.pid;
    // A background job may hold the pipe open after the shell has gone.
    this.#shell.child.status.then(() => this.#end());
  }

  /** `next`, if given, must be the next command to be run. It starts as soon as this one ends. */
  async run(command: string, signal: AbortSignal, next?: string): Promise<Answer> {
    const mark = this.#markOfNext ?? this.#send(command);
    this.#markOfNext = next === undefined ? undefined : this.#send(next);
    const cutShort = Promise.withResolvers<string>();
    const stop = (): void => cutShort.resolve("");
    const replied = this.#shell.reply(`\n${this.#marker}`, () => cutShort.resolve(FLOODED));
    signal.addEventListener("abort", stop);
    if (signal.aborted) stop();
    const fault = await Promise.race([cutShort.promise, replied.then(() => undefined)]);
    signal.removeEventListener("abort", stop);
    if (fault !== undefined) {
      await this.supervisor.interrupt(mark, this.#pid, "USR1");
      // If the command ended by itself meanwhile, the signal's answer is still to come.
      const reply = await within(GRACE_MILLISECONDS, replied);
      if (!reply?.line?.includes(" ")) await this.#end();
    }

    const { output: bytes, line } = await replied;
    const output = textOfBytes(bytes);
    const [status, newPid] = line?.split(" ").map(Number) ?? [];
    if (line === undefined) await this.#end();
    this.#pid = newPid ?? this.#pid;
    if (fault !== undefined) return { output, fault };
    if (line !== undefined && newPid === undefined) return { output, status };
    return { output, status, fault: "the command ends the shell; to test that, put it in ( )" };
  }

  /** Lets the shell run any trap of its own, and then ends what it left in the background. */
  async close(): Promise<void> {
    await within(GRACE_MILLISECONDS, this.#shell.close());
    await this.#end();
  }

  #send(command: string): string {
    const mark = `${this.#mark}${++this.#commands}.`;
    const word = shellWord(command).replaceAll("\n", `'"$wanda_newline"'`);
    this.#shell.send(`${this.supervisor.variable}=${mark} wanda_do=${word}`);
    return mark;
  }

  #end(): Promise<void> {
    this.isAlive = false;
    return this.#ending ??= this.supervisor.endShell(this.#shell, this.#mark);
  }
}
