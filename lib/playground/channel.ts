import type { Reply, Request } from "./protocol.ts";

/** A worker that can be ended at any moment, and is then replaced by the next request. */
export class Channel {
  #worker: Worker | undefined;

  constructor(readonly url: string, readonly onReply: (reply: Reply) => void) {}

  send(request: Request): void {
    if (!this.#worker) {
      const worker = this.#worker = new Worker(this.url);
      worker.onmessage = ({ data }: MessageEvent<Reply>) =>
        worker === this.#worker && this.onReply(data);
      worker.onerror = ({ message }) =>
        this.onReply({
          kind: "failed",
          error: { message: message ?? "the run failed", notes: [] },
        });
    }
    this.#worker.postMessage(request);
  }

  stop(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
  }
}
