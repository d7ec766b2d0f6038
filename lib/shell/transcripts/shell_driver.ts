import type { Outcome, TranscriptStep } from "../../literate/model.ts";
import { flawOf } from "../commands/command_executor.ts";
import { baseName, type Scratch, type ScratchFolders } from "../processes/scratch_folders.ts";
import { shellWord } from "../processes/shell_word.ts";
import { Conversation, type Heard } from "./conversation.ts";
import type { Driver, Input } from "./driver.ts";
import { KIND_ENVIRONMENT, KIND_LINE, KIND_SCRIPT, kindIn, type ShellKind } from "./shell_kind.ts";
import { shellScript } from "./shell_loop.ts";
import { parseReport, type Report, stepFor } from "./shell_step.ts";
import { UnfinishedCommands } from "./unfinished.ts";

/** A shell that exits with this asks for its tests to be skipped. */
const SKIP_STATUS = 80;

const UNFINISHED = "the command is unfinished, so it was not run: a quote, here-document, loop " +
  "or pipe is still open; start each further line of it with `> `";
const UNPARSED =
  "the shell cannot parse the command; if it is for bash, give --shell bash or add " +
  '`-> Transcripts use shell "bash"`';
const JUMPED = "a `break` or `continue` outside any loop cut the command short";
const CUT_SHORT = "the shell's EXIT trap did not finish in time, and was cut short";

export interface ShellOptions {
  program: string;
  environment: Readonly<Record<string, string>>;
  folders: ScratchFolders;
  file: string;
  documentFolder: string;
  steps: readonly TranscriptStep[];
  /** The kinds of the programs that the run has asked so far. */
  kinds: Map<string, ShellKind>;
}

/** Runs a document's commands in one scratch folder, one at a time, in a shell with nothing of ours set. */
export class ShellDriver implements Driver {
  readonly name: string;
  readonly noun = "shell";
  protected readonly stdinIsPipe: boolean = false;
  /** What the next command is to find. */
  protected last!: Report;
  readonly #secret = crypto.randomUUID();
  readonly #beforeReport = new RegExp(this.#secret);
  #scratch: Scratch | undefined;
  #shell: Conversation | undefined;
  #unfinished: UnfinishedCommands | undefined;
  #asked = 0;

  constructor(readonly options: ShellOptions) {
    this.name = options.program;
  }

  get isAlive(): boolean {
    return this.#shell?.isAlive ?? false;
  }

  async start(signal: AbortSignal): Promise<Outcome | undefined> {
    const { program, folders: { supervisor }, file, documentFolder, steps, kinds } = this.options;
    const scratch = this.#scratch ??= await this.makeScratch();
    // A command may have removed it.
    if (this.#shell) Deno.mkdirSync(scratch.folder, { recursive: true });
    const own = { TESTDIR: documentFolder, TESTFILE: baseName(file) };
    const env = { ...this.options.environment, ...scratch.env, ...own };

    if (!kinds.has(program)) {
      const probe = this.#spawn(KIND_SCRIPT, { ...env, ...KIND_ENVIRONMENT });
      const heard = await probe.hear(KIND_LINE, signal);
      await probe.end();
      if (heard.ending === undefined) return await this.#failedStart(probe, heard);
      kinds.set(program, kindIn(heard.ending));
    }

    const tmpdir = shellWord(scratch.temporaryFolder);
    const script = `case \${TMPDIR-} in "") export TMPDIR=${tmpdir} ;; esac; ` +
      shellScript(kinds.get(program)!, this.#secret, this.stdinIsPipe);
    this.#shell = this.#spawn(script, env);
    this.#unfinished ??= new UnfinishedCommands(supervisor, program, steps);
    const heard = await this.#hear(signal);
    if (!heard.report) return await this.#failedStart(this.#shell, heard);
    this.last = { ...heard.report, status: 0 };
    return undefined;
  }

  async ask(input: Input, signal: AbortSignal): Promise<Outcome> {
    if (await this.#unfinished!.has(input, signal)) {
      return { kind: "broken", text: UNFINISHED, process: { stdout: "", stderr: "" } };
    }
    const number = ++this.#asked;
    const step = stepFor(number, input.text, this.last);
    if (!signal.aborted) this.#shell!.shell.send(step.line);
    const { report, cutShort, exitStatus, output } = await this.#hear(signal);
    const stdout = step.withoutOurs(output);
    const process = { status: report?.status ?? exitStatus, stdout, stderr: "" };
    if (!report) {
      if (exitStatus !== SKIP_STATUS) return this.ended(input, process, cutShort);
      const text = `the shell exits with ${SKIP_STATUS} at ${this.options.file}:${input.line}`;
      return { kind: "broken", text, isSkipped: true };
    }
    // If the preface was not read, what it would have put back is still owed.
    this.last = report.isUnread ? { ...this.last, status: report.status } : report;
    const fault = faultOf(input.text, number, report);
    if (fault) return { kind: "broken", text: fault, process };
    const hint = input.kind === "command" ? adviceOnRepl(stdout, input.test.expected) : undefined;
    const flaw = report.isUnread ? UNPARSED : hint ?? flawOf(report.status);
    return { kind: "output", text: stdout, process, flaw, hint };
  }

  write(name: string, text: string): void {
    const path = `${this.#scratch!.folder}/${name}`;
    Deno.mkdirSync(path.replace(/[^/]*$/, ""), { recursive: true });
    Deno.writeTextFileSync(path, text, text.startsWith("#!") ? { mode: 0o755 } : {});
  }

  async close(signal: AbortSignal): Promise<string | undefined> {
    const [hasLeft] = await Promise.all([this.#shell?.close(signal), this.#unfinished?.close()]);
    return hasLeft === false ? CUT_SHORT : undefined;
  }

  protected makeScratch(): Promise<Scratch> {
    return this.options.folders.apart(this.options.file);
  }

  /** The outcome of a command that the shell did not survive. */
  protected ended(_: Input, process: Outcome["process"], cutShort?: string): Outcome {
    const exit = this.last.options.includes("e") && process?.status !== 0
      ? "the command ends the shell under `set -e`; `set +e` before it lets it fail"
      : "the command ends the shell; to test that, put it in ( )";
    return { kind: "broken", text: cutShort ?? exit, process };
  }

  #spawn(script: string, env: Record<string, string>): Conversation {
    const { program, folders: { supervisor } } = this.options;
    const options = { cwd: this.#scratch!.folder, env, stderr: "piped" } as const;
    return new Conversation(supervisor, supervisor.spawn(program, script, options));
  }

  async #failedStart({ shell }: Conversation, heard: Heard): Promise<Outcome> {
    const what = heard.cutShort === undefined ? "ended at once" : "did not start in time";
    const stdout = heard.output + await shell.stderr();
    const process = { status: heard.exitStatus, stdout, stderr: "" };
    return { kind: "broken", text: `the shell \`${this.name}\` ${what}`, process };
  }

  /** What comes before the next report, and the report if the shell lives to give it. */
  async #hear(signal: AbortSignal): Promise<Heard & { report?: Report }> {
    const heard = await this.#shell!.hear(this.#beforeReport, signal);
    if (heard.ending === undefined) return heard;
    const rest = await this.#shell!.hear(/\n/, signal);
    const report = rest.ending === undefined ? undefined : parseReport(rest.output);
    return { ...rest, output: heard.output, report };
  }
}

/** A report counts only if it proves that this very command ran, or that an error stopped it. */
function faultOf(command: string, number: number, { end, status }: Report): string | undefined {
  if (end === String(number) || (end === "left" && status !== 0)) return undefined;
  if (end !== "jumped") return "the shell did not run the command";
  // If the jump is all of the command, then nothing was passed over.
  return ["break", "continue"].includes(command.trim()) ? undefined : JUMPED;
}

/** For a command that stopped at its first prompt, where the transcript goes on to type at that. */
function adviceOnRepl(output: string, expected: string): string | undefined {
  const prompt = /(?<![^\n]).{0,30}(?:[>:?#$%*-] (?=\n?$)|>$)/.exec(output.slice(-100))?.[0];
  if (!prompt || output.indexOf(prompt) < output.lastIndexOf(prompt)) return undefined;
  if (
    !expected.split("\n").some((line) => line.startsWith(prompt) && line.trim() !== prompt.trim())
  ) return undefined;
  return "a shell transcript cannot type at a prompt; give those lines a fence of their own, and add " +
    `\`-> Functionality "NAME" is implemented by REPL "COMMAND" with prompt "${prompt}"\``;
}
