import { UsageError } from "../../failure.ts";
import { STDIN } from "../../io/input.ts";
import { report, writeError } from "../../io/output.ts";
import type { Targets } from "./targets.ts";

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

/** Runs, and runs again after each change, until `signal` aborts. */
export async function watch(
  findTargets: () => Targets,
  run: (targets: Targets, watcher: Watcher) => Promise<unknown>,
  signal: AbortSignal,
): Promise<void> {
  if (findTargets().has(STDIN)) throw new UsageError("--watch needs files, not stdin");
  const documents = (): string[] => {
    try {
      return [...findTargets().keys()];
    } catch {
      return [];
    }
  };
  let written = new Set<string>();
  while (!signal.aborted) {
    // Stamps are taken before the run, so that a change during it is not missed.
    const before = documents();
    const stamps = new Map(before.map((path) => [path, stampOf(path)]));
    const stamp = (path: string): void => void stamps.set(path, stampOf(path));
    const changed = (): string[] =>
      [...stamps.keys()].filter((path) => stampOf(path) !== stamps.get(path));
    try {
      await run(findTargets(), { follow: (paths) => paths.forEach(stamp), wrote: stamp });
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      report(error.diagnostic);
    }
    // A file that changes during two runs in a row is one that the commands write.
    const writtenBefore = written;
    written = new Set(changed()).difference(new Set(before));
    for (const path of written.intersection(writtenBefore)) stamp(path);

    if (!signal.aborted) writeError("watching for changes; Ctrl-C stops\n");
    for (let isSame = true; isSame && !signal.aborted;) {
      const start = performance.now();
      isSame = documents().join() === before.join() && changed().length === 0;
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

function stampOf(path: string): string {
  try {
    const { isFile, ino, size, mtime, ctime } = Deno.statSync(path);
    return isFile ? ` ${ino} ${size} ${mtime?.getTime()} ${ctime?.getTime()}` : "";
  } catch {
    return "";
  }
}
