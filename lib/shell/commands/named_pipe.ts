import { Buffer } from "node:buffer";
import { closeSync, constants, openSync, readSync } from "node:fs";
import { LIMITS } from "../../core/limits.ts";

const buffer = Buffer.allocUnsafe(2 ** 16);

/** A FIFO that is read without waiting. A wait would take a thread, and cost as much as a command. */
export class NamedPipe {
  readonly #descriptor: number;
  #chunks: Uint8Array[] = [];
  /** How many bytes have been read and not yet taken. */
  size = 0;

  constructor(readonly path: string) {
    this.#descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  }

  get isFlooded(): boolean {
    return this.size > LIMITS.testOutput;
  }

  /** Reads what there is. Returns whether no process has the pipe open for writing. */
  drain(): boolean {
    try {
      while (!this.isFlooded) {
        const count = readSync(this.#descriptor, buffer, 0, buffer.length, null);
        if (count === 0) return true;
        this.#chunks.push(Buffer.from(buffer.subarray(0, count)));
        this.size += count;
      }
    } catch (error) {
      if ((error as { code?: string }).code !== "EAGAIN") throw error;
    }
    return false;
  }

  take(): Uint8Array {
    const bytes = Buffer.concat(this.#chunks);
    [this.#chunks, this.size] = [[], 0];
    return bytes;
  }

  close(): void {
    closeSync(this.#descriptor);
  }
}
