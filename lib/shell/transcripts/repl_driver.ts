import { bytesOfText } from "../../core/bytes.ts";
import { LIMITS } from "../../core/limits.ts";
import type { Outcome, Repl } from "../../literate/model.ts";
import { timeLimit } from "../../literate/running/watchdog.ts";
import { FLOODED, within } from "../processes/background_shell.ts";
import type { Supervisor } from "../processes/supervisor.ts";
import { Conversation, type Heard } from "./conversation.ts";
import type { Driver, Input } from "./driver.ts";

/** A prompt in the middle of a line may be part of an answer, so it counts only after this much silence. */
const SILENCE_MILLISECONDS = 100;
const SECONDS_TO_LEAVE = 5;

const NEEDS_PROMPT =
  "a REPL must print and flush its prompt even when stdin is a pipe, which often takes `-i`";
const UNFINISHED = "the input is unfinished: even after an empty line, the REPL asks for more";
const MAY_ECHO =
  "the output starts with the input; if the REPL repeats each line, write `by echoing REPL`";

/** Types at a REPL through pipes. An answer is all that comes until the output ends in a prompt. */
export class ReplDriver implements Driver {
  readonly noun = "REPL";
  readonly #prompts: RegExp;
  #process: Conversation | undefined;

  constructor(
    readonly name: string,
    readonly command: string,
    readonly repl: Repl,
    readonly supervisor: Supervisor,
  ) {
    const [prompt, more] = [repl.prompt, repl.continuation].map((text) =>
      text ? RegExp.escape(bytesOfText(text)) : "(?!)"
    );
    // Only at the start of a line is `... ` a prompt, and not the end of "Loading... ".
    this.#prompts = new RegExp(`(?:(?<![^\\n])${more}|${prompt})$`);
  }

  get isAlive(): boolean {
    return this.#process?.isAlive ?? false;
  }

  async start(signal: AbortSignal): Promise<Outcome | undefined> {
    // Readline scrolls its repeat of a line that is wider than the screen.
    const env = this.repl.echoes ? { COLUMNS: "9999" } : undefined;
    const shell = this.supervisor.spawn("sh", `exec 2>&1; ${this.command}`, { env });
    this.#process = new Conversation(this.supervisor, shell);
    const heard = await this.#hear("", signal);
    if (heard.ending !== undefined) return undefined;
    const what = heard.cutShort === undefined ? "ended before its first" : "never showed its";
    return {
      ...broken(`the REPL ${what} prompt, \`${this.repl.prompt}\``, heard),
      hint: NEEDS_PROMPT,
    };
  }

  async ask({ text }: Input, signal: AbortSignal): Promise<Outcome> {
    const lines = text.split("\n");
    let output = "";
    for (let i = 0;; i++) {
      const line = lines[i] ?? "";
      this.#process!.shell.send(line);
      const heard = await this.#hear(line, signal);
      const [repeat = ""] =
        this.repl.echoes && new RegExp(`^${RegExp.escape(line)}\\r?\\n`).exec(heard.output) || [];
      heard.output = output += heard.output.slice(repeat.length);
      const isLast = i >= lines.length - 1;
      if (
        heard.ending === undefined &&
        !(isLast && heard.exitStatus === 0 && heard.cutShort === undefined)
      ) {
        return broken(heard.cutShort ?? "the input ends the REPL", heard);
      }
      const wantsMore = heard.ending !== undefined && heard.ending !== this.repl.prompt;
      if (isLast && !wantsMore) break;
      if (i === lines.length) {
        await this.#process!.end();
        return broken(UNFINISHED, heard);
      }
    }
    const mayEcho = !this.repl.echoes && output.replace("\r\n", "\n").startsWith(`${lines[0]}\n`);
    return { kind: "output", text: output, hint: mayEcho ? MAY_ECHO : undefined };
  }

  async close(signal: AbortSignal): Promise<string | undefined> {
    const hasLeft = await this.#process?.close(timeLimit(SECONDS_TO_LEAVE, signal));
    return hasLeft === false
      ? "the REPL did not leave at the end of its input, and was killed"
      : undefined;
  }

  async #hear(sent: string, signal: AbortSignal): Promise<Heard> {
    const process = this.#process!;
    for (let before = "";;) {
      const heard = await process.hear(this.#prompts, signal);
      const output = before + heard.output;
      if (heard.ending === undefined) return { ...heard, output };
      before = output + heard.ending;
      if (before.length > LIMITS.testOutput) {
        await process.end();
        return { output, ending: undefined, cutShort: FLOODED };
      }
      if (this.repl.echoes && sent.startsWith(before)) continue;
      const startsLine = output === "" || heard.output.endsWith("\n");
      if (startsLine || !await within(SILENCE_MILLISECONDS, process.shell.hasMore())) {
        return { ...heard, output };
      }
    }
  }
}

function broken(text: string, { output, exitStatus }: Heard): Outcome {
  return { kind: "broken", text, process: { status: exitStatus, stdout: output, stderr: "" } };
}
