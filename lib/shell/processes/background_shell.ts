import { Buffer } from "node:buffer";
import { textOfBytes } from "../../core/bytes.ts";
import { LIMITS } from "../../core/limits.ts";

/** Something that commands need is missing. The message names it. */
export class ShellUnavailable extends Error {}

export interface Reply {
  /** What was written before the ending. */
  output: string;
  /** Absent if the output closed first. */
  ending: string | undefined;
}

/** This much of what has been searched is searched again, since an ending may come in pieces. */
const LONGEST_ENDING = 1024;

const STDERR_CHARACTERS = 4096;
const STDERR_MILLISECONDS = 1000;

const encoder = new TextEncoder();

/** A long-lived shell in a session of its own, which is sent lines and answers them. */
export class BackgroundShell {
  readonly child: Deno.ChildProcess;
  readonly #input: WritableStreamDefaultWriter<Uint8Array>;
  readonly #output: ReadableStreamBYOBReader;
  readonly #stderr: Promise<string>;
  /** A new one for each read would cost more than a short answer does. */
  #buffer = new ArrayBuffer(2 ** 16);
  /** Output that is not yet part of a reply, as Latin-1, so that any bytes survive. */
  #unread = "";
  #reading: Promise<boolean> | undefined;

  constructor(program: string, options: Deno.CommandOptions = {}) {
    try {
      const fixed = { stdin: "piped", stdout: "piped", detached: true } as const;
      this.child = new Deno.Command(program, { stderr: "null", ...options, ...fixed }).spawn();
    } catch (error) {
      if (error instanceof Deno.errors.NotCapable) throw error;
      const cause = error instanceof Deno.errors.NotFound ? "not found" : (error as Error).message;
      throw new ShellUnavailable(`cannot start the shell \`${program}\`: ${cause}`);
    }
    this.#input = this.child.stdin.getWriter();
    this.#output = this.child.stdout.getReader({ mode: "byob" });
    this.#stderr = options.stderr === "piped" ? startOf(this.child.stderr) : Promise.resolve("");
  }

  /** The start of what a shell that has ended wrote to its own stderr, if that was piped. */
  async stderr(): Promise<string> {
    // A process that escaped being killed may still hold the pipe.
    return await within(STDERR_MILLISECONDS, this.#stderr) ?? "";
  }

  /** Never fails. If the shell has gone, the next reply has no ending. */
  send(line: string): void {
    this.write(`${line}\n`);
  }

  write(text: string): void {
    this.#input.write(encoder.encode(text)).catch(() => {});
  }

  /** Reads up to and past an ending, which is matched against bytes. Output past the limit is dropped. */
  async reply(ending = /\n/, onFlood?: () => void): Promise<Reply> {
    let output = "";
    for (let isOver = false;;) {
      const found = ending.exec(this.#unread);
      const end = found?.index ?? Math.max(0, this.#unread.length - (isOver ? 0 : LONGEST_ENDING));
      if (output.length <= LIMITS.testOutput) {
        output += this.#unread.slice(0, end);
        if (output.length > LIMITS.testOutput) onFlood?.();
      }
      this.#unread = this.#unread.slice(end + (found?.[0].length ?? 0));
      if (found || isOver) {
        return { output: textOfLatin1(output), ending: found ? textOfLatin1(found[0]) : undefined };
      }
      isOver = !await this.#hasMore();
    }
  }

  /** All the output that is not yet read, as Latin-1, once there is some. Nothing if it has ended. */
  async take(): Promise<string | undefined> {
    if (this.#unread === "" && !await this.#hasMore()) return undefined;
    const bytes = this.#unread;
    this.#unread = "";
    return bytes;
  }

  /** Whether it writes nothing more in that time, or ends first. */
  async isSilentFor(milliseconds: number): Promise<boolean> {
    if (this.#unread !== "" || await within(milliseconds, this.#hasMore())) return false;
    // If we were the one held up, the timer may have come just before output that was waiting.
    return !await within(1, this.#hasMore());
  }

  /** Waits for more output, or for its end. Nothing is lost if the wait is given up. */
  #hasMore(): Promise<boolean> {
    return this.#reading ??= this.#output.read(new Uint8Array(this.#buffer)).then(
      ({ value, done }) => {
        if (done) return false;
        [this.#reading, this.#buffer] = [undefined, value.buffer];
        this.#unread += Buffer.from(value.buffer, 0, value.length).toString("latin1");
        return true;
      },
    );
  }

  /** Ends its input, and waits for it to leave. */
  async close(): Promise<void> {
    this.#input.close().catch(() => {});
    await this.child.status;
  }

  /** Ends any wait for a reply, whatever still holds the pipe. */
  stopListening(): void {
    this.#output.cancel().catch(() => {});
  }
}

/** Reads to the end, so that the writer is never held up. */
async function startOf(stream: ReadableStream<Uint8Array>): Promise<string> {
  let text = "";
  for await (const bytes of stream) {
    if (text.length < STDERR_CHARACTERS) text += textOfBytes(bytes);
  }
  return text.slice(0, STDERR_CHARACTERS);
}

export function textOfLatin1(latin1: string): string {
  return /[\x80-\xff]/.test(latin1) ? textOfBytes(Buffer.from(latin1, "latin1")) : latin1;
}

/** The promise's value, or nothing if it takes longer. */
export async function within<Value>(
  milliseconds: number,
  promise: Promise<Value>,
): Promise<Value | undefined> {
  const timeUp = Promise.withResolvers<undefined>();
  const timer = setTimeout(() => timeUp.resolve(undefined), milliseconds);
  try {
    return await Promise.race([promise, timeUp.promise]);
  } finally {
    clearTimeout(timer);
  }
}
