import { counted } from "../../../core/wording.ts";
import { PASSED_OVER } from "../../io/folders.ts";
import { folderOf, realPath } from "../../io/paths.ts";

/** More than this beside a command's files are not an interpreter's sources. */
const MOST_NEIGHBOURS = 2000;
const DEEPEST_FOLDER = 3;
/** Caches, and editors' backups. */
const NEVER_A_SOURCE = /^__pycache__$|~$|^#.*#$/;

/**
 * The documents, the files that their commands name, and the neighbours of those. A file that changes
 * while nothing runs is the user's. One that changes during a run may be the run's own output.
 */
export class WatchedFiles {
  #documents: string[] = [];
  #named: string[] = [];
  readonly #stamps = new Map<string, string>();
  /** Those that have changed between runs, and those that have changed during one. */
  readonly #edited = new Set<string>();
  readonly #written = new Set<string>();
  /** Those that changed during the last run, and may be the user's work. */
  #inDoubt = new Set<string>();
  #runs = 0;

  constructor(readonly findDocuments: () => string[]) {}

  /** "a.md, lisp.py, and 3 files beside what the commands name". */
  get description(): string {
    return describe([...this.#documents, ...this.#named], this.#neighbours());
  }

  beforeRun(): void {
    [this.#documents, this.#named] = [this.findDocuments(), []];
    this.#stamps.clear();
    for (const path of this.#documents) this.accept(path);
  }

  follow(named: string[]): void {
    this.#named = named;
    for (const path of [...named, ...this.#neighbours()]) {
      if (!this.#stamps.has(nameOf(path))) this.accept(path);
    }
  }

  /** Takes a file as it now is for unchanged. */
  accept(path: string): void {
    this.#stamps.set(nameOf(path), stampOf(path));
  }

  /** Accepts what the run has likely written itself. Any other change sets off one more run. */
  afterRun(): void {
    const documents = new Set(this.#documents.map(nameOf));
    const named = new Set(this.#named.map(nameOf));
    const [wasInDoubt, isFirst] = [this.#inDoubt, this.#runs++ === 0];
    this.#inDoubt = new Set();
    for (const path of this.#changed().filter((path) => !documents.has(path))) {
      const isOutput = named.has(path) || this.#edited.has(path)
        ? wasInDoubt.has(path)
        : isFirst || this.#written.has(path) || !this.#stamps.has(path);
      if (isOutput) this.accept(path);
      this.#inDoubt.add(path);
      this.#written.add(path);
    }
  }

  /** A file that ends in `notice` is where our own output goes. */
  haveChanged(notice: string): boolean {
    const changed = this.#changed().filter((path) => !endsWith(path, notice));
    for (const path of changed) if (!this.#inDoubt.has(path)) this.#edited.add(path);
    return changed.length > 0 || this.findDocuments().join() !== this.#documents.join();
  }

  #changed(): string[] {
    return [...new Set([...this.#stamps.keys(), ...this.#neighbours().map(nameOf)])]
      .filter((path) => stampOf(path) !== this.#stamps.get(path));
  }

  #neighbours(): string[] {
    const folders = [".", ...this.#documents.map(folderOf)];
    return neighboursOf(this.#named, folders.flatMap((folder) => realPath(folder) ?? []));
  }
}

/** One name for each file, however it was reached. */
function nameOf(path: string): string {
  return realPath(path) ?? path;
}

/**
 * The files in and under the folders of the named ones. Only folders within `roots` count, since a
 * command may also name something like /usr/bin/python3.
 */
function neighboursOf(named: readonly string[], roots: readonly string[]): string[] {
  const isWithin = (folder: string): boolean =>
    roots.some((root) => `${folder}/`.startsWith(`${root}/`));
  let folders = [
    ...new Set(named.filter(stampOf).flatMap((path) => realPath(folderOf(path)) ?? [])),
  ]
    .filter(isWithin);
  const files = new Set<string>();
  for (let depth = 0; depth <= DEEPEST_FOLDER; depth++) {
    folders = folders.flatMap((folder) =>
      files.size >= MOST_NEIGHBOURS ? [] : entriesOf(folder).flatMap(({ name, isDirectory }) => {
        if (PASSED_OVER.test(name) || NEVER_A_SOURCE.test(name)) return [];
        if (!isDirectory && files.size < MOST_NEIGHBOURS) files.add(`${folder}/${name}`);
        return isDirectory ? [`${folder}/${name}`] : [];
      })
    );
  }
  return [...files];
}

/** Changes when the file does. It is empty if there is no such file. */
function stampOf(path: string): string {
  try {
    const { isFile, ino, size, mtime, ctime } = Deno.statSync(path);
    return isFile ? ` ${ino} ${size} ${mtime?.getTime()} ${ctime?.getTime()}` : "";
  } catch {
    return "";
  }
}

function endsWith(path: string, text: string): boolean {
  try {
    return Deno.readTextFileSync(path).endsWith(text);
  } catch {
    return false;
  }
}

function describe(main: readonly string[], neighbours: readonly string[]): string {
  const here = `${Deno.cwd()}/`;
  const real = new Set(main.filter(stampOf).map(nameOf));
  const names = Array.from(real, (path) => path.startsWith(here) ? path.slice(here.length) : path);
  const beside = neighbours.filter((path) => !real.has(nameOf(path))).length;
  const more = names.length > 5 ? [counted(names.length - 4, "more file")] : names.slice(4);
  const list = [...names.slice(0, 4), ...more].join(", ") || "for documents";
  return beside > 0
    ? `${list}, and ${counted(beside, "file")} beside what the commands name`
    : list;
}

function entriesOf(folder: string): Deno.DirEntry[] {
  try {
    return [...Deno.readDirSync(folder)];
  } catch {
    return [];
  }
}
