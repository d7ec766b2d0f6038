import { relative, resolve } from "node:path";
import { type Diagnostic, diagnostic } from "../../../core/diagnostic.ts";
import { LIMITS } from "../../../core/limits.ts";
import { clipped, counted, grouped } from "../../../core/wording.ts";
import { Baseline, type IdleEntry } from "../../../literate/baseline/baseline.ts";
import {
  BadBaseline,
  formatBaseline,
  parseBaseline,
  type ReadEntry,
} from "../../../literate/baseline/format.ts";
import { findUnrecordable, type Unrecordable } from "../../../literate/baseline/unrecordable.ts";
import { processOf } from "../../../literate/model/outcome.ts";
import type { Result } from "../../../literate/model/result.ts";
import { describeFault } from "../../../literate/reporters/reasons.ts";
import { UsageError } from "../../failure.ts";
import { inspect } from "../../io/folders.ts";
import { readText, type TextFile } from "../../io/input.ts";
import { folderOf, realPath } from "../../io/paths.ts";
import { createFile, replaceFile } from "../../io/replace_file.ts";
import { hasLocalShell } from "./implementations.ts";
import type { SpecOptions } from "./options.ts";
import type { Suite } from "./suite.ts";

const MOST_LINES_LISTED = 20;
const LONGEST_NOTE = 200;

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

  /** After the run: one for each idle entry. */
  warnings(): Diagnostic[] {
    return this.baseline.idleEntries().slice(0, LIMITS.diagnostics).map((idle) =>
      diagnostic(`${whyIdle(idle)}; --record-baseline drops it`, idle.entry.place)
    );
  }

  /** After the run: writes the file, and says what has changed, a line at a time. */
  record(results: readonly Result[]): string[] {
    const unrecordable = findUnrecordable(results);
    if (unrecordable) throw this.#refusal(unrecordable);
    const { entries, dropped } = this.baseline.recording();
    const text = formatBaseline(entries);
    const obstacle = this.#write(text);
    if (obstacle) throw new UsageError(`cannot write ${this.path}: ${obstacle}`);

    const { newFailures } = this.baseline;
    const total = counted(text.split("\n").length - 2, "known failure");
    const counts = `${grouped(newFailures.length)} added, ${grouped(dropped.length)} removed`;
    const added = newFailures.map(({ test, implementation }) =>
      `added ${test.file}:${test.line} (${implementation})`
    );
    const removed = Array.from(
      Map.groupBy(dropped, ({ file }) => file),
      ([file, own]) => `removed ${grouped(own.length)} of ${file}`,
    );
    // In a first recording all are new, which needs no list.
    const changes = this.#file ? [...cutShort(added), ...cutShort(removed)] : [];
    return [`${this.path}: ${total} (${counts})`, ...changes.map((line) => `  ${line}`)];
  }

  #refusal({ reason, result: { test, implementation, outcome } }: Unrecordable): UsageError {
    const place = `${test.file}:${test.line}`;
    if (reason === "shared-name") {
      return new UsageError(
        `${this.path} is not recorded: two implementations are named ${implementation}, ` +
          `and just one fails ${place}; give each a name of its own, with \`as\``,
      );
    }
    const message =
      `${this.path} is not recorded: ${implementation} could not be started for any test`;
    const { stdout = "", stderr = "" } = processOf(outcome) ?? {};
    const fault = "fault" in outcome ? describeFault(outcome.fault) : "";
    const notes = [fault, (stderr || stdout).trim().split("\n")[0]].filter(Boolean)
      .map((text) => `${place}: ${clipped(text, LONGEST_NOTE)}`);
    return new UsageError(message, diagnostic(message, undefined, notes));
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

function whyIdle({ entry: { file }, reason }: IdleEntry): string {
  switch (reason) {
    case "document-gone":
      return `this test's document, ${file}, is gone`;
    case "test-gone":
      return `this test is gone from ${file}, or has changed`;
    case "ambiguous":
      return `this test is gone from its place in ${file}, and no equal test needs its entry`;
    case "marked-xfail":
      return "this test is marked `xfail`, and so needs no entry";
  }
}

function cutShort(lines: readonly string[]): readonly string[] {
  if (lines.length <= MOST_LINES_LISTED) return lines;
  return [
    ...lines.slice(0, MOST_LINES_LISTED),
    `and ${grouped(lines.length - MOST_LINES_LISTED)} more`,
  ];
}
