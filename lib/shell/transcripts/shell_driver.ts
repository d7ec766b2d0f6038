import type { RunContext } from "../../literate/model/executor.ts";
import type { Fault } from "../../literate/model/fault.ts";
import type { Answer, Broken, NotRun } from "../../literate/model/outcome.ts";
import type { TranscriptStep } from "../../literate/model/test.ts";
import { adviceOnMisplacedFile, adviceOnRepl } from "../../literate/reporters/reasons.ts";
import { blockerOfStatus } from "../processes/exit_status.ts";
import { baseName, type Scratch, type ScratchFolders } from "../processes/scratch_folders.ts";
import { shellWord } from "../processes/shell_word.ts";
import { Conversation, type Gone, processOutputOf, type Reply } from "./conversation.ts";
import type { Driver, Input } from "./driver.ts";
import { misplacedFile } from "./misplaced_file.ts";
import { KIND_ENVIRONMENT, KIND_LINE, KIND_SCRIPT, kindIn, type ShellKind } from "./shell_kind.ts";
import { shellScript } from "./shell_loop.ts";
import { parseReport, type Report, stepFor } from "./shell_step.ts";
import { promptStoppedAt } from "./stopped_at_prompt.ts";
import { UnfinishedCommands } from "./unfinished.ts";

/** A shell that exits with this asks for its tests to be skipped. */
const SKIP_STATUS = 80;

const CUT_SHORT = "the shell's EXIT trap did not finish in time, and was cut short";

export interface ShellDriverOptions {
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
  readonly noun = "shell";
  protected readonly stdinIsPipe: boolean = false;
  /** The shell state to restore before the next command. */
  protected state!: Report;
  readonly #secret = crypto.randomUUID();
  readonly #beforeReport = new RegExp(this.#secret);
  #scratch: Scratch | undefined;
  #shell: Conversation | undefined;
  #unfinished: UnfinishedCommands | undefined;
  #commandCount = 0;

  constructor(readonly options: ShellDriverOptions) {}

  get isAlive(): boolean {
    return this.#shell?.isAlive ?? false;
  }

  async start(signal: AbortSignal): Promise<Broken | undefined> {
    const { program, folders, file, documentFolder, steps, kinds } = this.options;
    const scratch = this.#scratch ??= await this.makeScratch();
    // A command may have removed it.
    if (this.#shell) Deno.mkdirSync(scratch.folder, { recursive: true });
    const own = { TESTDIR: documentFolder, TESTFILE: baseName(file) };
    const env = { ...this.options.environment, ...scratch.env, ...own };

    if (!kinds.has(program)) {
      const probe = this.#spawn(KIND_SCRIPT, { ...env, ...KIND_ENVIRONMENT });
      const reply = await probe.readUntil(KIND_LINE, signal);
      await probe.end();
      if (reply.kind !== "complete") return await this.#failedStart(probe, reply);
      kinds.set(program, kindIn(reply.ending));
    }

    const tmpdir = shellWord(scratch.temporaryFolder);
    const script = `case \${TMPDIR-} in "") export TMPDIR=${tmpdir} ;; esac; ` +
      shellScript(kinds.get(program)!, this.#secret, this.stdinIsPipe);
    this.#shell = this.#spawn(script, env);
    this.#unfinished ??= new UnfinishedCommands(folders.supervisor, program, steps);
    const reply = await this.#readToReport(signal);
    if (reply.kind !== "complete") return await this.#failedStart(this.#shell, reply);
    this.state = { ...parseReport(reply.ending), status: 0 };
    return undefined;
  }

  async ask(input: Input, { signal }: RunContext): Promise<Answer | Broken | NotRun> {
    if (await this.#unfinished!.has(input, signal)) {
      const process = { stdout: "", stderr: "" };
      return { kind: "broken", fault: { kind: "unfinished-command" }, process };
    }
    const number = ++this.#commandCount;
    const step = stepFor(number, input.text, this.state);
    if (!signal.aborted) this.#shell!.shell.send(step.line);
    const reply = await this.#readToReport(signal);
    const output = step.withoutOurs(reply.output);

    if (reply.kind === "exited" && reply.status === SKIP_STATUS) {
      const place = { file: this.options.file, line: input.line };
      return { kind: "not-run", reason: { kind: "requested", status: SKIP_STATUS, ...place } };
    }
    if (reply.kind !== "complete") return this.ended(input, { ...reply, output });

    const report = parseReport(reply.ending);
    // A command that could not be parsed has not restored the shell's options, so the next one must.
    this.state = report.isUnread ? { ...this.state, status: report.status } : report;
    const outcome = outcomeOf(input, number, report, output);
    const surroundings = { ...this.options, scratchFolder: this.#scratch!.folder };
    const name = outcome.kind !== "broken" &&
      misplacedFile(input, { ...report, output }, surroundings);
    if (!name) return outcome;
    return {
      ...outcome,
      updateBlocker: { kind: "misplaced-file", name },
      hints: [adviceOnMisplacedFile(name)],
    };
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
  protected ended(_: Input, reply: Gone): Answer | Broken {
    const process = processOutputOf(reply);
    if (reply.kind === "killed") return { kind: "broken", fault: reply.fault, process };
    const isBySetE = this.state.options.includes("e") && reply.status !== 0;
    return { kind: "broken", fault: { kind: "ends-shell", isBySetE }, process };
  }

  #spawn(script: string, env: Record<string, string>): Conversation {
    const { program, folders: { supervisor } } = this.options;
    const options = { cwd: this.#scratch!.folder, env, stderr: "piped" } as const;
    return new Conversation(supervisor, supervisor.spawn(program, script, options));
  }

  async #failedStart({ shell }: Conversation, reply: Gone): Promise<Broken> {
    const hasExited = reply.kind === "exited";
    return {
      kind: "broken",
      fault: { kind: "shell-did-not-start", shell: this.options.program, hasExited },
      process: processOutputOf(reply, reply.output + await shell.stderr()),
    };
  }

  /** What comes before the next report. If the shell lives to give that, it is the `ending`. */
  async #readToReport(signal: AbortSignal): Promise<Reply> {
    const before = await this.#shell!.readUntil(this.#beforeReport, signal);
    if (before.kind !== "complete") return before;
    const report = await this.#shell!.readUntil(/\n/, signal);
    if (report.kind !== "complete") return { ...report, output: before.output };
    return { kind: "complete", output: before.output, ending: report.output };
  }
}

function outcomeOf(input: Input, number: number, report: Report, text: string): Answer | Broken {
  const process = { status: report.status, stdout: text, stderr: "" };
  const fault = faultOf(input.text, number, report);
  if (fault) return { kind: "broken", fault, process };

  const answer: Answer = { kind: "output", text, process };
  if (report.isUnread) return { ...answer, updateBlocker: { kind: "syntax-error" } };
  const prompt = input.kind === "test" && promptStoppedAt(text, input.test.expectation.text);
  if (!prompt) return { ...answer, updateBlocker: blockerOfStatus(report.status) };
  const updateBlocker = { kind: "stopped-at-prompt", prompt } as const;
  return { ...answer, updateBlocker, hints: [adviceOnRepl(prompt)] };
}

/** A report counts only if it proves that this very command ran, or that an error stopped it. */
function faultOf(command: string, number: number, { end, status }: Report): Fault | undefined {
  if (end === String(number) || (end === "left" && status !== 0)) return undefined;
  if (end !== "jumped") return { kind: "passed-over" };
  // If the jump is all of the command, then nothing was passed over.
  return ["break", "continue"].includes(command.trim()) ? undefined : { kind: "jumped" };
}
