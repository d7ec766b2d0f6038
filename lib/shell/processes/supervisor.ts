import { resolve } from "node:path";
import { BackgroundShell, ShellUnavailable } from "./background_shell.ts";
import {
  type Family,
  listMarked,
  listProcesses,
  marking,
  membersOf,
  parseTable,
  type ProcessTable,
  startedByCommand,
} from "./process_table.ts";
import { shellWord } from "./shell_word.ts";

/** A process may start another between being listed and being killed, so the search is repeated. */
const MOST_ROUNDS = 9;

/** What the supervisor does when its input ends. It keeps the folders to remove in `$@`. */
function lastWill(runMark: string): string {
  return `
clean_up() {
  # Nothing is left to kill, unless the run itself was killed.
  if [ -n "$groups" ]; then
    for round in 1 2 3; do kill -s KILL $(${listMarked(runMark)} | cut -d/ -f3); done
    for group in $groups; do kill -s KILL -- "-$group"; done
  fi
  # A test may have left a folder that cannot be written to.
  rm -rf "$@" || { chmod -R u+rwx "$@"; rm -rf "$@"; }
}
groups=
trap '' PIPE
trap 'clean_up "$@"' EXIT`;
}

/**
 * Sees to it that nothing outlives the run. It has a shell of its own, which lists and kills processes
 * on request, and cleans up when its input ends, and so however the run does.
 */
export class Supervisor {
  /** The digits that all this run's marks start with. */
  readonly #runMark = String(1e9 + Math.floor(Math.random() * 8e9));
  readonly #families = new Map<BackgroundShell, Family>();
  #shell: BackgroundShell | undefined;
  #lastAnswer: Promise<string> = Promise.resolve("");
  #temporaryRoot: Promise<string> | undefined;
  #marksWork: Promise<boolean> | undefined;
  #spawned = 0;

  /** Runs a script in the supervisor's shell, and gives its output. */
  ask(script: string): Promise<string> {
    const shell = this.#start();
    shell.send(`${script}\nprintf '\\0'`);
    return this.#lastAnswer = this.#lastAnswer.then(async () => (await shell.reply(/\0/)).output);
  }

  /** Where temporary folders are made: TMPDIR if it can be used, and otherwise /tmp. */
  temporaryRoot(): Promise<string> {
    // Deno takes all under /dev for devices, and will not open them.
    return this.#temporaryRoot ??= this.ask(`(cd "\${TMPDIR:-/tmp}" >&2 && [ -w . ] || cd /tmp
case $(pwd -P) in /dev/* | /proc/* | /sys/*) cd /tmp ;; esac
printf %s "$PWD")`);
  }

  /** The absolute path of a program, with no `.` or `..` in it. Without one, the name as it is. */
  async pathOf(program: string): Promise<string> {
    const path = program.includes("/")
      ? program
      : (await this.ask(`command -v -- ${shellWord(program)}`)).trimEnd();
    return path ? resolve(path) : program;
  }

  /** A new folder that lasts as long as the run. */
  async folder(prefix = "wanda-", isKept = false): Promise<string> {
    const root = await this.temporaryRoot();
    const folder = `${root}/${prefix}${crypto.randomUUID().slice(0, 8)}`;
    const removeAtEnd = isKept ? ":" : `set -- "$@" ${shellWord(folder)}`;
    const complaint = await this.ask(`mkdir -m 700 ${shellWord(folder)} 2>&1 && ${removeAtEnd}`);
    if (complaint) {
      throw new ShellUnavailable(`cannot make a folder in ${root}: ${complaint.trim()}`);
    }
    return folder;
  }

  /** The path of a new file, which lasts as long as the run. */
  async file(name: string, text: string): Promise<string> {
    const path = `${await this.folder()}/${name}`;
    await this.ask(`printf %s ${shellWord(text)} >${shellWord(path)}`);
    return path;
  }

  /** Starts a shell on a script, or without one, on its input. */
  spawn(program: string, script?: string, options?: Deno.CommandOptions): BackgroundShell {
    this.#start();
    const mark = this.#runMark + String(++this.#spawned).padStart(8, "0");
    const args = script === undefined ? [] : ["-c", `${marking(mark)}; ${script}`];
    const shell = new BackgroundShell(program, { ...options, args });
    if (script === undefined) shell.send(marking(mark));
    this.#families.set(shell, { groups: new Set([shell.child.pid]), mark });
    this.#tellGroups();
    return shell;
  }

  /** Ends the command that a shell is running, and spares what earlier ones left in the background. */
  async endCommand(shell: BackgroundShell, lastPidBefore: number): Promise<void> {
    const family = this.#families.get(shell);
    if (!family) return;
    // Where processes cannot be listed, earlier jobs must go too.
    await this.#kill((table) =>
      table.processes.size === 0
        ? groupsOf([family]).map((group) => -group)
        : startedByCommand(table, family, shell.child.pid, lastPidBefore)
    );
  }

  /**
   * Records the process groups of a shell's jobs, before the shell leaves. Where marks do not work, its
   * orphans could not be found by anything else.
   */
  async noteGroups(shell: BackgroundShell): Promise<void> {
    const family = this.#families.get(shell);
    if (!family || await this.#hasMarks()) return;
    const table = parseTable(await this.ask(listProcesses(this.#runMark)));
    for (const pid of membersOf(table, [family])) {
      family.groups.add(table.processes.get(pid)!.group);
    }
    this.#tellGroups();
  }

  /** If all that it starts `staysInGroup`, the search for other processes is spared. */
  async endShell(shell: BackgroundShell, staysInGroup: boolean): Promise<void> {
    await this.#endFamilies([shell], staysInGroup);
    shell.stopListening();
    await shell.close();
  }

  async close(): Promise<void> {
    await this.#endFamilies([...this.#families.keys()]);
    await this.#shell?.close();
  }

  async #endFamilies(shells: BackgroundShell[], staysInGroup = false): Promise<void> {
    const families = shells.flatMap((shell) => this.#families.get(shell) ?? []);
    if (families.length === 0) return;
    // Usually no process is left, and a search for marks shows that much sooner than `ps` would.
    const listing = families.map(({ mark }) => listMarked(mark)).join("\n");
    if (!staysInGroup && (!await this.#hasMarks() || await this.ask(listing) !== "")) {
      await this.#kill((table) => membersOf(table, families));
    }
    // Groups can be killed even where processes cannot be listed.
    await this.ask(groupsOf(families).map((group) => `kill -s KILL -- -${group}`).join("\n"));
    for (const shell of shells) this.#families.delete(shell);
    this.#tellGroups();
  }

  #hasMarks(): Promise<boolean> {
    // The trial mark starts with a 9, as no run's does, so no run will kill the process that has it.
    return this.#marksWork ??= this.ask(`(${marking("900000001")}; ${listMarked("900000001")})`)
      .then(Boolean);
  }

  async #kill(victimsIn: (table: ProcessTable) => number[]): Promise<void> {
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const victims = victimsIn(parseTable(await this.ask(listProcesses(this.#runMark))));
      if (victims.length === 0) return;
      await this.ask(`kill -s KILL -- ${victims.join(" ")}`);
    }
  }

  #start(): BackgroundShell {
    if (!this.#shell) {
      this.#shell = new BackgroundShell("sh");
      this.#shell.send(lastWill(this.#runMark));
    }
    return this.#shell;
  }

  #tellGroups(): void {
    this.#start().send(`groups='${groupsOf([...this.#families.values()]).join(" ")}'`);
  }
}

function groupsOf(families: Family[]): number[] {
  return families.flatMap(({ groups }) => [...groups]);
}
