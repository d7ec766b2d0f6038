import { textOfBytes } from "../literate/running/escapes.ts";
import { BackgroundShell, FLOODED, within } from "./background_shell.ts";
import { KIND_PROBE, type ShellKind } from "./driver/defences.ts";
import { parseReport, type Report, request } from "./driver/protocol.ts";
import { driverScript, withoutDriver } from "./driver/script.ts";
import type { Supervisor } from "./supervisor.ts";

export interface Answer {
  output: string;
  status?: number;
  /** Why the command did not simply end. It is empty for one that was told to stop. */
  fault?: string;
  /** Whether the command ended the shell, in which case `status` is the shell's. */
  exits?: boolean;
  /** Whether the shell could not parse the command, in which case `output` is its complaint. */
  isUnparsed?: boolean;
}

export interface ShellOptions {
  supervisor: Supervisor;
  program: string;
  cwd: string;
  env: Record<string, string>;
  /** What TMPDIR is set to, unless it is set. */
  temporaryFolder: string;
  /** See `ShellManners`. */
  isOneScript: boolean;
}

/** How long a shell gets to answer a signal, or to run its own trap and leave. */
const GRACE_MILLISECONDS = 2000;

/** Words by which a command may define `command` or `builtin`, or set a DEBUG trap. */
const MAY_SHADOW = /\b(?:command|builtin|eval|source|autoload|trap)\b|(?:^|[\s;&|({\\])\.\s/;
const ENDS_IN_A_JUMP = /\b(?:break|continue)\s*$/;

const ENDS_THE_SHELL = "the command ends the shell";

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

  static async start(options: ShellOptions): Promise<TranscriptShell> {
    const { program } = options;
    if (!kinds.has(program)) kinds.set(program, kindOf(program));
    return new TranscriptShell(await kinds.get(program)!, options);
  }

  private constructor(kind: ShellKind, readonly options: ShellOptions) {
    const { supervisor, program, cwd, env, temporaryFolder, isOneScript } = options;
    const script = driverScript(kind, { secret: this.#secret, temporaryFolder, isOneScript });
    this.#shell = supervisor.spawn(program, script, { cwd, env });
    this.#pid = this.#lastPid = this.#shell.child.pid;
    // A background job may hold the pipe open after the shell has gone.
    this.#shell.child.status.then(() => this.#end());
  }

  /** `next`, if given, must be the next command to be run. It may start as soon as this one ends. */
  async run(command: string, signal: AbortSignal, next?: string): Promise<Answer> {
    const number = ++this.#answered;
    if (this.#sent < number) this.#send(command);
    // With a trap of the user's, an interrupted shell may go on to `next`, which would then run twice.
    if (next !== undefined && this.#isTrusted) this.#send(next);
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
    else {
      // The shell's output may close a moment before it exits. Killing it then would lose its status.
      await within(GRACE_MILLISECONDS, this.#shell.child.status);
      await this.#end();
    }
    if (report?.end === "trapped") this.#pid = report.pid;
    if (cause !== undefined) return { output, fault: cause };
    if (!report) {
      const { code, signal } = await this.#shell.child.status;
      return { output, status: signal ? undefined : code, fault: ENDS_THE_SHELL, exits: true };
    }
    const exits = report.end === "trapped";
    const { status, end } = report;
    const fault = faultOf(command, number, report);
    return { output, status, fault, exits, isUnparsed: end === "unread" };
  }

  /** Lets the shell run any trap of its own, and then ends what it left in the background. */
  async close(): Promise<void> {
    await this.options.supervisor.noteGroups(this.#shell);
    await within(GRACE_MILLISECONDS, this.#shell.close());
    await this.#end();
  }

  #send(command: string): void {
    this.#isTrusted &&= !MAY_SHADOW.test(command);
    this.#shell.send(request(++this.#sent, command, this.#isTrusted, !this.options.isOneScript));
  }

  /** Kills the command. The shell is stopped first, or in `a; b` it would start `b` when `a` dies. */
  async #interrupt(): Promise<void> {
    await this.options.supervisor.signal(this.#pid, "STOP");
    await this.options.supervisor.endCommand(this.#shell, this.#lastPid, this.#pid);
    await this.options.supervisor.signal(this.#pid, "USR1", "CONT");
  }

  #end(): Promise<void> {
    this.isAlive = false;
    return this.#ending ??= this.options.supervisor.endShell(this.#shell);
  }
}

/** Asks the shell, since its name does not tell: `sh` is bash on some systems. */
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
      : `${ENDS_THE_SHELL}; to test that, put it in ( )`;
  }
  if ((end === "unread" || end === "left") && status !== 0) return undefined;
  if (end !== "left") return "the shell did not run the command";
  return ENDS_IN_A_JUMP.test(command)
    ? undefined
    : "a `break` or `continue` outside any loop cut the command short";
}
