import { bytesOfText } from "../../core/bytes.ts";
import { LIMITS } from "../../core/limits.ts";
import { matchTranscript } from "../../literate/matching/match_transcript.ts";
import type { Repl } from "../../literate/model/document.ts";
import type { Fault } from "../../literate/model/fault.ts";
import type { Answer, Broken } from "../../literate/model/outcome.ts";
import { timeLimit } from "../../literate/running/watchdog.ts";
import { within } from "../processes/background_shell.ts";
import type { Supervisor } from "../processes/supervisor.ts";
import { Conversation, processOutputOf, type Reply } from "./conversation.ts";
import type { Driver, Input } from "./driver.ts";

/** A prompt in the middle of a line may be part of an answer, so it counts only after this much silence. */
const SILENCE_MILLISECONDS = 100;
const SECONDS_TO_LEAVE = 5;

const NEEDS_PROMPT =
  "a REPL must print and flush its prompt even when stdin is a pipe, which often takes `-i`";
const MAY_ECHO =
  "the output starts with the input; if the REPL repeats each line, write `by echoing REPL`";

/** Types at a REPL through pipes. An answer is all that comes until the output ends in a prompt. */
export class ReplDriver implements Driver {
  readonly noun = "REPL";
  readonly #prompts: RegExp;
  #process: Conversation | undefined;

  constructor(readonly command: string, readonly repl: Repl, readonly supervisor: Supervisor) {
    const [prompt, more] = [repl.prompt, repl.continuation].map((text) =>
      text ? RegExp.escape(bytesOfText(text)) : "(?!)"
    );
    // Only at the start of a line is `... ` a prompt, and not the end of "Loading... ".
    this.#prompts = new RegExp(`(?:(?<![^\\n])${more}|${prompt})$`);
  }

  get isAlive(): boolean {
    return this.#process?.isAlive ?? false;
  }

  async start(signal: AbortSignal): Promise<Broken | undefined> {
    // Readline scrolls its repeat of a line that is wider than the screen.
    const env = this.repl.echoes ? { COLUMNS: "9999" } : undefined;
    const shell = this.supervisor.spawn("sh", `exec 2>&1; ${this.command}`, { env });
    this.#process = new Conversation(this.supervisor, shell);
    const reply = await this.#read("", signal);
    if (reply.kind === "complete") return undefined;
    const { prompt } = this.repl;
    const hasExited = reply.kind === "exited";
    return {
      ...broken({ kind: "repl-did-not-start", prompt, hasExited }, reply),
      hints: [NEEDS_PROMPT],
    };
  }

  async ask(input: Input, signal: AbortSignal): Promise<Answer | Broken> {
    const lines = input.text.split("\n");
    let output = "";
    for (let i = 0;; i++) {
      const line = lines[i] ?? "";
      this.#process!.shell.send(line);
      const reply = await this.#read(line, signal);
      const [repeat = ""] =
        this.repl.echoes && new RegExp(`^${RegExp.escape(line)}\\r?\\n`).exec(reply.output) || [];
      reply.output = output += reply.output.slice(repeat.length);
      const isLast = i >= lines.length - 1;
      if (reply.kind === "killed") return broken(reply.fault, reply);
      if (reply.kind === "exited") {
        if (!isLast || reply.status !== 0) return broken({ kind: "ends-repl" }, reply);
        return await lastWords(input, output);
      }
      if (isLast && reply.ending === this.repl.prompt) break;
      if (i === lines.length) {
        await this.#process!.end();
        return broken({ kind: "unfinished-input" }, reply);
      }
    }
    const mayEcho = !this.repl.echoes && output.replace("\r\n", "\n").startsWith(`${lines[0]}\n`);
    return { kind: "output", text: output, hints: mayEcho ? [MAY_ECHO] : [] };
  }

  async close(signal: AbortSignal): Promise<string | undefined> {
    const hasLeft = await this.#process?.close(timeLimit(SECONDS_TO_LEAVE, signal));
    return hasLeft === false
      ? "the REPL did not leave at the end of its input, and was killed"
      : undefined;
  }

  async #read(sent: string, signal: AbortSignal): Promise<Reply> {
    const process = this.#process!;
    for (let before = "";;) {
      const reply = await process.readUntil(this.#prompts, signal);
      const output = before + reply.output;
      if (reply.kind !== "complete") return { ...reply, output };
      before = output + reply.ending;
      if (before.length > LIMITS.testOutput) {
        await process.end();
        return { kind: "killed", output, fault: { kind: "flooded" } };
      }
      if (this.repl.echoes && sent.startsWith(before)) continue;
      const startsLine = output === "" || reply.output.endsWith("\n");
      if (startsLine || !await within(SILENCE_MILLISECONDS, process.shell.hasMore())) {
        return { ...reply, output };
      }
    }
  }
}

/** An input may end the REPL. But if another answer was written for it, that was not meant to happen. */
async function lastWords(input: Input, text: string): Promise<Answer> {
  const answer: Answer = { kind: "output", text };
  if (input.kind !== "test" || input.test.kind !== "repl-input") return answer;
  const isBlank = input.test.expectation.text.trim() === "";
  if (isBlank || !await matchTranscript(input.test, answer)) return answer;
  return { ...answer, updateBlocker: { kind: "ends-repl" } };
}

function broken(fault: Fault, reply: Reply): Broken {
  return { kind: "broken", fault, process: processOutputOf(reply) };
}
