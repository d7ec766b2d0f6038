import { type Diagnostic, formatDiagnostic } from "../../core/diagnostic.ts";
import { send } from "./streams.ts";

const BUFFERED_CHARACTERS = 2 ** 16;
const BUFFERED_MILLISECONDS = 30;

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
  buffered += text;
  if (text !== "") isMidLine = !text.endsWith("\n");
  const isDue = buffered.length > BUFFERED_CHARACTERS ||
    performance.now() - lastFlush > BUFFERED_MILLISECONDS;
  if (isDue) flush();
}

export function flush(): void {
  const text = buffered;
  buffered = "";
  send(Deno.stdout, text);
  lastFlush = performance.now();
}

/** Writes to stderr, after all that was written to stdout before it. */
export function writeError(text: string): void {
  flush();
  send(Deno.stderr, errorFilter(text));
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
