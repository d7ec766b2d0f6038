import type { Repl } from "../../../literate/model/document.ts";
import { promptAtEnd, spacesOf } from "../../../literate/model/prompt.ts";
import { textOfLatin1 } from "../../processes/background_shell.ts";

/** A prompt that the output ends in. It may be real, or only text like one. */
export interface Pause {
  /** Whether it is the second prompt. */
  wantsMore: boolean;
  /** Whether it is all of its line. */
  startsLine: boolean;
  length: number;
}

/** Only this much of the output's end is searched for a prompt. */
const TAIL_BYTES = 1024;

// deno-lint-ignore no-control-regex
const CONTROL_SEQUENCE = /\x1b\[[0-?]*[ -/]*[@-~]/g;

/** All that a REPL has written since it was last sent something. */
export class ReplOutput {
  /** As Latin-1, since a read may end in the middle of a character. */
  #bytes = "";
  #tail = "";
  /** Counted only until there is one for each line that was sent. */
  #lineEnds = 0;

  /** `sent` are the lines that it answers. */
  constructor(readonly repl: Repl, readonly sent: readonly string[]) {}

  get size(): number {
    return this.#bytes.length;
  }

  add(bytes: string): void {
    this.#bytes += bytes;
    if (this.#lineEnds < this.sent.length) this.#lineEnds += bytes.split("\n").length - 1;
    this.#tail = (this.#tail + bytes).slice(-TAIL_BYTES);
  }

  /** What follows the last newline. */
  get lastLine(): string {
    return this.#decode(this.#tail.slice(this.#tail.lastIndexOf("\n") + 1));
  }

  /** The prompt that it now ends in, if any. */
  get pause(): Pause | undefined {
    const line = this.lastLine;
    const prompt = promptAtEnd(line, this.repl.prompt);
    const continuation = spacesOf(this.repl) ? undefined : this.repl.continuation;
    // Only as a whole line is `... ` a prompt, and not as the end of "Loading... ".
    const wantsMore = prompt !== line && line !== "" && promptAtEnd(line, continuation) === line;
    if ((prompt === undefined && !wantsMore) || this.#isStillEcho()) return undefined;
    const { length } = wantsMore ? line : prompt!;
    return { wantsMore, startsLine: length === line.length, length };
  }

  /** The text less the REPL's repeat of the input, and less the prompt if it has paused. */
  answer(pause?: Pause): string {
    const whole = this.#decode(this.#bytes);
    const text = whole.slice(0, whole.length - (pause?.length ?? 0));
    return this.repl.echoes ? this.#withoutEcho(text) : this.#withoutSecondPrompts(text);
  }

  #decode(bytes: string): string {
    const text = textOfLatin1(bytes);
    if (!this.repl.usesTerminal) return text;
    // The terminal adds a CR to each LF, even where the program has written its own.
    return text.replace(CONTROL_SEQUENCE, "").replace(/\r\r?\n/g, "\n");
  }

  /** The input may itself hold text like a prompt. */
  #isStillEcho(): boolean {
    if (!this.repl.echoes || this.#lineEnds >= this.sent.length) return false;
    return withoutSpaces(this.sent.join("")).startsWith(withoutSpaces(this.#decode(this.#bytes)));
  }

  #withoutEcho(text: string): string {
    let rest = text;
    for (const line of this.sent) {
      const end = rest.indexOf("\n");
      // Readline shows a tab as spaces, and a second prompt of spaces may come first.
      if (end < 0 || withoutSpaces(rest.slice(0, end)) !== withoutSpaces(line)) break;
      rest = rest.slice(end + 1);
    }
    return rest;
  }

  /** A REPL that prints a second prompt of spaces does so once for each further line. */
  #withoutSecondPrompts(text: string): string {
    const printed = (spacesOf(this.repl) ?? "").repeat(Math.max(0, this.sent.length - 1));
    return text.startsWith(printed) ? text.slice(printed.length) : text;
  }
}

function withoutSpaces(text: string): string {
  return text.replace(/\s+/g, "");
}
