import { environment } from "./environment.ts";

const LAST_NAME = Deno.build.os === "windows" ? /[^\\/]*$/ : /[^/]*$/;

/** The path with its links resolved, or nothing if it cannot be reached. */
export function realPath(path: string): string | undefined {
  try {
    return Deno.realPathSync(path);
  } catch {
    return undefined;
  }
}

/** With its closing separator, or "." for a bare name. */
export function folderOf(path: string): string {
  return path.replace(LAST_NAME, "") || ".";
}

/** Absolute, so that it holds after a `cd`. For stdin it is the current folder. */
export function documentFolder(file: string): string {
  return Deno.realPathSync(folderOf(file));
}

/** The path from a folder, if it leads to something in there. Otherwise, the path as it is. */
export function relativeTo(folder: string | undefined, path: string): string {
  const [root, real] = [folder, path].map((each) => each && realPath(each)?.replaceAll("\\", "/"));
  return root && real?.startsWith(`${root}/`) ? real.slice(root.length + 1) : path;
}

/** The path from the root of the repository that GitHub Actions has checked out, if there is one. */
export function inRepository(path: string): string {
  return relativeTo(environment("GITHUB_WORKSPACE"), path);
}
