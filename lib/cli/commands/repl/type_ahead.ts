import type { ReadStream } from "node:tty";
import { PassThrough } from "node:stream";

const CONTROL_C = "\x03";

/**
 * A terminal's keys, one line at a time. The editor echoes what it is given at once, so the second of two
 * pasted lines would otherwise be shown before the first one's answer, and without a prompt.
 */
export class TypeAhead extends PassThrough {
  #waiting = "";
  #isHeld = true;
  #hasEnded = false;
  #endedInReturn = false;

  constructor(readonly terminal: ReadStream) {
    super();
    terminal.setEncoding("utf8").on("data", (keys: string) => {
      this.#waiting += keys;
      if (this.#isHeld && keys.includes(CONTROL_C)) {
        this.#waiting = keys.slice(keys.lastIndexOf(CONTROL_C) + 1);
        this.write(CONTROL_C);
      }
      this.#pass();
    }).on("end", () => {
      this.#hasEnded = true;
      this.#pass();
    });
  }

  setRawMode(isRaw: boolean): void {
    this.terminal.setRawMode(isRaw);
  }

  /** To be called when a prompt has been shown. */
  release(): void {
    this.#isHeld = false;
    this.#pass();
  }

  #pass(): void {
    if (this.#isHeld) return;
    // An LF that comes late, after its CR, ends no line of its own.
    if (this.#endedInReturn) this.#waiting = this.#waiting.replace(/^\n/, "");
    const [keys, end] = /^[^\r\n]*(\r\n?|\n)?/.exec(this.#waiting)!;
    this.#waiting = this.#waiting.slice(keys.length);
    this.#isHeld = end !== undefined;
    if (keys !== "") {
      this.#endedInReturn = end === "\r";
      this.write(keys.replace(/\n$/, end === "\n" ? "\r" : ""));
    }
    if (this.#hasEnded && !this.#isHeld) this.end();
  }
}
