import { STRAY_BYTES, textOfBytes } from "../../core/bytes.ts";
import { LIMITS } from "../../core/limits.ts";
import type { ShellOptions } from "../../literate/dialects.ts";
import { normalised } from "../../literate/matching/normalised.ts";
import type { Executor, RunContext } from "../../literate/model/executor.ts";
import type { Fault } from "../../literate/model/fault.ts";
import type { Answer, Broken, ProcessOutput } from "../../literate/model/outcome.ts";
import { type Example, programOf } from "../../literate/model/test.ts";
import { LOST_INPUT } from "../../literate/reporters/reasons.ts";
import { type Variable, variablesIn } from "../../literate/variables.ts";
import { blockerOfStatus } from "../processes/exit_status.ts";
import { brokenBy } from "../processes/system_error.ts";
import type { Launcher } from "./launcher.ts";
import { substitute } from "./substitute.ts";

export interface CommandOptions
  extends Pick<ShellOptions, "dropsStrayBytes" | "warnsOfCrashes" | "warnsOfLostInput"> {
  launcher: Launcher;
  documentFolder: string;
  timeoutSeconds: number;
}

/** Runs a shell command once for each example. */
export class CommandExecutor implements Executor<Example> {
  readonly timeoutSeconds: number;
  readonly #variables: [name: string, Variable][];

  constructor(readonly command: string, readonly options: CommandOptions) {
    this.timeoutSeconds = options.timeoutSeconds;
    this.#variables = variablesIn(command);
  }

  warningFor(test: Example): string | undefined {
    return this.#losesInputOf(test) ? LOST_INPUT : undefined;
  }

  async run(test: Example, { signal }: RunContext): Promise<Answer | Broken> {
    let folder: string | undefined;
    try {
      if (this.#variables.some(([, { as }]) => as === "file")) {
        const dir = await this.options.launcher.supervisor.temporaryRoot();
        folder = Deno.makeTempDirSync({ dir, prefix: "wanda-" });
      }
      const outcome = await this.#runIn(folder, test, signal);
      if (outcome.kind === "broken" || !this.#losesInputOf(test)) return outcome;
      const updateBlocker = outcome.updateBlocker ?? { kind: "lost-input" };
      return { ...outcome, updateBlocker, hints: [LOST_INPUT] };
    } catch (error) {
      return brokenBy(error);
    } finally {
      if (folder) await Deno.remove(folder, { recursive: true }).catch(() => {});
    }
  }

  /** `folder` is for the files that the command names, if it names any. */
  async #runIn(
    folder: string | undefined,
    test: Example,
    signal: AbortSignal,
  ): Promise<Answer | Broken> {
    const { script, stdin } = this.#prepare(folder, test);
    const finished = await this.options.launcher.run(script, stdin, signal);
    const { status } = finished;
    const [stdout, stderr] = [this.#decode(finished.stdout), this.#decode(finished.stderr)];
    const process = { status, stdout, stderr, folder };
    const broken = (fault: Fault): Broken => ({ kind: "broken", fault, process });

    const outputFile = this.#names("output") ? readOutputFile(pathIn(folder, "output")) : undefined;
    if (finished.flooded || outputFile === "too large") return broken({ kind: "flooded" });
    if (signal.aborted) {
      return broken({ kind: status === undefined ? "aborted" : "output-held-by-job" });
    }
    if (status === undefined) return broken({ kind: "launcher-killed" });

    const output = outputFile ? this.#decode(outputFile) : stdout;
    if (status === 0) return { kind: "output", text: output, otherText: stderr, process };
    return this.#error(status, output, process);
  }

  /** Writes the files that the command names. Stdin gets what no variable has taken. */
  #prepare(folder: string | undefined, test: Example): { script: string; stdin: string } {
    const { documentFolder: document } = this.options;
    const texts = { body: programOf(test), input: test.input ?? "", output: "", document };
    const values = new Map<string, string>();
    for (const [name, { of, as }] of this.#variables) {
      if (as === "file") Deno.writeTextFileSync(pathIn(folder, of), texts[of]);
      values.set(name, as === "file" ? pathIn(folder, of) : texts[of]);
    }
    const forStdin = (["body", "input"] as const).find((part) => !this.#names(part));
    return { script: substitute(this.command, values), stdin: forStdin ? texts[forStdin] : "" };
  }

  #error(status: number, output: string, process: ProcessOutput): Answer {
    const text = [process.stderr, output, process.stdout].find(normalised);
    const answer: Answer = { kind: "error", text: text ?? "", otherText: output, process };
    answer.updateBlocker = blockerOfStatus(status);
    if (text === undefined) answer.updateBlocker ??= { kind: "silent-error" };
    if (answer.updateBlocker?.kind === "crashed" && this.options.warnsOfCrashes) {
      answer.warningIfPassed =
        `this passes, but the command crashed, with ${answer.updateBlocker.cause}`;
    }
    return answer;
  }

  #losesInputOf({ input }: Example): boolean {
    const hasWayIn = this.#names("body") || this.#names("input");
    return this.options.warnsOfLostInput && Boolean(input) && !hasWayIn;
  }

  #names(part: Variable["of"]): boolean {
    return this.#variables.some(([, { of }]) => of === part);
  }

  #decode(bytes: Uint8Array): string {
    const text = textOfBytes(bytes);
    return this.options.dropsStrayBytes ? text.replace(STRAY_BYTES, "") : text;
  }
}

function pathIn(folder: string | undefined, part: Variable["of"]): string {
  return part === "output" ? `${folder}/output` : `${folder}/test-${part}`;
}

/** The command may have removed the file, or left something endless in its place. */
function readOutputFile(path: string): Uint8Array | "too large" {
  try {
    const { isFile, size } = Deno.statSync(path);
    return isFile && size <= LIMITS.testOutput ? Deno.readFileSync(path) : "too large";
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return new Uint8Array();
    throw error;
  }
}
