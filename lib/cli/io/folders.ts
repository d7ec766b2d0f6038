import { causeOf, unreadable } from "../failure.ts";
import { folderOf, realPath } from "./paths.ts";

/** Hidden files, the lock files of editors and word processors, and installed packages. */
const PASSED_OVER = /^(\.|~\$|node_modules$)/;

export interface Walk {
  isLeftOut?(path: string): boolean;
  /** Otherwise a folder that cannot be read is an error. */
  isLenient?: boolean;
}

/** All that is under the folders, but for folders, the nearest first. Links are followed, to each folder once. */
export function* walk(
  folders: readonly string[],
  { isLeftOut, isLenient }: Walk = {},
): Generator<string> {
  const waiting = [...folders];
  const seen = new Set<string | undefined>();
  for (const folder of waiting) {
    const real = realPath(folder);
    if (seen.has(real)) continue;
    seen.add(real);
    for (const { name, isDirectory, isSymlink } of listing(folder, isLenient)) {
      const path = `${folder.replace(/\/+$/, "")}/${name}`.replace(/^\.\//, "");
      if (PASSED_OVER.test(name) || isLeftOut?.(path)) continue;
      if (isDirectory || (isSymlink && realPath(path) && inspect(path)?.isDirectory)) {
        waiting.push(path);
      } else yield path;
    }
  }
}

/** The files under a folder whose names match, in order, and with them any such links that are broken. */
export function filesUnder(folder: string, wanted: RegExp, options?: Walk): string[] {
  const key = (path: string): string => path.replaceAll("/", "\0");
  return [...walk([folder], options)]
    .filter((path) => wanted.test(path) && (!realPath(path) || inspect(path)?.isFile))
    .sort((a, b) => key(a) < key(b) ? -1 : 1);
}

/** Tells whether a path is one of these, or under one. A link means only the link. */
export function among(lists: readonly string[]): (path: string) => boolean {
  const unfollowed = (path: string): string | undefined => {
    const name = /([^\\/]*)[\\/]*$/.exec(path)![1];
    if (/^\.{0,2}$/.test(name)) return realPath(path);
    return `${realPath(folderOf(path.replace(/[\\/]+$/, "")))}/${name}`;
  };
  const asFolder = (path = "\0"): string => `${path.replaceAll("\\", "/")}/`;
  const starts = pathsInLists(lists).map((path) => asFolder(unfollowed(path) ?? "\0\0"));
  if (starts.length === 0) return () => false;
  return (path) =>
    [unfollowed(path), realPath(path)].map(asFolder)
      .some((name) => starts.some((start) => name.startsWith(start)));
}

/** Each text is a path, or if there is no such path, several with commas between. */
export function pathsInLists(lists: readonly string[]): string[] {
  return lists.flatMap((list) => realPath(list) ? list : list.split(",")).filter(Boolean);
}

export function inspect(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw unreadable(path, causeOf(error));
  }
}

function listing(folder: string, isLenient = false): Deno.DirEntry[] {
  try {
    return [...Deno.readDirSync(folder)].sort((a, b) => a.name < b.name ? -1 : 1);
  } catch (error) {
    if (!isLenient) throw unreadable(folder, causeOf(error));
    return [];
  }
}
