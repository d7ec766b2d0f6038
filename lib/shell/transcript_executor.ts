import type { Executor, Outcome, SpecTest, TranscriptStep } from "../literate/model.ts";
import { brokenBy, notStarted } from "./command_executor.ts";
import type { Supervisor } from "./supervisor.ts";
import { temporaryFolder } from "./temporary_folder.ts";
import { type Answer, TranscriptShell } from "./transcript_shell.ts";
import { isPlainlyFinished, isUnfinished } from "./unfinished.ts";

const UNFINISHED = "the command is unfinished, so it was not run: a quote, here-document, loop " +
  "or pipe is still open; start each further line of it with `> `";

export interface TranscriptOptions {
  supervisor: Supervisor;
  /** The shell. */
  program: string;
  documentFolder: string;
  timeoutSeconds: number;
  /** The line of the last command that is asked for. */
  lastLine: number;
  failFast: boolean;
}

/** Runs the commands of one document, in one shell and one scratch folder. */
export class TranscriptExecutor implements Executor {
  readonly isSerial = true;
  readonly name: string;
  readonly timeoutSeconds: number;
  #folder: string | undefined;
  #shell: TranscriptShell | undefined;
  /** The index of the first step that has not been taken. */
  #next = 0;
  /** What keeps all the commands still to come from running. */
  #obstacle: Outcome | undefined;
  /** The line of the first command that did not simply run and end. Later results are in doubt. */
  #firstFault: number | undefined;
  /** The line of the last command that the shell did not survive. */
  #lostAt: number | undefined;

  constructor(readonly steps: readonly TranscriptStep[], readonly options: TranscriptOptions) {
    this.name = options.program;
    this.timeoutSeconds = options.timeoutSeconds;
  }

  /** Takes the steps before the test's, unreported. */
  async prepare({ line }: SpecTest, signal: AbortSignal): Promise<void> {
    try {
      while (!this.#obstacle && !signal.aborted) {
        await this.#reviveShell(signal);
        const step = this.steps[this.#next++];
        if (step.kind === "file") this.#write(step.name, step.text);
        else if (step.kind === "command" && step.line === line) return;
        else if (step.kind === "command" && !this.#obstacle) {
          await this.#runUnreported(step, signal);
        }
      }
    } catch (error) {
      this.#obstacle = brokenBy(error);
    }
  }

  async run({ body, line }: SpecTest, signal: AbortSignal): Promise<Outcome> {
    const { lastLine, failFast } = this.options;
    // The shell is kept busy where nothing can come between two commands.
    const step = this.steps[this.#next];
    const next = line < lastLine && !failFast && step?.kind === "command" && !step.opensFence &&
        isPlainlyFinished(step.text)
      ? step.text
      : undefined;
    const doubts = this.#doubts();
    const outcome = this.#obstacle ?? outcomeOf(await this.#runCommand(body, line, signal, next));
    if (this.#lostAt === line && line < lastLine) doubts.hint = "the next command has a new shell";
    if (line === lastLine) await this.#shell?.close();
    return { ...outcome, hint: doubts.hint, flaw: doubts.flaw ?? outcome.flaw };
  }

  /** What earlier commands mean for the one that is about to run. */
  #doubts(): Pick<Outcome, "hint" | "flaw"> {
    return {
      hint: this.#lostAt === undefined
        ? undefined
        : `the shell is new since line ${this.#lostAt}, and lacks earlier variables and functions`,
      flaw: this.#firstFault === undefined
        ? undefined
        : `it follows the command on line ${this.#firstFault}, which did not run to its end`,
    };
  }

  async #runCommand(
    command: string,
    line: number,
    signal: AbortSignal,
    next?: string,
  ): Promise<Answer> {
    const answer = await isUnfinished(this.options.program, command)
      ? { output: "", fault: UNFINISHED }
      : await this.#shell!.run(command, signal, next);
    if (answer.fault !== undefined) this.#firstFault ??= line;
    if (!this.#shell!.isAlive) this.#lostAt = line;
    return answer;
  }

  /** Starts the shell, or a new one in the same folder if a command has left none. */
  async #reviveShell(signal: AbortSignal): Promise<void> {
    if (this.#shell?.isAlive) return;
    const { supervisor, program, documentFolder } = this.options;
    if (!this.#folder) supervisor.removeAtEnd(this.#folder = temporaryFolder());
    const env = { TESTDIR: documentFolder };
    this.#shell = await TranscriptShell.start(supervisor, program, { cwd: this.#folder, env });
    for (const step of this.steps.filter(({ kind }) => kind === "start")) {
      const answer = await this.#runUnreported(step, signal);
      if (answer.status === 0 && answer.fault === undefined) continue;
      this.#obstacle = {
        ...outcomeOf(answer),
        kind: "broken",
        text: `the start on line ${step.line} failed`,
      };
      return;
    }
  }

  #runUnreported({ text, line }: TranscriptStep, signal: AbortSignal): Promise<Answer> {
    const timeUp = AbortSignal.timeout(Math.ceil(this.timeoutSeconds * 1000));
    return this.#runCommand(text, line, AbortSignal.any([signal, timeUp]));
  }

  #write(name: string, text: string): void {
    const path = `${this.#folder}/${name}`;
    Deno.mkdirSync(path.replace(/[^/]*$/, ""), { recursive: true });
    Deno.writeTextFileSync(path, text);
  }
}

function outcomeOf({ output, status, fault }: Answer): Outcome {
  const process = { status, stdout: output, stderr: "" };
  if (fault !== undefined) return { kind: "broken", text: fault, process };
  return { kind: "output", text: output, process, flaw: notStarted(status!) };
}
