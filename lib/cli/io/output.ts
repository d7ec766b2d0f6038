import { type Diagnostic, formatDiagnostic } from "../../core/diagnostic.ts";

/** Whoever was reading has gone, as `head` does. That is a reason to stop, not an error. */
export class ClosedPipe extends Error {}

const BUFFERED_CHARACTERS = 2 ** 16;
const BUFFERED_MILLISECONDS = 30;

const encoder = new TextEncoder();
let buffered = "";
let lastFlush = 0;
let isMidLine = false;
let errorFilter: (text: string) => string = String;

/** For where something other than a person reads stderr too. */
export function filterErrors(filter: (text: string) => string = String): void {
  errorFilter = filter;
}

/** Writes to stdout. Text waits only while more keeps coming, so call `flush` before going idle. */
export function write(text: string): void {
  if (buffer(text)) flush();
}

/** Keeps text for stdout, and says whether it is time to flush. */
export function buffer(text: string): boolean {
  buffered += text;
  if (text !== "") isMidLine = !text.endsWith("\n");
  return buffered.length > BUFFERED_CHARACTERS ||
    performance.now() - lastFlush > BUFFERED_MILLISECONDS;
}

export function flush(): void {
  const text = buffered;
  buffered = "";
  writeAll(Deno.stdout, text);
  lastFlush = performance.now();
}

/** Lets signal handlers run while a slow reader keeps stdout waiting. */
export async function flushAsync(): Promise<void> {
  let bytes = encoder.encode(buffered);
  buffered = "";
  while (bytes.length > 0) {
    bytes = bytes.subarray(await Deno.stdout.write(bytes).catch(noneWritten));
  }
  lastFlush = performance.now();
}

/** Writes to stderr, after all that was written to stdout before it. */
export function writeError(text: string): void {
  flush();
  writeAll(Deno.stderr, errorFilter(text));
  isMidLine = false;
}

/** Tells the user of a problem on stderr, on a fresh line. */
export function report(problem: Diagnostic, label?: string): void {
  const speaker = problem.location ? "" : "wanda: ";
  writeError(`${isMidLine ? "\n" : ""}${speaker}${formatDiagnostic(problem, label)}\n`);
}

export function warn(warning: Diagnostic): void {
  report(warning, "warning");
}

function writeAll(stream: { writeSync(bytes: Uint8Array): number }, text: string): void {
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
