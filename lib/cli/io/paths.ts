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
