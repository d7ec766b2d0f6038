import type { ShellOptions } from "../literate/dialects.ts";
import type { Declaration } from "../literate/model/document.ts";
import type { Executor } from "../literate/model/executor.ts";
import type { CramCommand, ShellCommand, Test } from "../literate/model/test.ts";
import { type Availability, PlanError } from "../literate/planning/implementation.ts";
import { timeLimit } from "../literate/running/watchdog.ts";
import { FOLDER_VARIABLE, variablesIn } from "../literate/variables.ts";
import { CommandExecutor } from "./commands/command_executor.ts";
import { Launcher } from "./commands/launcher.ts";
import { substitute, whyUnsafe } from "./commands/substitute.ts";
import { ScratchFolders } from "./processes/scratch_folders.ts";
import { Supervisor } from "./processes/supervisor.ts";
import { CramDriver } from "./transcripts/cram_driver.ts";
import { ReplDriver } from "./transcripts/repl/repl_driver.ts";
import { ShellDriver } from "./transcripts/shell_driver.ts";
import type { ShellKind } from "./transcripts/shell_kind.ts";
import { TranscriptExecutor } from "./transcripts/transcript_executor.ts";

export interface HostOptions extends ShellOptions {
  timeoutSeconds: number;
  keepsScratchFolders: boolean;
  /** The absolute path of a document's folder. */
  folderOf(file: string): string;
  warn(message: string): void;
  /** Ends the run. */
  signal: AbortSignal;
}

/** Builds the executors that start processes, for one run. Closing it ends all that they started. */
export class ShellHost {
  readonly supervisor = new Supervisor();
  readonly folders: ScratchFolders;
  readonly #launcher = new Launcher(this.supervisor);
  readonly #shellKinds = new Map<string, ShellKind>();
  /** Whether each condition that has been run held, by its script. */
  readonly #conditions = new Map<string, boolean>();

  constructor(readonly options: HostOptions) {
    this.folders = new ScratchFolders(this.supervisor, options.keepsScratchFolders);
  }

  /** Readies a declared command for examples, or a declared REPL for the test's transcript. */
  async openDeclared(declaration: Declaration, name: string, test: Test): Promise<Availability> {
    refuseOnWindows();
    const { file, line, repl } = declaration;
    if (!await this.#conditionHolds(declaration)) return { kind: "left-out", file, line };
    if (!repl || test.kind === "example") {
      return { kind: "ready", executor: this.#commandExecutor(declaration) };
    }
    const command = this.#withFolder(declaration.command, declaration);
    const executor = new TranscriptExecutor(new ReplDriver(command, repl, this.supervisor), {
      steps: test.transcript.steps,
      implementation: name,
      timeoutSeconds: this.options.timeoutSeconds,
    });
    return { kind: "ready", executor };
  }

  /** Readies a shell for the test's transcript. */
  openShell(program: string, { kind, file, transcript }: ShellCommand | CramCommand): Availability {
    refuseOnWindows();
    const { environment, timeoutSeconds, folderOf } = this.options;
    const { steps } = transcript;
    const Driver = kind === "cram-command" ? CramDriver : ShellDriver;
    const driver = new Driver({
      program,
      environment,
      folders: this.folders,
      file,
      documentFolder: folderOf(file),
      steps,
      kinds: this.#shellKinds,
    });
    const options = { steps, implementation: program, timeoutSeconds };
    return { kind: "ready", executor: new TranscriptExecutor(driver, options) };
  }

  close(): Promise<void> {
    return this.supervisor.close();
  }

  #commandExecutor({ command, file, line }: Declaration): Executor {
    const why = whyUnsafe(command);
    if (why) throw new PlanError(`${file}:${line}: ${why}; use its -file form, or stdin`);
    const documentFolder = command.includes(FOLDER_VARIABLE) ? this.options.folderOf(file) : "";
    return new CommandExecutor(command, {
      ...this.options,
      launcher: this.#launcher,
      documentFolder,
    });
  }

  async #conditionHolds(declaration: Declaration): Promise<boolean> {
    const { condition, file, line } = declaration;
    if (condition === undefined) return true;
    const script = this.#withFolder(condition, declaration);
    const known = this.#conditions.get(script);
    if (known !== undefined) return known;

    const { timeoutSeconds, signal, warn } = this.options;
    const timeUp = timeLimit(timeoutSeconds, signal);
    const { status } = await this.#launcher.run(script, "", timeUp);
    if (timeUp.aborted && !signal.aborted) {
      warn(`the condition at ${file}:${line} timed out, and counts as failed`);
    }
    const holds = status === 0 && !timeUp.aborted;
    this.#conditions.set(script, holds);
    return holds;
  }

  /** For a command that serves many tests, and so can have no variable but the folder. */
  #withFolder(command: string, { file, line }: Declaration): string {
    if (!command.includes(FOLDER_VARIABLE)) return command;
    const [other] = variablesIn(command).find(([name]) => name !== FOLDER_VARIABLE) ?? [];
    if (other) {
      throw new PlanError(`${file}:${line}: ${other} belongs to a test, and has no value here`);
    }
    return substitute(command, new Map([[FOLDER_VARIABLE, this.options.folderOf(file)]]));
  }
}

function refuseOnWindows(): void {
  if (Deno.build.os !== "windows") return;
  throw new PlanError("shell commands need Linux, macOS or WSL; on Windows, drop --allow-shell");
}
