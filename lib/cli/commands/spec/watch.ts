// The law: a run starts after the last save. So all files are stamped before a run, and any change
// after that starts another.
import { counted, printable } from "../../../core/wording.ts";
import { UsageError } from "../../failure.ts";
import { environment } from "../../io/environment.ts";
import { STDIN } from "../../io/input.ts";
import { flush, write, writeError } from "../../io/output.ts";
import { relativeTo } from "../../io/paths.ts";
import { namedFiles } from "./named_files.ts";
import type { SpecOptions } from "./options.ts";
import type { Suite } from "./suite.ts";
import { WatchedFiles } from "./watched_files.ts";

// Looking again and again sees new, renamed and remade folders, which the system's events do not.
const LEAST_PAUSE_MILLISECONDS = 150;
const PAUSE_FOR_EACH_MILLISECOND_OF_LOOKING = 20;
/** A file that changes during this many runs in a row is taken to be written by them. */
const MOST_ROUNDS = 5;
const CLEAR_SCREEN = "\x1b[H\x1b[2J";

/** What a run has of the watcher. */
export interface Watcher {
  /** Aborts at Ctrl-C. */
  signal: AbortSignal;
  /** Also watches the files that the suite's commands name. Call it before any of them runs. */
  follow(suite: Suite): void;
  /** Tells of a file that the run has itself changed. */
  wrote(path: string): void;
}

/** Runs, and runs again after each change or Enter, until the signal aborts. */
export async function watch(
  options: SpecOptions,
  signal: AbortSignal,
  run: (watcher: Watcher) => Promise<unknown>,
): Promise<void> {
  if (options.paths.includes(STDIN)) throw new UsageError("--watch needs files, not stdin");
  const files = new WatchedFiles(options);
  const watcher: Watcher = {
    signal,
    follow: (suite) => files.follow(options.allowsShell ? namedFiles(suite) : []),
    wrote: (path) => files.stamp(path),
  };
  /** For each file, how many runs in a row it has changed during. All new files count as one. */
  let rounds = new Map<string, number>();
  const keyOf = (path: string): string => files.isNew(path) ? "" : path;
  let isAsked = false;
  onEnter(() => isAsked = true);
  while (!signal.aborted) {
    isAsked = false;
    files.stampAll();
    await run(watcher);
    if (signal.aborted) return;

    let changed = files.changed();
    rounds = new Map(changed.map(keyOf).map((key) => [key, (rounds.get(key) ?? 0) + 1]));
    const written = changed.filter((path) => rounds.get(keyOf(path))! >= MOST_ROUNDS);
    if (written.length > 0) {
      writeError(`not running again for ${listed(written)}, which every run changes\n`);
    }
    writeError(`watching ${files.description}; Enter runs again, Ctrl-C stops\n`);
    // One of those files may be where these lines go.
    await pause(0);
    for (const path of written) files.stamp(path);

    for (changed = []; changed.length === 0 && !isAsked && !signal.aborted;) {
      const start = performance.now();
      changed = files.changed();
      // After a change too, since an editor's save may be several steps.
      await pause(changed.length > 0 ? 0 : performance.now() - start);
    }
    if (signal.aborted) return;
    if (Deno.stdout.isTerminal() && environment("TERM") !== "dumb") write(CLEAR_SCREEN);
    flush();
    writeError(`\nrunning again${changed.length > 0 ? `, for ${listed(changed)}` : ""}\n\n`);
  }
}

function listed(paths: string[]): string {
  const names = paths.slice(0, 3).map((path) => printable(relativeTo(".", path))).join(", ");
  return paths.length > 3 ? `${names} and ${counted(paths.length - 3, "more file")}` : names;
}

function pause(millisecondsOfLooking: number): Promise<void> {
  const wanted = PAUSE_FOR_EACH_MILLISECOND_OF_LOOKING * millisecondsOfLooking;
  return new Promise((resolve) => setTimeout(resolve, Math.max(LEAST_PAUSE_MILLISECONDS, wanted)));
}

async function onEnter(action: () => void): Promise<void> {
  const buffer = new Uint8Array(256);
  for (let count; (count = await Deno.stdin.read(buffer).catch(() => null)) !== null;) {
    if (buffer.subarray(0, count).includes(0x0a)) action();
  }
}
