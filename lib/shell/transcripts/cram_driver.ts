import type { RunContext } from "../../literate/model/executor.ts";
import type { Answer, Broken, NotRun } from "../../literate/model/outcome.ts";
import type { Scratch } from "../processes/scratch_folders.ts";
import type { Gone } from "./conversation.ts";
import type { Input } from "./driver.ts";
import { ShellDriver } from "./shell_driver.ts";

/** Gives the answers that cram would get. It pipes a whole file to one shell, with an `echo` before each command. */
export class CramDriver extends ShellDriver {
  protected override readonly stdinIsPipe = true;
  #endedAt: number | undefined;

  override async start(signal: AbortSignal): Promise<Broken | undefined> {
    if (this.#endedAt === undefined) return await super.start(signal);
    return { kind: "broken", fault: { kind: "shell-has-ended", line: this.#endedAt } };
  }

  override async ask(input: Input, context: RunContext): Promise<Answer | Broken | NotRun> {
    this.state.status = 0;
    const outcome = await super.ask(input, context);
    if (!this.isAlive) this.#endedAt = input.line;
    // Dash names our `eval` in its errors. That stays only for a test that expects an `eval` of its own.
    const expectsEval = input.kind === "test" && input.test.expectation.text.includes("eval");
    if (outcome.kind !== "output" || expectsEval) return outcome;
    const ours = new RegExp(`^(${RegExp.escape(this.options.program)}: \\d+: )eval: `, "gm");
    const text = outcome.text.replace(ours, "$1");
    return { ...outcome, text, process: { ...outcome.process!, stdout: text } };
  }

  protected override async makeScratch(): Promise<Scratch> {
    const { folders, file, program } = this.options;
    const scratch = await folders.sideBySide(file);
    const TESTSHELL = await folders.supervisor.pathOf(program);
    return { ...scratch, env: { ...scratch.env, TESTSHELL } };
  }

  /** The last command may exit. That loses its status, and the last character of its output. */
  protected override ended(input: Input, reply: Gone): Answer | Broken {
    const isLast = input === this.options.steps.at(-1);
    if (reply.kind === "killed" || !isLast) return super.ended(input, reply);
    const text = reply.output.slice(0, -1);
    const process = { status: 0, stdout: text, stderr: "" };
    return { kind: "output", text, process, updateBlocker: { kind: "ends-shell" } };
  }
}
