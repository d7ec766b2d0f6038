import type { Supervisor } from "./supervisor.ts";

/** Where one document's commands run. */
export interface Scratch {
  folder: string;
  /** For a TMPDIR that is not set. */
  temporaryFolder: string;
  env: Record<string, string>;
}

/** Makes the documents' scratch folders, which are removed with the run unless they `areKept`. */
export class ScratchFolders {
  /** Each folder that was made, and its document. */
  readonly made: { folder: string; temporaryFolder: string; file: string }[] = [];
  readonly #names = new Set(["tmp"]);
  #shared: Promise<string> | undefined;

  constructor(readonly supervisor: Supervisor, readonly areKept: boolean) {}

  async apart(file: string): Promise<Scratch> {
    const make = (): Promise<string> => this.supervisor.folder("wanda-", this.areKept);
    const [folder, temporaryFolder] = await Promise.all([make(), make()]);
    this.made.push({ folder, temporaryFolder, file });
    return { folder, temporaryFolder, env: {} };
  }

  /** As cram has them: all in one `$CRAMTMP`, and named after their files. */
  async sideBySide(file: string): Promise<Scratch> {
    const root = await (this.#shared ??= this.supervisor.folder("cramtests-", this.areKept));
    let name = baseName(file);
    for (let i = 1; this.#names.has(name); i++) name = `${baseName(file)}-${i}`;
    this.#names.add(name);
    const [folder, tmp] = [`${root}/${name}`, `${root}/tmp`];
    for (const path of [folder, tmp]) Deno.mkdirSync(path, { recursive: true });
    this.made.push({ folder, temporaryFolder: tmp, file });
    const env = { CRAMTMP: root, TMPDIR: tmp, TEMP: tmp, TMP: tmp };
    return { folder, temporaryFolder: tmp, env };
  }
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}
