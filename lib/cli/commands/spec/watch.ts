import { printable } from "../../../core/wording.ts";
import { UsageError } from "../../failure.ts";
import { STDIN } from "../../io/input.ts";
import { report, writeError } from "../../io/output.ts";
import { folderOf, realPath } from "../../io/paths.ts";
import type { Targets } from "./targets.ts";
import { describeWatched, endsWith, neighboursOf, stampOf } from "./watched_files.ts";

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
  const documents = (): string[] => {
    try {
      return [...findTargets().keys()];
    } catch {
      return [];
    }
  };
  let isAsked = false;
  onEnter(() => isAsked = true);
  let written = new Set<string>();
  /** The neighbours that have changed between runs, and so are the user's. */
  const edited = new Set<string>();
  while (!signal.aborted) {
    // Stamps are taken before the run, so that a change during it is not missed.
    const before = documents();
    const stamps = new Map<string, string>();
    const stamp = (path: string): void => void stamps.set(path, stampOf(path));
    const changed = (): string[] =>
      [...stamps.keys()].filter((path) => stampOf(path) !== stamps.get(path));
    const named: string[] = [];
    const follow = (paths: string[]): void =>
      paths.forEach((path) => (named.push(path), stamp(path)));
    [...before, ...edited].forEach(stamp);
    isAsked = false;
    try {
      await run(findTargets(), { follow, wrote: (path) => [path, realPath(path)!].forEach(stamp) });
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      report(error.diagnostic);
    }
    // A file that changes during two runs in a row is one that the commands write.
    const writtenBefore = written;
    written = new Set(changed()).difference(new Set(before));
    for (const path of written.intersection(writtenBefore)) stamp(path);
    if (signal.aborted) break;

    const roots = [".", ...before.map(folderOf)].flatMap((folder) => realPath(folder) ?? []);
    const neighbours = neighboursOf(named, roots);
    const watched = describeWatched([...before, ...named], neighbours);
    // Other neighbours are stamped only now, so that what the run has built does not set off another.
    const fresh = neighbours.filter((path) => !stamps.has(path));
    fresh.forEach(stamp);
    const notice = `watching ${printable(watched)}; Enter runs again, Ctrl-C stops\n`;
    writeError(notice);
    for (let isSame = true; isSame && !signal.aborted;) {
      const start = performance.now();
      // Our own output may be going to one of them.
      const changes = changed().filter((path) => !endsWith(path, notice) || !stamps.delete(path));
      isSame = !isAsked && documents().join() === before.join() && changes.length === 0;
      // After a change too, since an editor's save may be several steps.
      const pause = isSame
        ? PAUSE_FOR_EACH_MILLISECOND_OF_LOOKING * (performance.now() - start)
        : 0;
      await new Promise((resolve) =>
        setTimeout(resolve, Math.max(LEAST_PAUSE_MILLISECONDS, pause))
      );
    }
    for (const path of changed()) if (fresh.includes(path)) edited.add(path);
    if (!signal.aborted) writeError("\n");
  }
}

async function onEnter(action: () => void): Promise<void> {
  const buffer = new Uint8Array(256);
  for (let count; (count = await Deno.stdin.read(buffer).catch(() => null)) !== null;) {
    if (buffer.subarray(0, count).includes(0x0a)) action();
  }
}
