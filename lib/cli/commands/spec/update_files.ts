import { counted, printable } from "../../../core/wording.ts";
import type { Result, WrittenTest } from "../../../literate/model.ts";
import type { Matching } from "../../../literate/running/judge.ts";
import { withoutLocalPaths } from "../../../literate/running/local_paths.ts";
import { type Update, updateExpectations } from "../../../literate/running/update.ts";
import type { ScratchFolders } from "../../../shell/processes/scratch_folders.ts";
import { encode } from "../../io/encoding.ts";
import type { TextFile } from "../../io/input.ts";
import { documentFolder, realPath } from "../../io/paths.ts";
import { replaceFile } from "../../io/replace_file.ts";
import type { Suite } from "./suite.ts";

const MOST_LINES_LISTED = 10;

/** What `--update` did. */
export interface Updates {
  mended: Set<WrittenTest>;
  /** What it did and did not do, a line each. */
  notes: string;
}

export interface UpdateFilesOptions {
  matching: Matching;
  folders: ScratchFolders;
  onWritten?(path: string): void;
}

export async function updateFiles(
  suite: Suite,
  results: readonly Result[],
  { matching, folders, onWritten }: UpdateFilesOptions,
): Promise<Updates> {
  const updates: Updates = { mended: new Set(), notes: "" };
  const say = (text: string): string => updates.notes += `${printable(text)}\n`;
  const byAllNames = (paths: string[]): string[] =>
    paths.flatMap((path) => [path, realPath(path) ?? path]);
  const root = results.some(({ outcome }) => outcome.process)
    ? await folders.supervisor.temporaryRoot()
    : "/tmp";
  const roots = byAllNames([root, "/tmp"]);
  for (const [name, ofFile] of Map.groupBy(results, ({ test }) => test.file)) {
    const file = suite.files.get(name)!;
    const own = folders.made.flatMap((made) => made.file === name ? [made.temporaryFolder] : []);
    // Programs name files of their own in /tmp, but take a TMPDIR for theirs to fill.
    const temporary = byAllNames(root === "/tmp" ? own : [...own, root]);
    const leftBehind = byAllNames(
      own.filter(realPath).flatMap((folder) =>
        Array.from(Deno.readDirSync(folder), ({ name }) => `${folder}/${name}`).filter((path) =>
          path.includes(" ")
        )
      ),
    );
    const local = { document: documentFolder(name), roots, temporary, leftBehind };
    const { text, updated, declined } = updateExpectations(
      file.text,
      ofFile.map((result) => flawedIfUnwritable(withoutLocalPaths(result, local, matching), file)),
      {
        parse: (text) => suite.parse(name, text).tests,
        isNamed: (test) => suite.named.has(test),
      },
    );
    for (const { test, reason } of declined) say(`${name}:${test.line}: not updated: ${reason}`);
    const obstacle = updated.size > 0 ? replaceFile(file, text) : undefined;
    if (obstacle) say(`${name}: not updated: ${obstacle}`);
    else if (updated.size > 0) {
      onWritten?.(name);
      for (const test of updated.keys()) updates.mended.add(test);
      say(`${name}: updated ${counted(updated.size, "expectation")}${newErrors(updated)}`);
    }
  }
  return updates;
}

function newErrors(updated: Update["updated"]): string {
  const lines = [...updated].flatMap(([{ line }, { isNewError }]) => isNewError ? [line] : []);
  if (lines.length === 0) return "";
  const listed = lines.slice(0, MOST_LINES_LISTED).join(", ") +
    (lines.length > MOST_LINES_LISTED ? ", …" : "");
  const errors = lines.length === 1 ? "an error (line" : "errors (lines";
  return `; ${counted(lines.length, "output")} became ${errors} ${listed}), which may be a crash`;
}

function flawedIfUnwritable(result: Result, { encoding }: TextFile): Result {
  const { revised } = result;
  if (!revised || encode(revised.expected + (revised.alsoExpected ?? ""), encoding)) return result;
  const flaw = `the output cannot be written in ${encoding.name}, the file's encoding`;
  return { ...result, outcome: { ...result.outcome, flaw } };
}
