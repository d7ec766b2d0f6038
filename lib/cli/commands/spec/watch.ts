import { UsageError } from "../../failure.ts";
import { STDIN } from "../../io/input.ts";
import { report, writeError } from "../../io/output.ts";
import type { Targets } from "./targets.ts";

// Looking again and again sees new, renamed and remade folders, which the system's events do not.
const LEAST_PAUSE_MILLISECONDS = 150;
const PAUSE_FOR_EACH_MILLISECOND_OF_LOOKING = 20;

/**
 * Runs, and runs again after each change, until `signal` aborts. Before it runs any command, `run`
 * tells `follow` of the files that commands name.
 */
export async function watch(
  findTargets: () => Targets,
  run: (targets: Targets, follow: (paths: string[]) => void) => Promise<unknown>,
  signal: AbortSignal,
): Promise<void> {
  if (findTargets().files.has(STDIN)) throw new UsageError("--watch needs files, not stdin");
  const documents = (): string => {
    try {
      return [...findTargets().files.keys()].map((path) => path + stampOf(path)).join();
    } catch (error) {
      return String(error);
    }
  };
  let written = new Set<string>();
  while (!signal.aborted) {
    // Stamps are taken before the run, so that a change during it is not missed.
    const before = documents();
    const named = new Map<string, string>();
    const changed = (): string[] =>
      [...named.keys()].filter((path) => stampOf(path) !== named.get(path));
    try {
      await run(findTargets(), (paths) => paths.forEach((path) => named.set(path, stampOf(path))));
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      report(error.diagnostic);
    }
    // A file that changes during two runs in a row is one that the commands write.
    const writtenBefore = written;
    written = new Set(changed());
    for (const path of written.intersection(writtenBefore)) named.set(path, stampOf(path));

    if (!signal.aborted) writeError("watching for changes; Ctrl-C stops\n");
    for (let isSame = true; isSame && !signal.aborted;) {
      const start = performance.now();
      isSame = documents() === before && changed().length === 0;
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
