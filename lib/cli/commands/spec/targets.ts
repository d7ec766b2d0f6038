import { causeOf, unreadable } from "../../failure.ts";
import { STDIN } from "../../io/input.ts";
import { realPath } from "../../io/paths.ts";

const DEFAULT_PATHS = ["README.md", "spec"];

export interface Targets {
  /** Each document once, with the lines asked for, or nothing for all of its tests. */
  files: Map<string, number[] | undefined>;
}

function isMarkdownFile(path: string): boolean {
  return /\.(mdx?|markdown|mdown|mkd)$/i.test(path);
}

/** Resolves the paths of a command line: files, `FILE:LINE`, and folders of Markdown. */
export function findTargets(paths: readonly string[]): Targets {
  const targets: Targets = { files: new Map() };
  const names = new Map<string, string>();
  const add = (path: string, line?: number): void => {
    // A path that cannot be reached is reported when it is read.
    const identity = path === STDIN ? path : realPath(path) ?? path;
    const name = names.get(identity) ?? path;
    const lines = names.has(identity) ? targets.files.get(name) : [];
    names.set(identity, name);
    targets.files.set(name, line === undefined ? undefined : lines?.concat(line));
  };
  const search = (folder: string): void => {
    for (const entry of listing(folder)) {
      const path = `${folder.replace(/\/+$/, "")}/${entry.name}`.replace(/^\.\//, "");
      // Hidden files, and the lock files of editors and word processors.
      if (/^(\.|~\$|node_modules$)/.test(entry.name)) continue;
      // Linked folders are not followed, since they can lead in a circle.
      if (entry.isDirectory) search(path);
      else if (isMarkdownFile(path) && inspect(path)?.isFile) add(path);
    }
  };

  for (const path of paths.length > 0 ? paths : DEFAULT_PATHS.filter(inspect)) {
    const found = path === STDIN ? undefined : inspect(path);
    const [, file, line] = found ? [] : /^(.+?):(\d+)(?::\d+)?$/.exec(path) ?? [];
    if (found?.isDirectory) search(path);
    else add(file ?? path, line === undefined ? undefined : Number(line));
  }
  return targets;
}

function inspect(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw unreadable(path, causeOf(error));
  }
}

function listing(folder: string): Deno.DirEntry[] {
  try {
    return [...Deno.readDirSync(folder)].sort((a, b) => a.name < b.name ? -1 : 1);
  } catch (error) {
    throw unreadable(folder, causeOf(error));
  }
}
