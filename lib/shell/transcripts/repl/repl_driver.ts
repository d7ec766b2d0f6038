// When an answer is over. Output can look like a prompt, and more output can follow a real prompt.
// So a prompt is believed at once only where the answer before it is right, and otherwise after a
// moment's silence. A document that passes then never waits, but for its last input.
import { bytesOfText } from "../../../core/bytes.ts";
import { LIMITS } from "../../../core/limits.ts";
import { isBlankExpectation } from "../../../literate/matching/comments.ts";
import type { Repl } from "../../../literate/model/document.ts";
import type { RunContext } from "../../../literate/model/executor.ts";
import type { Fault } from "../../../literate/model/fault.ts";
import type { Answer, Broken } from "../../../literate/model/outcome.ts";
import { promptLabel, spacesOf } from "../../../literate/model/prompt.ts";
import type { ReplInput } from "../../../literate/model/test.ts";
import { timeLimit } from "../../../literate/running/watchdog.ts";
import type { Supervisor } from "../../processes/supervisor.ts";
import { type Conversation, type Gone, processOutputOf } from "../conversation.ts";
import type { Driver, Input } from "../driver.ts";
import { hintsAfterTimeOut, hintsOnEcho } from "./hints.ts";
import { type Pause, ReplOutput } from "./repl_output.ts";
import { startRepl } from "./start_repl.ts";

const SILENCE_MILLISECONDS = 100;
const SECONDS_TO_LEAVE = 5;
/** A terminal has no end of input, only Ctrl-D. A REPL that is in its debugger takes several. */
const CONTROL_D = "\x04";
const MILLISECONDS_BETWEEN_CONTROL_DS = 50;
/** A terminal drops the rest of a longer line, and says nothing. */
const LONGEST_TERMINAL_LINE = Deno.build.os === "linux" ? 4095 : 1023;

/** The REPL's reply to what it was last sent, which is in `output`. */
type Reply = { kind: "prompt"; output: string; wantsMore: boolean } | (Gone & { hints?: string[] });

/** Whether a prompt can be believed without waiting, given the answer before it. */
type Belief = (pause: Pause, answer: () => string) => boolean | Promise<boolean>;

/** Before an input's last line there is no answer to check, so a prompt counts if it is at the start of its line. */
const ifItStartsItsLine: Belief = (pause) => pause.startsLine;

/** Types a document's inputs at a REPL. */
export class ReplDriver implements Driver {
  readonly noun = "REPL";
  #process: Conversation | undefined;

  constructor(readonly command: string, readonly repl: Repl, readonly supervisor: Supervisor) {}

  get isAlive(): boolean {
    return this.#process?.isAlive ?? false;
  }

  async start(signal: AbortSignal): Promise<Broken | undefined> {
    this.#process = await startRepl(this.command, this.repl, this.supervisor);
    if (!this.#process) return { kind: "broken", fault: { kind: "no-script-program" } };
    const reply = await this.#exchange([], ifItStartsItsLine, signal);
    if (reply.kind !== "prompt") {
      const prompt = promptLabel(this.repl.prompt);
      const hasExited = reply.kind === "exited";
      return broken({ kind: "repl-did-not-start", prompt, hasExited }, reply);
    }
    // On a terminal, the REPL has a process group of its own.
    if (this.repl.usesTerminal) await this.supervisor.noteGroups(this.#process.shell);
    return undefined;
  }

  async ask(input: Input, context: RunContext): Promise<Answer | Broken> {
    const test = replInputOf(input);
    const lines = test.body.split("\n");
    const isTooLong = (line: string): boolean => bytesOfText(line).length > LONGEST_TERMINAL_LINE;
    if (this.repl.usesTerminal && lines.some(isTooLong)) {
      return { kind: "broken", fault: { kind: "line-too-long", limit: LONGEST_TERMINAL_LINE } };
    }

    // Without a second prompt to wait for, all the lines go at once.
    const lastLines = lines.splice(spacesOf(this.repl) ? 0 : -1);
    let output = "";
    for (const line of lines) {
      const reply = await this.#exchange([line], ifItStartsItsLine, context.signal);
      output += reply.output;
      if (reply.kind !== "prompt") return brokenByEnd({ ...reply, output });
    }
    return await this.#finish(test, lastLines, output, context);
  }

  async close(signal: AbortSignal): Promise<string | undefined> {
    const process = this.#process;
    if (!process?.isAlive) return undefined;
    const timeUp = timeLimit(SECONDS_TO_LEAVE, signal);
    const hasLeft = this.repl.usesTerminal
      ? await closeTerminal(process, timeUp)
      : await process.close(timeUp);
    return hasLeft ? undefined : "the REPL did not leave at the end of its input, and was killed";
  }

  /** Sends an input's last lines, and then an empty one if the REPL asks for more. */
  async #finish(
    test: ReplInput,
    lastLines: string[],
    outputSoFar: string,
    { signal, isLast, passes }: RunContext,
  ): Promise<Answer | Broken> {
    let output = outputSoFar;
    const isRight = (text: string): Promise<boolean> =>
      passes(test, { kind: "output", text: output + text });
    // Mid-line, a wildcard would also pass an answer that text like the prompt has cut short.
    const isWhole = async (text: string, { startsLine }: Pause): Promise<boolean> =>
      await isRight(text) && (startsLine || !await isRight(`${text} and more`));

    for (const [round, lines] of [lastLines, [""]].entries()) {
      const reply = await this.#exchange(lines, (pause, answer) => {
        // An empty line does no harm, but a second request for more would be a failure.
        if (pause.wantsMore) return round === 0 && answer() === "";
        return !isLast && isWhole(answer(), pause);
      }, signal);
      const whole = { ...reply, output: output + reply.output };

      if (whole.kind === "exited" && whole.status === 0) {
        // An input may end the REPL. But if another answer was written for it, that was not meant.
        const wasMeant = isBlankExpectation(test) || await isRight(reply.output);
        const updateBlocker = wasMeant ? undefined : { kind: "ends-repl" } as const;
        return { kind: "output", text: whole.output, updateBlocker };
      }
      if (whole.kind !== "prompt") return brokenByEnd(whole);
      output = whole.output;
      if (whole.wantsMore) continue;
      return { kind: "output", text: output, hints: hintsOnEcho(output, test.body, this.repl) };
    }
    await this.#process!.end();
    const process = { stdout: output, stderr: "" };
    return { kind: "broken", fault: { kind: "unfinished-input" }, process };
  }

  /** Sends the lines, and reads until a prompt that is believed or is followed by silence. */
  async #exchange(lines: string[], isBelieved: Belief, signal: AbortSignal): Promise<Reply> {
    const process = this.#process!;
    const output = new ReplOutput(this.repl, lines);
    if (lines.length > 0) process.shell.send(lines.join("\n"));
    while (true) {
      const read = await process.readSome(signal);
      if (read.kind !== "bytes") {
        const hasTimedOut = read.kind === "killed";
        const hints = hasTimedOut ? hintsAfterTimeOut(output, this.repl) : [];
        return { ...read, output: output.answer(), hints };
      }
      output.add(read.bytes);
      if (output.size > LIMITS.testOutput) {
        await process.end();
        return { kind: "killed", fault: { kind: "flooded" }, output: output.answer() };
      }

      const { pause } = output;
      if (!pause) continue;
      const isOver = await isBelieved(pause, () => output.answer(pause)) ||
        await process.shell.isSilentFor(SILENCE_MILLISECONDS);
      if (!isOver) continue;
      return { kind: "prompt", output: output.answer(pause), wantsMore: pause.wantsMore };
    }
  }
}

/** A REPL's transcript has no other kind of step. */
function replInputOf(input: Input): ReplInput {
  if (input.kind === "test" && input.test.kind === "repl-input") return input.test;
  throw new TypeError(`line ${input.line} is not an input to a REPL`);
}

async function closeTerminal(process: Conversation, signal: AbortSignal): Promise<boolean> {
  const press = (): void => process.shell.write(CONTROL_D);
  const timer = setInterval(press, MILLISECONDS_BETWEEN_CONTROL_DS);
  try {
    return await process.close(signal, press);
  } finally {
    clearInterval(timer);
  }
}

function brokenByEnd(reply: Gone & { hints?: string[] }): Broken {
  return broken(reply.kind === "killed" ? reply.fault : { kind: "ends-repl" }, reply);
}

function broken(fault: Fault, reply: Gone & { hints?: string[] }): Broken {
  return { kind: "broken", fault, process: processOutputOf(reply), hints: reply.hints };
}
