import { Buffer } from "node:buffer";
import { LIMITS } from "../core/limits.ts";

export const FLOODED = `the command wrote more than ${LIMITS.testOutput / 2 ** 20} MB`;

/** Something that commands need is missing. The message names it. */
export class ShellUnavailable extends Error {}

export interface Reply {
  /** What was written before the marker. */
  output: Uint8Array;
  /** The rest of the marker's line, or nothing if the shell has gone. */
  line: string | undefined;
}

/** A long-lived shell in a session of its own, which is sent text and answers in lines. */
export class BackgroundShell {
  readonly child: Deno.ChildProcess;
  readonly #input: WritableStreamDefaultWriter<Uint8Array>;
  readonly #output: ReadableStreamDefaultReader<Uint8Array>;
  /** Output that is not yet part of a reply, as Latin-1, so that any bytes survive. */
  #unread = "";

  constructor(program: string, options: Deno.CommandOptions = {}) {
    try {
      const pipes = { stdin: "piped", stdout: "piped", stderr: "null" } as const;
      this.child = new Deno.Command(program, { ...options, ...pipes, detached: true }).spawn();
    } catch (error) {
      if (error instanceof Deno.errors.NotCapable) throw error;
      const cause = error instanceof Deno.errors.NotFound ? "not found" : (error as Error).message;
      throw new ShellUnavailable(`cannot start the shell \`${program}\`: ${cause}`);
    }
    this.#input = this.child.stdin.getWriter();
    this.#output = this.child.stdout.getReader();
  }

  /** Never fails. If the shell has gone, the next reply has no line. */
  send(line: string): void {
    this.#input.write(Buffer.from(`${line}\n`)).catch(() => {});
  }

  /** Reads up to the end of the line that has the marker. Output past the limit is dropped. */
  async reply(marker = "", onFlood?: () => void): Promise<Reply> {
    let output = "";
    for (let isOver = false;;) {
      const found = this.#unread.indexOf(marker);
      const start = found >= 0
        ? found
        : Math.max(0, this.#unread.length - (isOver ? 0 : marker.length));
      if (output.length <= LIMITS.testOutput) {
        output += this.#unread.slice(0, start);
        if (output.length > LIMITS.testOutput) onFlood?.();
      }
      this.#unread = this.#unread.slice(start);
      const end = found >= 0 ? this.#unread.indexOf("\n", marker.length) : -1;
      if (end >= 0 || isOver) {
        const line = Buffer.from(this.#unread.slice(marker.length, end), "latin1").toString();
        this.#unread = this.#unread.slice(end + 1);
        return { output: Buffer.from(output, "latin1"), line: end >= 0 ? line : undefined };
      }
      const { value } = await this.#output.read();
      if (value) this.#unread += Buffer.from(value).toString("latin1");
      else isOver = true;
    }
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
