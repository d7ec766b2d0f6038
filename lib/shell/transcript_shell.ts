import { textOfBytes } from "../literate/running/escapes.ts";
import { BackgroundShell, FLOODED, within } from "./background_shell.ts";
import {
  driverScript,
  KIND_PROBE,
  parseReport,
  type Report,
  request,
  type ShellKind,
  withoutDriver,
} from "./driver_script.ts";
import type { Supervisor } from "./supervisor.ts";

export interface Answer {
  output: string;
  status?: number;
  /** Why the command did not simply end. It is empty for one that was told to stop. */
  fault?: string;
}

/** How long a shell gets to answer a signal, or to run its own trap and leave. */
const GRACE_MILLISECONDS = 2000;

/** Words by which a command may define `command` or `builtin`, or set a DEBUG trap. */
const MAY_SHADOW = /\b(?:command|builtin|eval|source|autoload|trap)\b|(?:^|[\s;&|({\\])\.\s/;
const ENDS_IN_A_JUMP = /\b(?:break|continue)\s*$/;

const kinds = new Map<string, Promise<ShellKind>>();

/** One shell that runs command after command, and outlasts those that misbehave if it can. */
export class TranscriptShell {
  isAlive = true;
  readonly #shell: BackgroundShell;
  readonly #secret = crypto.randomUUID();
  #pid: number;
  #lastPid: number;
  #sent = 0;
  #answered = 0;
  #isTrusted = true;
  #ending: Promise<void> | undefined;

  static async start(
    supervisor: Supervisor,
    program: string,
    options: Deno.CommandOptions,
  ): Promise<TranscriptShell> {
    if (!kinds.has(program)) kinds.set(program, kindOf(program));
    return new TranscriptShell(supervisor, program, await kinds.get(program)!, options);
  }

  private constructor(
    readonly supervisor: Supervisor,
    program: string,
    kind: ShellKind,
    options: Deno.CommandOptions,
  ) {
    this.#shell = supervisor.spawn(program, driverScript(kind, this.#secret), options);
    this.#pid = this.#lastPid = this.#shell.child.pid;
    // A background job may hold the pipe open after the shell has gone.
    this.#shell.child.status.then(() => this.#end());
  }

  /** `next`, if given, must be the next command to be run. It starts as soon as this one ends. */
  async run(command: string, signal: AbortSignal, next?: string): Promise<Answer> {
    const number = ++this.#answered;
    if (this.#sent < number) this.#send(command);
    if (next !== undefined) this.#send(next);
    const cutShort = Promise.withResolvers<string>();
    const stop = (): void => cutShort.resolve("");
    const replied = this.#shell.reply(`\n${this.#secret} `, () => cutShort.resolve(FLOODED));
    signal.addEventListener("abort", stop);
    if (signal.aborted) stop();
    const cause = await Promise.race([cutShort.promise, replied.then(() => undefined)]);
    signal.removeEventListener("abort", stop);
    if (cause !== undefined) {
      await this.#interrupt();
      // If the command ended by itself meanwhile, the signal has hit something else.
      const line = (await within(GRACE_MILLISECONDS, replied))?.line;
      if (line === undefined || parseReport(line).end !== "trapped") await this.#end();
    }

    const { output: bytes, line } = await replied;
    const output = withoutDriver(textOfBytes(bytes), this.#secret);
    const report = line === undefined ? undefined : parseReport(line);
    if (report) this.#lastPid = report.lastPid;
    else await this.#end();
    if (report?.end === "trapped") this.#pid = report.pid;
    if (cause !== undefined) return { output, fault: cause };
    if (!report) return { output, fault: "the command ends the shell" };
    return { output, status: report.status, fault: faultOf(command, number, report) };
  }

  /** Lets the shell run any trap of its own, and then ends what it left in the background. */
  async close(): Promise<void> {
    await this.supervisor.noteGroups(this.#shell);
    await within(GRACE_MILLISECONDS, this.#shell.close());
    await this.#end();
  }

  #send(command: string): void {
    this.#isTrusted &&= !MAY_SHADOW.test(command);
    this.#shell.send(request(++this.#sent, command, this.#isTrusted));
  }

  /** The shell is held still meanwhile, or it would go on to the next part of the command. */
  async #interrupt(): Promise<void> {
    await this.supervisor.signal(this.#pid, "STOP");
    await this.supervisor.endCommand(this.#shell, this.#lastPid, this.#pid);
    await this.supervisor.signal(this.#pid, "USR1", "CONT");
  }

  #end(): Promise<void> {
    this.isAlive = false;
    return this.#ending ??= this.supervisor.endShell(this.#shell);
  }
}

/** The name does not tell: `sh` is bash on some systems. */
async function kindOf(program: string): Promise<ShellKind> {
  const shell = new BackgroundShell(program, { args: ["-c", `echo; printf kind=; ${KIND_PROBE}`] });
  const reply = await within(GRACE_MILLISECONDS, shell.reply("\nkind="));
  shell.stopListening();
  shell.close();
  return reply?.line === "bash" || reply?.line === "zsh" ? reply.line : "posix";
}

/** A report counts only if it proves that this very command ran, or that the shell refused it. */
function faultOf(command: string, number: number, report: Report): string | undefined {
  const { end, status, options } = report;
  if (end === String(number)) return undefined;
  if (end === "trapped") {
    return options.includes("e") && status !== 0 && !/\bexit\b/.test(command)
      ? "the command fails under `set -e`, which ends the shell; `set +e` before it lets it fail"
      : "the command ends the shell; to test that, put it in ( )";
  }
  if ((end === "unread" || end === "left") && status !== 0) return undefined;
  if (end !== "left") return "the shell did not run the command";
  return ENDS_IN_A_JUMP.test(command)
    ? undefined
    : "a `break` or `continue` outside any loop cut the command short";
}
