import { printable } from "../../../core/wording.ts";
import { UsageError } from "../../failure.ts";
import { STDIN } from "../../io/input.ts";
import { report, writeError } from "../../io/output.ts";
import type { Targets } from "./targets.ts";
import { WatchedFiles } from "./watched_files.ts";

// Looking again and again sees new, renamed and remade folders, which the system's events do not.
const LEAST_PAUSE_MILLISECONDS = 150;
const PAUSE_FOR_EACH_MILLISECOND_OF_LOOKING = 20;

/** What a run tells the watcher. */
export interface Watcher {
  /** The files that commands name, before any command runs. */
  follow(paths: string[]): void;
  /** A document that the run has itself changed. */
  wrote(path: string): void;
}

/** Runs, and runs again after each change or Enter, until `signal` aborts. */
export async function watch(
  findTargets: () => Targets,
  run: (targets: Targets, watcher: Watcher) => Promise<unknown>,
  signal: AbortSignal,
): Promise<void> {
  if (findTargets().has(STDIN)) throw new UsageError("--watch needs files, not stdin");
  const files = new WatchedFiles(() => {
    try {
      return [...findTargets().keys()];
    } catch {
      return [];
    }
  });
  let isAsked = false;
  onEnter(() => isAsked = true);
  while (!signal.aborted) {
    isAsked = false;
    files.beforeRun();
    try {
      await run(findTargets(), {
        follow: (paths) => files.follow(paths),
        wrote: (path) => files.accept(path),
      });
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      report(error.diagnostic);
    }
    if (signal.aborted) break;
    files.afterRun();
    const notice = `watching ${printable(files.description)}; Enter runs again, Ctrl-C stops\n`;
    writeError(notice);
    for (let isSame = true; isSame && !signal.aborted;) {
      const start = performance.now();
      isSame = !files.haveChanged(notice) && !isAsked;
      // After a change too, since an editor's save may be several steps.
      const pause = isSame
        ? PAUSE_FOR_EACH_MILLISECOND_OF_LOOKING * (performance.now() - start)
        : 0;
      await new Promise((resolve) =>
        setTimeout(resolve, Math.max(LEAST_PAUSE_MILLISECONDS, pause))
      );
    }
    if (!signal.aborted) writeError("\n");
  }
}

async function onEnter(action: () => void): Promise<void> {
  const buffer = new Uint8Array(256);
  for (let count; (count = await Deno.stdin.read(buffer).catch(() => null)) !== null;) {
    if (buffer.subarray(0, count).includes(0x0a)) action();
  }
}
