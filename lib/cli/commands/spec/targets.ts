import { type Diagnostic, diagnostic } from "../../../core/diagnostic.ts";
import { UsageError } from "../../failure.ts";
import { among, filesUnder, inspect, pathsInLists } from "../../io/folders.ts";
import { STDIN } from "../../io/input.ts";
import { realPath } from "../../io/paths.ts";
import type { SpecOptions } from "./options.ts";

export interface Targets {
  /** Each document once, with the lines asked for, or nothing for all of its tests. */
  documents: Map<string, number[] | undefined>;
  warnings: Diagnostic[];
}

/** An editor may add a column. */
const FILE_AND_LINE = /^(.+?):(\d+)(?::\d+)?$/;

/** Resolves the paths of a command line: files, `FILE:LINE`, and folders. */
export function findTargets({ paths, ignored, dialect }: SpecOptions): Targets {
  const { documents, warnings }: Targets = { documents: new Map(), warnings: [] };
  refuseIgnoredLines(ignored);
  const isLeftOut = among(ignored);
  /** The name that each file was first given by. */
  const names = new Map<string, string>();

  function addFile(path: string, line?: number): void {
    // A path that cannot be reached is reported when it is read.
    const identity = path === STDIN ? path : realPath(path) ?? path;
    const name = names.get(identity) ?? path;
    const lines = names.has(identity) ? documents.get(name) : [];
    names.set(identity, name);
    const isWhole = line === undefined || lines === undefined;
    documents.set(name, isWhole ? undefined : [...lines, line]);
  }

  function addFolder(folder: string): void {
    for (const path of filesUnder(folder, dialect.files, { isLeftOut })) {
      if (realPath(path)) addFile(path);
      else warnings.push(diagnostic(`${path} is a broken link, so it is not run`));
    }
  }

  function add(path: string): void {
    if (path === STDIN) return addFile(path);
    const found = inspect(path);
    const place = found ? null : FILE_AND_LINE.exec(path);
    if (isLeftOut(place?.[1] ?? path)) return;
    if (found?.isDirectory) addFolder(path);
    else if (place) addFile(place[1], Number(place[2]));
    else addFile(path);
  }

  for (const path of paths.length > 0 ? paths : dialect.defaultPaths.filter(inspect)) add(path);
  return { documents, warnings };
}

function refuseIgnoredLines(ignored: readonly string[]): void {
  const place = pathsInLists(ignored).find((path) => FILE_AND_LINE.test(path) && !realPath(path));
  if (place === undefined) return;
  throw new UsageError(
    `--ignore takes files and folders, not a line such as ${place}; ` +
      "to excuse tests that fail, use --baseline FILE and --record-baseline",
  );
}
