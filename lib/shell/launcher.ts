import { Buffer } from "node:buffer";
import { LIMITS } from "../core/limits.ts";
import { type BackgroundShell, ShellUnavailable } from "./background_shell.ts";
import { shellWord } from "./quoting.ts";
import type { Supervisor } from "./supervisor.ts";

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
  stem: string;
}

/** How long a killed command's pipes get to end. Something that has escaped may hold them for ever. */
const GRACE_MILLISECONDS = 500;

/** Runs lines of shell. A small shell starts them, which costs half of what starting one from Deno does. */
export class Launcher {
  readonly #idle: Slot[] = [];

  constructor(readonly supervisor: Supervisor) {}

  /** Waits for the command and for the end of its output, or until `signal` aborts. */
  async run(script: string, stdin: string, signal: AbortSignal): Promise<Finished> {
    const { supervisor } = this;
    const { shell, stem } = this.#idle.pop() ?? await this.#newSlot();
    const mark = supervisor.newMark();
    const [input, out, err] = ["in", "out", "err"].map((name) => shellWord(stem + name));
    // In a subshell, so that the launcher's own report of a killed command is not in its stderr.
    shell.send(
      `printf %s ${shellWord(stdin)} >${input}; (${supervisor.variable}=${mark} exec sh -c ${
        shellWord(script)
      } <${input} >${out} 2>${err}); echo $?`,
    );

    const cutShort = Promise.withResolvers<void>();
    const stop = (): void => cutShort.resolve();
    let status: number | undefined;
    let flooded = false;
    const chunks: Uint8Array[][] = [[], []];
    const finished = Promise.all([
      shell.reply().then(({ line }) => line === undefined ? stop() : status = Number(line)),
      ...["out", "err"].map(async (name, i) => {
        if (!await readPipe(stem + name, chunks[i])) [flooded] = [true, stop()];
      }),
    ]);
    signal.addEventListener("abort", stop);
    if (signal.aborted) stop();
    const isWhole = await Promise.race([cutShort.promise, finished.then(() => !flooded)]);
    signal.removeEventListener("abort", stop);
    const ownStatus = status;
    if (isWhole && status !== undefined) this.#idle.push({ shell, stem });
    else {
      await supervisor.endCommand(mark, shell.child.pid);
      await within(GRACE_MILLISECONDS, finished);
    }
    const [stdout, stderr] = chunks.map((own) => Buffer.concat(own));
    return { status: ownStatus, stdout, stderr, flooded };
  }

  async #newSlot(): Promise<Slot> {
    const shell = this.supervisor.spawn("sh");
    const stem = `${await this.supervisor.folder()}/${this.supervisor.newMark()}`;
    // A command may signal its whole process group, which the launcher is in.
    shell.send(
      `trap : HUP INT QUIT TERM; mkfifo ${shellWord(`${stem}out`)} ${
        shellWord(`${stem}err`)
      }; echo $?`,
    );
    if ((await shell.reply()).line === "0") return { shell, stem };
    throw new ShellUnavailable("`mkfifo` cannot make a pipe in TMPDIR");
  }
}

/** The promise's value, or nothing if it takes longer. */
export async function within<Value>(
  milliseconds: number,
  promise: Promise<Value>,
): Promise<Value | undefined> {
  const timeUp = Promise.withResolvers<undefined>();
  const timer = setTimeout(timeUp.resolve, milliseconds);
  try {
    return await Promise.race([promise, timeUp.promise]);
  } finally {
    clearTimeout(timer);
  }
}

/** Returns whether it ended within the limit. */
async function readPipe(path: string, chunks: Uint8Array[]): Promise<boolean> {
  using pipe = await Deno.open(path);
  const buffer = Buffer.allocUnsafeSlow(2 ** 16);
  for (let size = 0, count; (count = await pipe.read(buffer)) !== null;) {
    if ((size += count) > LIMITS.testOutput) return false;
    chunks.push(Buffer.from(buffer.subarray(0, count)));
  }
  return true;
}
