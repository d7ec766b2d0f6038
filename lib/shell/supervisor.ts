import { BackgroundShell, ShellUnavailable } from "./background_shell.ts";
import { shellWord } from "./quoting.ts";

/**
 * `end MARK PARENT SESSIONS` kills the processes whose mark starts with MARK, the unmarked children
 * of PARENT, those of the SESSIONS, and the descendants of all those. Without /proc, only the
 * sessions' own groups can be found.
 */
const SCRIPT = String.raw`
victims() {
  { grep -zo "^$variable=.*" /proc/[0-9]*/environ | tr '\0' '\n'; cat /proc/[0-9]*/stat; } |
  awk -v wanted="=$1" -v root="$2" -v sessions=" $3 " '
    /^\/proc\// { split($0, path, "/"); marked[path[3]] = index($0, wanted); next }
    { pid = $1; sub(/.*\) /, "") }
    $1 != "Z" {
      parent[pid] = $2
      doomed[pid] = ((pid in marked) ? marked[pid] : $2 == root) || index(sessions, " " $4 " ")
    }
    END {
      for (pid in parent) {
        for (up = pid; (up in parent) && !doomed[up];) up = parent[up]
        if (up in parent) print pid
      }
    }'
}
end() {
  for round in 1 2 3 4 5 6 7 8 9; do
    pids=$(victims "$@")
    [ -n "$pids" ] || break
    kill -s KILL $pids
  done
  for session in $3; do kill -s KILL -- "-$session"; done
}
trap '' PIPE
trap 'end "" none "$sessions"; rm -rf "$@" || { chmod -R u+rwx "$@"; rm -rf "$@"; }' EXIT
set -- "$(mktemp -d || mktemp -d /tmp/tmp.XXXXXXXX)"
printf '%s\n' "$1"`;

/**
 * Sees to it that nothing outlives the run. It is a shell of its own, which cleans up when its input
 * ends, and so however the run does.
 */
export class Supervisor {
  /** Marks commands in their environment. A run inside a run has another, and so keeps ours. */
  readonly variable = `WANDA_${crypto.randomUUID().slice(0, 8)}`;
  #shell: BackgroundShell | undefined;
  #lastAnswer: Promise<string | undefined> | undefined;
  #folder: Promise<string | undefined> | undefined;
  readonly #sessions = new Set<number>();
  #marks = 0;

  /** A folder for the run's own files. */
  async folder(): Promise<string> {
    this.#start();
    const folder = await this.#folder;
    if (!folder) throw new ShellUnavailable("`mktemp` cannot make a folder in TMPDIR or /tmp");
    return folder;
  }

  /** None is the start of another. A mark may be lengthened to mark a part of its work. */
  newMark(): string {
    return `${++this.#marks}.`;
  }

  spawn(program: string, options?: Deno.CommandOptions): BackgroundShell {
    this.#start();
    const shell = new BackgroundShell(program, options);
    this.#sessions.add(shell.child.pid);
    this.#tellSessions();
    return shell;
  }

  removeAtEnd(path: string): void {
    this.#start().send(`set -- "$@" ${shellWord(path)}`);
  }

  /** Ends a command that a shell is running, and spares what earlier ones left in the background. */
  endCommand(mark: string, shellPid: number): Promise<unknown> {
    return this.#ask(`end ${mark} ${shellPid}`);
  }

  /** The same for a command that runs in the shell itself, which is then sent a signal. */
  interrupt(mark: string, shellPid: number, signal: string): Promise<unknown> {
    const kill = (name: string): string => `kill -s ${name} ${shellPid}`;
    return this.#ask(`${kill("STOP")}; end ${mark} ${shellPid}; ${kill(signal)}; ${kill("CONT")}`);
  }

  async endShell(shell: BackgroundShell, mark: string): Promise<void> {
    if (!this.#sessions.delete(shell.child.pid)) return;
    await this.#ask(`end ${mark} none ${shell.child.pid}`);
    this.#tellSessions();
    shell.stopListening();
    await shell.close();
  }

  async close(): Promise<void> {
    await this.#shell?.close();
  }

  #start(): BackgroundShell {
    if (!this.#shell) {
      this.#shell = new BackgroundShell("sh");
      this.#folder = this.#ask(`variable=${this.variable}${SCRIPT}`, "");
    }
    return this.#shell;
  }

  #tellSessions(): void {
    this.#shell!.send(`sessions='${[...this.#sessions].join(" ")}'`);
  }

  #ask(command: string, answer = "; echo"): Promise<string | undefined> {
    const shell = this.#shell!;
    shell.send(command + answer);
    const read = async (): Promise<string | undefined> => (await shell.reply()).line;
    return this.#lastAnswer = this.#lastAnswer?.then(read) ?? read();
  }
}

/** A new folder that is named so that `--update` knows it in output. */
export function temporaryFolder(): string {
  try {
    return Deno.makeTempDirSync({ prefix: "wanda-" });
  } catch (error) {
    if (error instanceof Deno.errors.NotCapable) throw error;
    const cause = (error as Error).message.replace(/ \(os error.*/s, "");
    throw new ShellUnavailable(`cannot make a folder in TMPDIR: ${cause}`);
  }
}
