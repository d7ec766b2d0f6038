import { causeOf, unreadable } from "../failure.ts";

/** Hidden files, the lock files of editors and word processors, and installed packages. */
export const PASSED_OVER = /^(\.|~\$|node_modules$)/;

/** The files under a folder whose names match, in order. */
export function* filesUnder(folder: string, wanted: RegExp): Generator<string> {
  for (const entry of listing(folder).filter(({ name }) => !PASSED_OVER.test(name))) {
    const path = `${folder.replace(/\/+$/, "")}/${entry.name}`.replace(/^\.\//, "");
    // Linked folders are not followed, since they can lead in a circle.
    if (entry.isDirectory) yield* filesUnder(path, wanted);
    else if (wanted.test(path) && inspect(path)?.isFile) yield path;
  }
}

export function inspect(path: string): Deno.FileInfo | undefined {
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
