import { counted } from "../../../core/wording.ts";
import { processOf } from "../../../literate/model/outcome.ts";
import type { Result } from "../../../literate/model/result.ts";
import type { Test } from "../../../literate/model/test.ts";
import { describeBlocker } from "../../../literate/updating/describe_blocker.ts";
import { LocalPaths } from "../../../literate/updating/local_paths.ts";
import { updateDocument } from "../../../literate/updating/update_document.ts";
import type { ShellHost } from "../../../shell/host.ts";
import { encode } from "../../io/encoding.ts";
import { replaceFile } from "../../io/replace_file.ts";
import { findLocalFolders } from "./local_folders.ts";
import type { Suite } from "./suite.ts";

const MOST_LINES_LISTED = 10;

/** What `--update` did. */
export interface Updates {
  updated: Set<Test>;
  /** What it did and did not do, a line each. */
  notes: string[];
}

export interface UpdateFilesOptions {
  usesPatterns: boolean;
  host: ShellHost | undefined;
  onWritten?(path: string): void;
}

export async function updateFiles(
  suite: Suite,
  results: readonly Result[],
  { usesPatterns, host, onWritten }: UpdateFilesOptions,
): Promise<Updates> {
  const { updated, notes }: Updates = { updated: new Set(), notes: [] };
  const ranCommands = results.some(({ outcome }) => processOf(outcome));
  const foldersOf = await findLocalFolders(ranCommands ? host : undefined);

  for (const [name, ofFile] of Map.groupBy(results, ({ test }) => test.file)) {
    const file = suite.files.get(name)!;
    const update = updateDocument(file.text, ofFile, {
      parse: (text) => suite.parse(name, text).tests,
      isNamed: (test) => suite.named.has(test),
      localPaths: new LocalPaths(foldersOf(name), usesPatterns),
      encoding: {
        name: file.encoding.name,
        canWrite: (text) => encode(text, file.encoding) !== undefined,
      },
    });
    for (const { test, blocker } of update.declined) {
      notes.push(`${name}:${test.line}: not updated: ${describeBlocker(blocker, test)}`);
    }
    if (update.edits.size === 0) continue;

    const obstacle = replaceFile(file, update.text);
    if (obstacle) {
      notes.push(`${name}: not updated: ${obstacle}`);
      continue;
    }
    onWritten?.(name);
    for (const test of update.edits.keys()) updated.add(test);
    const count = counted(update.edits.size, "expectation");
    notes.push(`${name}: updated ${count}${aboutNewErrors(update.newErrors)}`);
  }
  return { updated, notes };
}

function aboutNewErrors(tests: readonly Test[]): string {
  if (tests.length === 0) return "";
  const lines = tests.slice(0, MOST_LINES_LISTED).map(({ line }) => String(line));
  if (tests.length > MOST_LINES_LISTED) lines.push("…");
  const errors = tests.length === 1 ? "an error (line" : "errors (lines";
  const outputs = counted(tests.length, "output");
  return `; ${outputs} became ${errors} ${lines.join(", ")}), which may be a crash`;
}
