import { ShellUnavailable } from "./background_shell.ts";

/** A new, empty folder. */
export function temporaryFolder(prefix = "wanda-"): string {
  try {
    return usableFolder(prefix) ?? Deno.makeTempDirSync({ dir: "/tmp", prefix });
  } catch (error) {
    if (error instanceof Deno.errors.NotCapable) throw error;
    const cause = (error as Error).message.replace(/ \(os error.*/s, "");
    throw new ShellUnavailable(`cannot make a folder in TMPDIR: ${cause}`);
  }
}

/** The folders that temporary files are made in, by all their names. */
export function temporaryRoots(): string[] {
  try {
    const probe = temporaryFolder();
    const names = [probe, Deno.realPathSync(probe)];
    Deno.removeSync(probe);
    return ["/tmp", ...names.map((name) => name.replace(/[\\/]+[^\\/]*$/, ""))];
  } catch {
    return ["/tmp"];
  }
}

/** Nothing if TMPDIR is under /dev, where Deno takes every file for a device. */
function usableFolder(prefix: string): string | undefined {
  let folder: string | undefined;
  try {
    folder = Deno.makeTempDirSync({ prefix });
    // A link may lead there, which shows only when something is opened.
    Deno.openSync(folder).close();
    return folder;
  } catch (error) {
    if (folder) Deno.removeSync(folder);
    if (error instanceof Deno.errors.NotCapable && /all access/.test(error.message)) {
      return undefined;
    }
    throw error;
  }
}
