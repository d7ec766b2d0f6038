import { ShellUnavailable } from "./background_shell.ts";

/** A new, empty folder. */
export function temporaryFolder(): string {
  try {
    return Deno.makeTempDirSync({ prefix: "wanda-" });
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
