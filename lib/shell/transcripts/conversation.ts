import type { Fault } from "../../literate/model/fault.ts";
import type { ProcessOutput } from "../../literate/model/outcome.ts";
import type { BackgroundShell } from "../processes/background_shell.ts";
import type { Supervisor } from "../processes/supervisor.ts";

/** What a process wrote, and why the reading stopped. */
export type Reply = Complete | Gone;

export interface Complete {
  kind: "complete";
  output: string;
  /** What matched the ending that was waited for. It is not in `output`. */
  ending: string;
}

/** The process is gone, with all that it started. If a signal ended it, it has no `status`. */
export type Gone =
  | { kind: "exited"; output: string; status: number | undefined }
  | { kind: "killed"; output: string; fault: Fault };

const NOTHING = /(?!)/;

/** A process that answers line after line. It is killed once it hangs or floods. */
export class Conversation {
  #ending: Promise<void> | undefined;
  /** Why it was killed, if it was. */
  #fault: Fault | undefined;

  constructor(
    readonly supervisor: Supervisor,
    readonly shell: BackgroundShell,
    readonly options = { staysInGroup: false },
  ) {
    // A background job may hold the pipe open after the process has gone.
    shell.child.status.then(() => this.end());
  }

  get isAlive(): boolean {
    return this.#ending === undefined;
  }

  async readUntil(ending: RegExp, signal: AbortSignal): Promise<Reply> {
    using _ = this.#killingOnAbort(signal);
    const reply = await this.shell.reply(ending, () => this.#kill({ kind: "flooded" }));
    if (reply.ending === undefined || this.#fault) return await this.#gone(reply.output);
    return { kind: "complete", output: reply.output, ending: reply.ending };
  }

  /** Whatever it writes next, as Latin-1. */
  async readSome(signal: AbortSignal): Promise<{ kind: "bytes"; bytes: string } | Gone> {
    using _ = this.#killingOnAbort(signal);
    const bytes = await this.shell.take();
    return bytes === undefined || this.#fault ? await this.#gone("") : { kind: "bytes", bytes };
  }

  /** Ends its input, and drops what it then writes. Returns whether it left by itself. */
  async close(
    signal: AbortSignal,
    endInput: () => unknown = () => this.shell.close(),
  ): Promise<boolean> {
    if (!this.isAlive) return true;
    await this.supervisor.noteGroups(this.shell);
    endInput();
    return (await this.readUntil(NOTHING, signal)).kind === "exited";
  }

  end(): Promise<void> {
    return this.#ending ??= this.supervisor.endShell(this.shell, this.options.staysInGroup);
  }

  #kill(fault: Fault): void {
    this.#fault ??= fault;
    this.end();
  }

  #killingOnAbort(signal: AbortSignal): Disposable {
    const onAbort = (): void => this.#kill({ kind: "aborted" });
    signal.addEventListener("abort", onAbort);
    if (signal.aborted) onAbort();
    return { [Symbol.dispose]: () => signal.removeEventListener("abort", onAbort) };
  }

  async #gone(output: string): Promise<Gone> {
    const { code, signal } = await this.shell.child.status;
    await this.end();
    if (this.#fault) return { kind: "killed", output, fault: this.#fault };
    return { kind: "exited", output, status: signal ? undefined : code };
  }
}

export function processOutputOf(reply: Reply, stdout = reply.output): ProcessOutput {
  return { status: reply.kind === "exited" ? reply.status : undefined, stdout, stderr: "" };
}
