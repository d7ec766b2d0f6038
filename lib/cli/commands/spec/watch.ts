import { UsageError } from "../../failure.ts";
import { STDIN } from "../../io/input.ts";
import { report, writeError } from "../../io/output.ts";
import { folderOf, realPath } from "../../io/paths.ts";
import { isMarkdownFile, type Targets } from "./targets.ts";

/** An editor's save is several events, and the file is whole only after the last. */
const SETTLE_MILLISECONDS = 100;

/** Runs, and runs again after each change to a document, until `signal` aborts. */
export async function watch(
  findTargets: () => Targets,
  run: (targets: Targets) => Promise<unknown>,
  signal: AbortSignal,
): Promise<void> {
  let targets = findTargets();
  if (targets.files.has(STDIN)) throw new UsageError("--watch needs files, not stdin");
  while (!signal.aborted) {
    // Watching starts before the run, so that a change during it is not missed.
    const changed = nextChange(targets, signal);
    try {
      await run(targets = findTargets());
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      report(error.diagnostic);
    }
    if (!signal.aborted) writeError("watching for changes; Ctrl-C stops\n");
    await changed;
    await new Promise((resolve) => setTimeout(resolve, SETTLE_MILLISECONDS));
    if (!signal.aborted) writeError("\n");
    try {
      targets = findTargets();
    } catch {
      // The next run reports it.
    }
  }
}

/** Folders are watched rather than files, since editors save by replacing the file. */
function nextChange({ files, folders }: Targets, signal: AbortSignal): Promise<void> {
  const existing = (path: string): string | string[] => realPath(path) ?? [];
  const nameOf = (path: string): string => path.replace(/^.*[\\/]/, "");
  const documents = [...files.keys()].flatMap((path) => [path, realPath(path) ?? path]);
  const searched = new Set(folders.flatMap(existing));
  const names = new Set(documents.map(nameOf));
  const watched = new Set([...searched, ...documents.map(folderOf).flatMap(existing)]);
  const watcher = Deno.watchFs([...watched], { recursive: false });
  const close = (): void => watcher.close();
  // Commands' scratch files must not set off another run.
  const matters = (path: string): boolean =>
    names.has(nameOf(path)) || (isMarkdownFile(path) && searched.has(folderOf(path).slice(0, -1)));

  signal.addEventListener("abort", close);
  return (async () => {
    for await (const { kind, paths } of watcher) {
      if (kind !== "access" && paths.some(matters)) break;
    }
    signal.removeEventListener("abort", close);
  })();
}
