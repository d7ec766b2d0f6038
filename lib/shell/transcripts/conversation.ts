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
    let fault: Fault | undefined;
    const kill = (kind: "aborted" | "flooded"): void => {
      fault ??= { kind };
      this.end();
    };
    const onAbort = (): void => kill("aborted");
    signal.addEventListener("abort", onAbort);
    if (signal.aborted) onAbort();
    try {
      const { output, ending: found } = await this.shell.reply(ending, () => kill("flooded"));
      if (found !== undefined && !fault) return { kind: "complete", output, ending: found };
      const { code, signal: killer } = await this.shell.child.status;
      await this.end();
      if (fault) return { kind: "killed", output, fault };
      return { kind: "exited", output, status: killer ? undefined : code };
    } finally {
      signal.removeEventListener("abort", onAbort);
    }
  }

  /** Ends its input, and drops what it then writes. Returns whether it left by itself. */
  async close(signal: AbortSignal): Promise<boolean> {
    if (!this.isAlive) return true;
    await this.supervisor.noteGroups(this.shell);
    this.shell.close();
    return (await this.readUntil(NOTHING, signal)).kind === "exited";
  }

  end(): Promise<void> {
    return this.#ending ??= this.supervisor.endShell(this.shell, this.options.staysInGroup);
  }
}

export function processOutputOf(reply: Reply, stdout = reply.output): ProcessOutput {
  return { status: reply.kind === "exited" ? reply.status : undefined, stdout, stderr: "" };
}
