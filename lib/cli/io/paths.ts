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
  return path.replace(/[^\\/]*$/, "") || ".";
}
