import { type BackgroundShell, FLOODED, type Reply } from "../processes/background_shell.ts";
import type { Supervisor } from "../processes/supervisor.ts";

/** Without an `ending`, the process is gone, with all that it started. */
export interface Heard extends Reply {
  /** Why it was killed, if it was. This is empty if the signal aborted. */
  cutShort?: string;
  /** Its status, if it exited. */
  exitStatus?: number;
}

const NOTHING = /(?!)/;

/** A process that answers line after line. It is killed once it hangs or floods. */
export class Conversation {
  #ending: Promise<void> | undefined;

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

  async hear(ending: RegExp, signal: AbortSignal): Promise<Heard> {
    let cutShort: string | undefined;
    const kill = (cause: string): void => {
      cutShort ??= cause;
      this.end();
    };
    const onAbort = (): void => kill("");
    signal.addEventListener("abort", onAbort);
    if (signal.aborted) onAbort();
    try {
      const reply = await this.shell.reply(ending, () => kill(FLOODED));
      if (reply.ending !== undefined && cutShort === undefined) return reply;
      const { code, signal: killer } = await this.shell.child.status;
      await this.end();
      const exitStatus = killer ? undefined : code;
      return { output: reply.output, ending: undefined, cutShort, exitStatus };
    } finally {
      signal.removeEventListener("abort", onAbort);
    }
  }

  /** Ends its input, and drops its last words. Returns whether it left by itself. */
  async close(signal: AbortSignal): Promise<boolean> {
    if (!this.isAlive) return true;
    await this.supervisor.noteGroups(this.shell);
    this.shell.close();
    return (await this.hear(NOTHING, signal)).cutShort === undefined;
  }

  end(): Promise<void> {
    return this.#ending ??= this.supervisor.endShell(this.shell, this.options.staysInGroup);
  }
}
