import type { Outcome } from "../../literate/model.ts";
import type { Scratch } from "../processes/scratch_folders.ts";
import type { Input } from "./driver.ts";
import { ShellDriver } from "./shell_driver.ts";

/** Gives the answers that cram would get. It pipes a whole file to one shell, with an `echo` before each command. */
export class CramDriver extends ShellDriver {
  readonly skipsAllOrNone = true;
  protected override readonly stdinIsPipe = true;
  #endedAt: number | undefined;

  override async start(signal: AbortSignal): Promise<Outcome | undefined> {
    if (this.#endedAt === undefined) return await super.start(signal);
    return {
      kind: "broken",
      text: `it was not run, since the shell ended on line ${this.#endedAt}`,
    };
  }

  override async ask(input: Input, signal: AbortSignal): Promise<Outcome> {
    this.last.status = 0;
    const outcome = await super.ask(input, signal);
    if (!this.isAlive) this.#endedAt = input.line;
    // Dash names our `eval` in its errors. That stays only for a test that expects an `eval` of its own.
    const expectsEval = input.kind === "command" && input.test.expected.includes("eval");
    if (outcome.kind === "broken" || expectsEval) return outcome;
    const ours = new RegExp(`^(${RegExp.escape(this.name)}: \\d+: )eval: `, "gm");
    const text = outcome.text.replace(ours, "$1");
    return { ...outcome, text, process: { ...outcome.process!, stdout: text } };
  }

  protected override async makeScratch(): Promise<Scratch> {
    const { folders, file } = this.options;
    const { supervisor } = folders;
    const scratch = await folders.sideBySide(file);
    return { ...scratch, env: { ...scratch.env, TESTSHELL: await supervisor.pathOf(this.name) } };
  }

  /** The last command may exit. That loses its status, and the last character of its output. */
  protected override ended(input: Input, process: Outcome["process"], cutShort?: string): Outcome {
    if (cutShort !== undefined || input !== this.options.steps.at(-1)) {
      return super.ended(input, process, cutShort);
    }
    const text = process!.stdout.slice(0, -1);
    const flaw = "the command ends the shell";
    return { kind: "output", text, process: { status: 0, stdout: text, stderr: "" }, flaw };
  }
}
