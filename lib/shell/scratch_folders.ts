import type { Supervisor } from "./supervisor.ts";
import { temporaryFolder } from "./temporary_folder.ts";

/** Where one document's commands run. */
export interface Scratch {
  folder: string;
  /** For a TMPDIR that is not set. */
  temporaryFolder: string;
  env: Record<string, string>;
}

/** Makes the documents' scratch folders, and has them removed unless they are to be kept. */
export class ScratchFolders {
  /** Each folder that was made, and its document. */
  readonly made: { folder: string; file: string }[] = [];
  /** The random names in their paths. */
  readonly randomNames: string[] = [];
  readonly #names = new Set(["tmp"]);
  #shared: string | undefined;

  /** Folders that `areShared` are laid out as cram has them: side by side, and named after their files. */
  constructor(
    readonly supervisor: Supervisor,
    readonly areShared: boolean,
    readonly areKept: boolean,
  ) {}

  make(file: string): Scratch {
    const scratch = this.areShared
      ? this.#makeInShared(baseName(file))
      : { folder: this.#makeRoot(), temporaryFolder: this.#makeRoot(), env: {} };
    this.made.push({ folder: scratch.folder, file });
    return scratch;
  }

  #makeInShared(wanted: string): Scratch {
    const root = this.#shared ??= this.#makeRoot("cramtests-");
    let name = wanted;
    for (let i = 1; this.#names.has(name); i++) name = `${wanted}-${i}`;
    this.#names.add(name);
    const [folder, tmp] = [`${root}/${name}`, `${root}/tmp`];
    for (const path of [folder, tmp]) Deno.mkdirSync(path, { recursive: true });
    return {
      folder,
      temporaryFolder: tmp,
      env: { CRAMTMP: root, TMPDIR: tmp, TEMP: tmp, TMP: tmp },
    };
  }

  #makeRoot(prefix?: string): string {
    const folder = temporaryFolder(prefix);
    this.randomNames.push(baseName(folder));
    if (!this.areKept) this.supervisor.removeAtEnd(folder);
    return folder;
  }
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}
