import {
  type BackgroundShell,
  type Reply,
  ShellUnavailable,
  within,
} from "../processes/background_shell.ts";
import { NamedPipe } from "./named_pipe.ts";
import { NOTE_LAST_PID } from "../processes/process_table.ts";
import { isPlainWord, shellWord } from "../processes/shell_word.ts";
import type { Supervisor } from "../processes/supervisor.ts";

export interface Finished {
  /** Absent if the command was cut short before it ended. */
  status: number | undefined;
  stdout: Uint8Array;
  stderr: Uint8Array;
  /** Whether it was ended for writing more than `LIMITS.testOutput`. */
  flooded: boolean;
}

/** A shell that starts one command at a time, and the files for that command's streams. */
interface Slot {
  shell: BackgroundShell;
  input: string;
  pipes: NamedPipe[];
  /** The pid that the system gave out last before the slot's next command. */
  lastPid: number;
}

/** How often a quiet command's pipes are read. Most commands have ended by then. */
const POLL_MILLISECONDS = 20;

/** Runs lines of shell. A small shell starts them, at half the cost of starting one from Deno. */
export class Launcher {
  readonly #idle: Slot[] = [];
  readonly #isProgram = new Map<string, boolean>();

  constructor(readonly supervisor: Supervisor) {}

  /** Waits for the command and for the end of its output, or until `signal` aborts. */
  async run(script: string, stdin: string, signal: AbortSignal): Promise<Finished> {
    const { supervisor } = this;
    const slot = this.#idle.pop() ?? await this.#newSlot();
    const { shell, pipes } = slot;
    const [input, out, err] = [slot.input, pipes[0].path, pipes[1].path].map(shellWord);
    const words = await this.#isProgramCall(script, shell) ? script : `sh -c ${shellWord(script)}`;
    shell.send(
      `printf %s ${shellWord(stdin)} >${input}; ` +
        `${words} <${input} >${out} 2>${err}; wanda_report $?`,
    );

    const replied = shell.reply();
    let reply: Reply | undefined;
    let isWhole = false;
    const isFlooded = (): boolean => pipes.some((pipe) => pipe.isFlooded);
    for (let pause = POLL_MILLISECONDS; !isWhole && !signal.aborted && !isFlooded();) {
      const before = pipes[0].size + pipes[1].size;
      reply = await within(pause, reply ? new Promise<never>(() => {}) : replied) ?? reply;
      const isClosed = pipes.map((pipe) => pipe.drain()).every(Boolean);
      if (reply && reply.ending === undefined) break;
      isWhole = isClosed && reply !== undefined;
      pause = pipes[0].size + pipes[1].size > before ? 0 : POLL_MILLISECONDS;
    }

    const flooded = isFlooded();
    const [stdout, stderr] = pipes.map((pipe) => pipe.take());
    const [status, lastPid] = reply?.ending ? reply.output.split(" ").map(Number) : [];
    if (isWhole) this.#idle.push({ ...slot, lastPid });
    else {
      await supervisor.endCommand(shell, slot.lastPid);
      for (const pipe of pipes) pipe.close();
    }
    return { status, stdout, stderr, flooded };
  }

  /** Whether the script is just a program and plain words, which needs no shell of its own. */
  async #isProgramCall(script: string, shell: BackgroundShell): Promise<boolean> {
    const [name, ...rest] = script.split(" ");
    if (![name, ...rest].every(isPlainWord)) return false;
    if (!this.#isProgram.has(name)) {
      shell.send(`command -v -- ${name} || echo`);
      this.#isProgram.set(name, (await shell.reply()).output.includes("/"));
    }
    return this.#isProgram.get(name)!;
  }

  async #newSlot(): Promise<Slot> {
    const shell = this.supervisor.spawn("sh");
    const stem = `${await this.supervisor.folder()}/`;
    const paths = [`${stem}out`, `${stem}err`];
    shell.send(`wanda_report() {\n${NOTE_LAST_PID}\necho "$1 $wanda_lastpid"\n}`);
    // A command may signal its whole process group, which the launcher is in.
    shell.send(`trap : HUP INT QUIT TERM; mkfifo ${paths.map(shellWord).join(" ")}; echo $?`);
    if ((await shell.reply()).output !== "0") {
      throw new ShellUnavailable("`mkfifo` cannot make a pipe in TMPDIR");
    }
    const pipes = paths.map((path) => new NamedPipe(path));
    return { shell, input: `${stem}in`, pipes, lastPid: shell.child.pid };
  }
}
