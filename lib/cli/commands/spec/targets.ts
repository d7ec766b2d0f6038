import type { Dialect } from "../../../literate/dialects.ts";
import { filesUnder, inspect } from "../../io/folders.ts";
import { STDIN } from "../../io/input.ts";
import { realPath } from "../../io/paths.ts";

/** Each document once, with the lines asked for, or nothing for all of its tests. */
export type Targets = Map<string, number[] | undefined>;

/** Resolves the paths of a command line: files, `FILE:LINE`, and folders. */
export function findTargets(paths: readonly string[], { files, defaultPaths }: Dialect): Targets {
  const targets: Targets = new Map();
  const names = new Map<string, string>();
  const add = (path: string, line?: number): void => {
    // A path that cannot be reached is reported when it is read.
    const identity = path === STDIN ? path : realPath(path) ?? path;
    const name = names.get(identity) ?? path;
    const lines = names.has(identity) ? targets.get(name) : [];
    names.set(identity, name);
    targets.set(name, line === undefined ? undefined : lines?.concat(line));
  };

  for (const path of paths.length > 0 ? paths : defaultPaths.filter(inspect)) {
    const found = path === STDIN ? undefined : inspect(path);
    const [, file, line] = found ? [] : /^(.+?):(\d+)(?::\d+)?$/.exec(path) ?? [];
    if (found?.isDirectory) filesUnder(path, files).forEach((file) => add(file));
    else add(file ?? path, line === undefined ? undefined : Number(line));
  }
  return targets;
}
