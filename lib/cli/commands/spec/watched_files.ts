import { counted } from "../../../core/wording.ts";
import { PASSED_OVER } from "../../io/folders.ts";
import { folderOf, realPath } from "../../io/paths.ts";

/** More than this beside a command's files are not an interpreter's sources. */
const MOST_NEIGHBOURS = 2000;
const DEEPEST_FOLDER = 3;
/** Caches, and editors' backups. */
const NEVER_A_SOURCE = /^__pycache__$|~$|^#.*#$/;

/**
 * The files in and under the folders of the named ones. Only folders within `roots` count, since a
 * command may also name something like /usr/bin/python3.
 */
export function neighboursOf(named: readonly string[], roots: readonly string[]): string[] {
  const isWithin = (folder: string): boolean =>
    roots.some((root) => `${folder}/`.startsWith(`${root}/`));
  let folders = [
    ...new Set(named.filter(stampOf).flatMap((path) => realPath(folderOf(path)) ?? [])),
  ]
    .filter(isWithin);
  const files = new Set<string>();
  for (let depth = 0; depth <= DEEPEST_FOLDER; depth++) {
    folders = folders.flatMap((folder) =>
      files.size >= MOST_NEIGHBOURS ? [] : entriesOf(folder).flatMap(({ name, isDirectory }) => {
        if (PASSED_OVER.test(name) || NEVER_A_SOURCE.test(name)) return [];
        if (!isDirectory && files.size < MOST_NEIGHBOURS) files.add(`${folder}/${name}`);
        return isDirectory ? [`${folder}/${name}`] : [];
      })
    );
  }
  return [...files];
}

/** Changes when the file does. It is empty if there is no such file. */
export function stampOf(path: string): string {
  try {
    const { isFile, ino, size, mtime, ctime } = Deno.statSync(path);
    return isFile ? ` ${ino} ${size} ${mtime?.getTime()} ${ctime?.getTime()}` : "";
  } catch {
    return "";
  }
}

export function endsWith(path: string, text: string): boolean {
  try {
    return Deno.readTextFileSync(path).endsWith(text);
  } catch {
    return false;
  }
}

/** "a.md, lisp.py and 3 files beside them". */
export function describeWatched(main: readonly string[], neighbours: readonly string[]): string {
  const here = `${Deno.cwd()}/`;
  const real = new Set(main.filter(stampOf).map((path) => realPath(path) ?? path));
  const names = Array.from(real, (path) => path.startsWith(here) ? path.slice(here.length) : path);
  const beside = neighbours.filter((path) => !real.has(path)).length;
  const more = names.length > 5 ? [counted(names.length - 4, "more file")] : names.slice(4);
  const list = [...names.slice(0, 4), ...more].join(", ") || "for documents";
  return beside > 0
    ? `${list}, and ${counted(beside, "file")} beside what the commands name`
    : list;
}

function entriesOf(folder: string): Deno.DirEntry[] {
  try {
    return [...Deno.readDirSync(folder)];
  } catch {
    return [];
  }
}
