import { counted } from "../../../core/wording.ts";
import { among, walk } from "../../io/folders.ts";
import { folderOf, realPath } from "../../io/paths.ts";
import type { SpecOptions } from "./options.ts";
import { findTargets } from "./targets.ts";

/** Looking at more would hold up each run. */
const MOST_FILES = 5000;
/** Python's cache, and editors' backups. */
const NEVER_A_SOURCE = /(?:\b__pycache__|~|#)$/;

/**
 * The documents and any baseline. With `--allow-shell`, also the files that commands name, and all that is under the
 * documents' folders and the current one.
 */
export class WatchedFiles {
  readonly #stamps = new Map<string, string>();
  #isPartial = false;

  constructor(readonly options: SpecOptions) {}

  get description(): string {
    const files = counted([...this.#stamps.values()].filter(Boolean).length, "file");
    return this.#isPartial ? `only the nearest ${files} (leave others out with --ignore)` : files;
  }

  stampAll(): void {
    this.#stamps.clear();
    for (const path of this.#find()) this.stamp(path);
  }

  /** Records the file's current state as unchanged. */
  stamp(path: string): void {
    this.#stamps.set(nameOf(path), stampOf(path));
  }

  follow(named: Iterable<string>): void {
    const isIgnored = among(this.options.ignored);
    for (const path of named) {
      if (!this.#stamps.has(nameOf(path)) && !isIgnored(path)) this.stamp(path);
    }
  }

  isNew(path: string): boolean {
    return !this.#stamps.get(path);
  }

  changed(): string[] {
    return [...new Set([...this.#stamps.keys(), ...this.#find().map(nameOf)])]
      .filter((path) => stampOf(path) !== (this.#stamps.get(path) ?? ""));
  }

  #find(): string[] {
    const documents = this.#documents();
    const { baseline, allowsShell } = this.options;
    const named = baseline ? [...documents, baseline.path] : documents;
    if (!allowsShell) return named;
    const isIgnored = among(this.options.ignored);
    const isLeftOut = (path: string): boolean => NEVER_A_SOURCE.test(path) || isIgnored(path);
    const folders = [...documents.map(folderOf), "."];
    const others = [...walk(folders, { isLeftOut, isLenient: true }).take(MOST_FILES)];
    this.#isPartial = others.length === MOST_FILES;
    return [...named, ...others];
  }

  /** If they cannot be found, the run will say why. */
  #documents(): string[] {
    try {
      return [...findTargets(this.options).documents.keys()];
    } catch {
      return [];
    }
  }
}

/** One name for each file, however it was reached. */
function nameOf(path: string): string {
  return realPath(path) ?? path;
}

/** Changes when the file does. It is empty if there is no such file. */
function stampOf(path: string): string {
  try {
    const { isFile, ino, size, mtime, ctime } = Deno.statSync(path);
    return isFile ? `${ino} ${size} ${mtime?.getTime()} ${ctime?.getTime()}` : "";
  } catch {
    return "";
  }
}
