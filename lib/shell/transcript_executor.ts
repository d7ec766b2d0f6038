import {
  type Executor,
  isMarked,
  type Outcome,
  type ShellManners,
  type SpecTest,
  type TranscriptStep,
} from "../literate/model.ts";
import { brokenBy, notStarted } from "./command_executor.ts";
import { SKIP_STATUS } from "./driver/protocol.ts";
import { baseName, type Scratch, type ScratchFolders } from "./scratch_folders.ts";
import { type Answer, TranscriptShell } from "./transcript_shell.ts";
import { isPlainlyFinished, isUnfinished } from "./unfinished.ts";

const UNFINISHED = "the command is unfinished, so it was not run: a quote, here-document, loop " +
  "or pipe is still open; start each further line of it with `> `";

const UNPARSED =
  "the shell cannot parse the command; if it is for bash, give --shell bash or add " +
  '`-> Transcripts use shell "bash"`';

export interface TranscriptOptions {
  folders: ScratchFolders;
  manners: ShellManners;
  /** The shell. */
  program: string;
  file: string;
  documentFolder: string;
  timeoutSeconds: number;
  /** The line of the last command that is asked for. */
  lastLine: number;
  failFast: boolean;
}

/** Runs the commands of one document, in one shell and one scratch folder. */
export class TranscriptExecutor implements Executor {
  readonly isSerial = true;
  readonly skipsAllOrNone: boolean;
  readonly name: string;
  readonly timeoutSeconds: number;
  #scratch: Scratch | undefined;
  #shell: TranscriptShell | undefined;
  /** The index of the first step that has not been taken. */
  #next = 0;
  /** What keeps all the commands still to come from running. */
  #obstacle: Outcome | undefined;
  /** The line of the first command that did not simply run and end. Later results are in doubt. */
  #firstFault: number | undefined;
  /** The line of the last command that the shell did not survive. */
  #lostAt: number | undefined;
  #nextCheck: { command: string; isUnfinished: Promise<boolean> } | undefined;

  constructor(readonly steps: readonly TranscriptStep[], readonly options: TranscriptOptions) {
    this.name = options.program;
    this.timeoutSeconds = options.timeoutSeconds;
    this.skipsAllOrNone = options.manners.isOneScript;
  }

  /** Takes the steps before the test's, unreported. */
  async prepare({ line }: SpecTest, signal: AbortSignal): Promise<void> {
    try {
      while (!this.#obstacle && !signal.aborted) {
        await this.#reviveShell(signal);
        const step = this.steps[this.#next++];
        if (step.kind === "file") this.#write(step.name, step.text);
        else if (step.kind === "command" && step.line === line) return;
        else if (
          step.kind === "command" && !this.#obstacle && !isMarked(step.test, "skip", this.name)
        ) {
          await this.#runUnreported(step, signal);
        }
      }
    } catch (error) {
      this.#obstacle = brokenBy(error);
    }
  }

  async run({ body, line }: SpecTest, signal: AbortSignal): Promise<Outcome> {
    const { lastLine } = this.options;
    const doubts = this.#doubts();
    const obstacle = this.#obstacle ??
      (signal.aborted ? outcomeOf({ output: "", fault: "" }) : undefined);
    const own = obstacle ??
      outcomeOf(await this.#runCommand(body, line, signal, this.#commandAfter(line)));
    const outcome = this.#obstacle?.isSkipped ? this.#obstacle : own;
    if (this.#obstacle) doubts.hint = undefined;
    else if (this.#lostAt === line && line < lastLine) {
      doubts.hint = "the next command has a new shell";
    }
    if (line === lastLine) await this.#shell?.close();
    return { ...outcome, hint: doubts.hint, flaw: doubts.flaw ?? outcome.flaw };
  }

  /** The next command, if it may be sent at once, which keeps the shell busy. */
  #commandAfter(line: number): string | undefined {
    const { lastLine, failFast } = this.options;
    const step = this.steps[this.#next];
    const mayFollow = line < lastLine && !failFast && step?.kind === "command" && !step.opensFence;
    return mayFollow && isPlainlyFinished(step.text) ? step.text : undefined;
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
    const { program, file, manners: { isOneScript } } = this.options;
    const check = this.#nextCheck?.command === command
      ? this.#nextCheck.isUnfinished
      : isUnfinished(program, command);
    this.#checkAhead();
    const answer: Answer = await check
      ? { output: "", fault: UNFINISHED }
      : await this.#shell!.run(command, signal, next);
    if (answer.exits && answer.status === SKIP_STATUS) {
      const text = `the shell exits with ${SKIP_STATUS} at ${file}:${line}`;
      this.#obstacle = { kind: "broken", text, isSkipped: true };
    }
    if (answer.fault !== undefined) this.#firstFault ??= line;
    if (!this.#shell!.isAlive) this.#lostAt = line;
    return isOneScript ? this.#asInOneScript(answer, command, line) : answer;
  }

  /** The answer as cram would have seen it, which runs a whole file as one script. */
  #asInOneScript(answer: Answer, command: string, line: number): Answer {
    // Only our own `eval` is taken out of dash's errors.
    const ours = new RegExp(`^(${RegExp.escape(this.name)}: \\d+: )eval: `, "gm");
    const output = /\beval\b/.test(command) ? answer.output : answer.output.replace(ours, "$1");
    if (!answer.exits) return { ...answer, output };
    // A script that ends early loses its status, and the last character of its output.
    if (line === this.steps.at(-1)!.line) {
      return { output: output.slice(0, -1), status: 0, exits: true };
    }
    const text = `it was not run, since the shell ended on line ${line}`;
    this.#obstacle ??= { kind: "broken", text };
    return { ...answer, output };
  }

  /** Starts the next command's syntax check, so that it runs beside the present command. */
  #checkAhead(): void {
    const step = this.steps[this.#next];
    if (step?.kind !== "command" || step.line > this.options.lastLine) return;
    const { text: command } = step;
    this.#nextCheck = { command, isUnfinished: isUnfinished(this.options.program, command) };
  }

  /** Starts the shell, or a new one in the same folder if a command has left none. */
  async #reviveShell(signal: AbortSignal): Promise<void> {
    if (this.#shell?.isAlive) return;
    const { folders, manners, program, file, documentFolder } = this.options;
    const { folder, temporaryFolder, env } = this.#scratch ??= folders.make(file);
    const own = { TESTDIR: documentFolder, TESTFILE: baseName(file) };
    this.#shell = await TranscriptShell.start({
      supervisor: folders.supervisor,
      program,
      cwd: folder,
      env: {
        ...manners.environment,
        ...env,
        ...own,
        ...manners.isOneScript && { TESTSHELL: program },
      },
      temporaryFolder,
      isOneScript: manners.isOneScript,
    });
    for (const step of this.steps.filter(({ kind }) => kind === "start")) {
      const answer = await this.#runUnreported(step, signal);
      if (answer.status === 0 && answer.fault === undefined) continue;
      const text = `the start on line ${step.line} failed`;
      this.#obstacle ??= { ...outcomeOf(answer), kind: "broken", text };
      return;
    }
  }

  #runUnreported(step: TranscriptStep, signal: AbortSignal): Promise<Answer> {
    const own = step.kind === "command" ? step.test.timeoutSeconds : undefined;
    const timeUp = AbortSignal.timeout(Math.ceil((own ?? this.timeoutSeconds) * 1000));
    return this.#runCommand(step.text, step.line, AbortSignal.any([signal, timeUp]));
  }

  #write(name: string, text: string): void {
    const path = `${this.#scratch!.folder}/${name}`;
    Deno.mkdirSync(path.replace(/[^/]*$/, ""), { recursive: true });
    Deno.writeTextFileSync(path, text, text.startsWith("#!") ? { mode: 0o755 } : {});
  }
}

function outcomeOf({ output, status, fault, exits, isUnparsed }: Answer): Outcome {
  const process = { status, stdout: output, stderr: "" };
  if (fault !== undefined) return { kind: "broken", text: fault, process };
  return {
    kind: "output",
    text: output,
    process,
    flaw: exits ? "the command ends the shell" : isUnparsed ? UNPARSED : notStarted(status!),
  };
}
