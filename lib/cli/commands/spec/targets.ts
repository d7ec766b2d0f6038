import { type Diagnostic, diagnostic } from "../../../core/diagnostic.ts";
import type { Dialect } from "../../../literate/dialects.ts";
import type { Arguments } from "../../arguments.ts";
import { among, filesUnder, inspect } from "../../io/folders.ts";
import { STDIN } from "../../io/input.ts";
import { realPath } from "../../io/paths.ts";

export interface Targets {
  /** Each document once, with the lines asked for, or nothing for all of its tests. */
  documents: Map<string, number[] | undefined>;
  warnings: Diagnostic[];
}

/** Resolves the paths of a command line: files, `FILE:LINE`, and folders. */
export function findTargets(args: Arguments, { files, defaultPaths }: Dialect): Targets {
  const { documents, warnings }: Targets = { documents: new Map(), warnings: [] };
  const isLeftOut = among(args.all("ignore"));
  const names = new Map<string, string>();
  const add = (path: string, line?: number): void => {
    // A path that cannot be reached is reported when it is read.
    const identity = path === STDIN ? path : realPath(path) ?? path;
    const name = names.get(identity) ?? path;
    const lines = names.has(identity) ? documents.get(name) : [];
    names.set(identity, name);
    documents.set(name, line === undefined ? undefined : lines?.concat(line));
  };

  for (const path of args.paths.length > 0 ? args.paths : defaultPaths.filter(inspect)) {
    const found = path === STDIN ? undefined : inspect(path);
    const [, file = path, line] = found ? [] : /^(.+?):(\d+)(?::\d+)?$/.exec(path) ?? [];
    if (path !== STDIN && isLeftOut(file)) continue;
    if (!found?.isDirectory) add(file, line === undefined ? undefined : Number(line));
    for (const each of found?.isDirectory ? filesUnder(path, files, { isLeftOut }) : []) {
      if (realPath(each)) add(each);
      else warnings.push(diagnostic(`${each} is a broken link, so it is not run`));
    }
  }
  return { documents, warnings };
}
