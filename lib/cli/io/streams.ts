// Writing text to stdout and stderr, in the order given. A write that waits for a slow reader would keep
// signal listeners from running, so while there are any, text waits in a queue instead.

/** Whoever was reading has gone, as `head` does. That is a reason to stop, not an error. */
export class ClosedPipe extends Error {}

type Stream = typeof Deno.stdout | typeof Deno.stderr;

const encoder = new TextEncoder();
/** Absent while writes block. */
let queue: { stream: Stream; text: string }[] | undefined;
/** Present while the queue is being written. */
let writing: Promise<void> | undefined;
/** Why a queued write failed. The next write to that stream throws it. */
const failures = new Map<Stream, unknown>();

export function send(stream: Stream, text: string): void {
  if (text === "") return;
  if (!queue) return writeBlocking(stream, text);
  if (failures.has(stream)) throw failures.get(stream);
  const last = queue.at(-1);
  if (last?.stream === stream) last.text += text;
  else queue.push({ stream, text });
  writing ??= writeQueue();
}

export function startQueueing(): void {
  queue ??= [];
}

/** Waits until the queue is written, and throws if a write has failed. */
export async function drained(): Promise<void> {
  await writing;
  throwIfFailed();
}

/** For work that may go on for long without writing anything more. */
export function throwIfFailed(): void {
  for (const failure of failures.values()) throw failure;
}

/** Writes what is queued, as far as it can. */
export async function stopQueueing(): Promise<void> {
  await writing;
  queue = undefined;
  failures.clear();
}

async function writeQueue(): Promise<void> {
  for (let next; (next = queue?.shift());) {
    const { stream, text } = next;
    await writeAsync(stream, text).catch((error) => failures.set(stream, error));
  }
  writing = undefined;
}

async function writeAsync(stream: Stream, text: string): Promise<void> {
  for (let bytes = encoder.encode(text); bytes.length > 0;) {
    bytes = bytes.subarray(await stream.write(bytes).catch(noneWritten));
  }
}

function writeBlocking(stream: Stream, text: string): void {
  for (let bytes = encoder.encode(text); bytes.length > 0;) {
    try {
      bytes = bytes.subarray(stream.writeSync(bytes));
    } catch (error) {
      noneWritten(error);
    }
  }
}

/** A stream that is only full can be tried again. */
function noneWritten(error: unknown): 0 {
  if (error instanceof Deno.errors.WouldBlock) return 0;
  throw error instanceof Deno.errors.BrokenPipe ? new ClosedPipe() : error;
}
