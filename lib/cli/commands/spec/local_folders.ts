import type { LocalFolders } from "../../../literate/updating/local_paths.ts";
import type { ShellHost } from "../../../shell/host.ts";
import { environment } from "../../io/environment.ts";
import { documentFolder, realPath } from "../../io/paths.ts";

const USUAL_TEMPORARY_ROOT = "/tmp";

/** Gives, for each document, the folders whose names an update must not write. There is a host if commands ran. */
export async function findLocalFolders(
  host: ShellHost | undefined,
): Promise<(file: string) => LocalFolders> {
  const root = await host?.supervisor.temporaryRoot() ?? USUAL_TEMPORARY_ROOT;
  // Programs name files of their own in /tmp, but take a TMPDIR for theirs to fill.
  const tmpdir = host && environment("TMPDIR")?.replace(/\/+$/, "");
  const shared = tmpdir?.startsWith("/") ? [tmpdir] : [];
  const leftInShared = shared.flatMap(pathsWithSpaces);

  return (file) => {
    const made = host?.folders.made.filter((each) => each.file === file) ?? [];
    const own = made.map(({ temporaryFolder }) => temporaryFolder);
    return {
      document: documentFolder(file),
      roots: byAllNames([root, USUAL_TEMPORARY_ROOT]),
      temporary: byAllNames([...own, ...shared]),
      leftBehind: byAllNames([...own.flatMap(pathsWithSpaces), ...leftInShared]),
    };
  };
}

function pathsWithSpaces(folder: string): string[] {
  try {
    const names = Array.from(Deno.readDirSync(folder), ({ name }) => name);
    return names.filter((name) => name.includes(" ")).map((name) => `${folder}/${name}`);
  } catch {
    // A test may have removed it, and a shared folder may be unreadable.
    return [];
  }
}

function byAllNames(paths: string[]): string[] {
  return [...new Set(paths.flatMap((path) => [path, realPath(path) ?? path]))];
}
