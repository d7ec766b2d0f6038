import { relative, resolve } from "node:path";
import { type Diagnostic, diagnostic } from "../../../core/diagnostic.ts";
import { LIMITS } from "../../../core/limits.ts";
import { counted, grouped } from "../../../core/wording.ts";
import { Baseline } from "../../../literate/baseline/baseline.ts";
import {
  BadBaseline,
  formatBaseline,
  parseBaseline,
  type ReadEntry,
} from "../../../literate/baseline/format.ts";
import { UsageError } from "../../failure.ts";
import { inspect } from "../../io/folders.ts";
import { readText, type TextFile } from "../../io/input.ts";
import { folderOf, realPath } from "../../io/paths.ts";
import { createFile, replaceFile } from "../../io/replace_file.ts";
import { hasLocalShell } from "./implementations.ts";
import type { SpecOptions } from "./options.ts";
import type { Suite } from "./suite.ts";

/** The file that `--baseline` names, for one run. */
export class BaselineFile {
  readonly baseline: Baseline;
  /** Absent if it is yet to be made. */
  readonly #file: TextFile | undefined;

  constructor(
    readonly path: string,
    readonly isRecorded: boolean,
    suite: Suite,
    options: SpecOptions,
  ) {
    this.#file = inspect(path) && readText(path);
    if (!this.#file && !isRecorded) {
      throw new UsageError(`there is no baseline ${path}; to write it, add --record-baseline`);
    }
    const folder = realPath(folderOf(realPath(path) ?? path));
    if (folder === undefined) throw new UsageError(`cannot write ${path}: no such folder`);

    // Paths are from the baseline's folder, so that they hold wherever the run starts.
    const fromFolder = (file: string): string => {
      const real = realPath(file);
      return real === undefined ? file : relative(folder, real).replaceAll("\\", "/");
    };
    this.baseline = new Baseline(this.#entries(), {
      documents: new Map(
        suite.allTests.entries().map(([file, tests]) => [fromFolder(file), tests]),
      ),
      exists: (file) => realPath(resolve(folder, file)) !== undefined,
      portableName: (test, name) => hasLocalShell(test, options) ? relative(folder, name) : name,
      isRecording: isRecorded,
    });
  }

  /** After the run: one for each entry whose test is gone from a document that was read. */
  warnings(): Diagnostic[] {
    const { documents } = this.baseline.options;
    const gone = this.baseline.goneEntries().filter(({ file }) => documents.has(file));
    return gone.slice(0, LIMITS.diagnostics).map(({ file, place }) =>
      diagnostic(
        `this test is gone from ${file}, or has changed; --record-baseline drops it`,
        place,
      )
    );
  }

  /** After the run: writes the file, and says what has changed. */
  record(): string {
    const before = new Set(formatBaseline(this.baseline.entries).split("\n"));
    const text = formatBaseline(this.baseline.recordedEntries());
    const lines = text.split("\n").slice(1, -1);
    const added = lines.filter((line) => !before.has(line)).length;
    const removed = this.baseline.entries.length + added - lines.length;

    const obstacle = this.#write(text);
    if (obstacle) throw new UsageError(`cannot write ${this.path}: ${obstacle}`);
    const changes = `${grouped(added)} added, ${grouped(removed)} removed`;
    return `${this.path}: ${counted(lines.length, "known failure")} (${changes})`;
  }

  #entries(): ReadEntry[] {
    const isNew = !this.#file || (this.isRecorded && this.#file.text.trim() === "");
    try {
      return isNew ? [] : parseBaseline(this.#file!);
    } catch (error) {
      throw error instanceof BadBaseline ? new UsageError(error.message, error.diagnostic) : error;
    }
  }

  #write(text: string): string | undefined {
    if (!this.#file) return createFile(this.path, text);
    const withOwnLineEnds = this.#file.text.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text;
    return withOwnLineEnds === this.#file.text
      ? undefined
      : replaceFile(this.#file, withOwnLineEnds);
  }
}
