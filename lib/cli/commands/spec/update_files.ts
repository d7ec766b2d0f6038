import { counted, printable } from "../../../core/wording.ts";
import { FENCE_LANGUAGES } from "../../../functionalities.ts";
import type { Result } from "../../../literate/model.ts";
import { parseDocument } from "../../../literate/reading/parse_document.ts";
import { updateExpectations } from "../../../literate/running/update.ts";
import { causeOf } from "../../failure.ts";
import { decode, encode } from "../../io/encoding.ts";
import type { TextFile } from "../../io/input.ts";
import { writeError } from "../../io/output.ts";
import { folderOf } from "../../io/paths.ts";

/** Does `--update`, says what it did and did not do, and returns whether no failure is left. */
export function updateFiles(
  files: ReadonlyMap<string, TextFile>,
  results: readonly Result[],
): boolean {
  let isComplete = true;
  const say = (text: string): void => writeError(`${printable(text)}\n`);
  for (const [name, own] of Map.groupBy(results, ({ test }) => test.file)) {
    const file = files.get(name)!;
    const { text, updated, declined } = updateExpectations(
      file.text,
      own.map((result) => result.status === "failed" ? flawedIfUnwritable(result, file) : result),
      (text) => parseDocument(name, text, FENCE_LANGUAGES).tests,
    );
    for (const { test, reason } of declined) say(`${name}:${test.line}: not updated: ${reason}`);
    const obstacle = updated.length > 0 ? replaceContents(file, text) : undefined;
    if (obstacle) say(`${name}: not updated: ${obstacle}`);
    else if (updated.length > 0) say(`${name}: updated ${counted(updated.length, "expectation")}`);
    isComplete &&= declined.length === 0 && !obstacle;
  }
  return isComplete;
}

function flawedIfUnwritable(result: Result, { encoding }: TextFile): Result {
  if (encode(result.outcome.text, encoding)) return result;
  const flaw = `the output cannot be written in ${encoding.name}, the file's encoding`;
  return { ...result, outcome: { ...result.outcome, flaw } };
}

/** Writes beside the file and renames, so that it is never seen half written. Returns any obstacle. */
function replaceContents(file: TextFile, text: string): string | undefined {
  const bytes = encode(text, file.encoding)!;
  if (decode(bytes)?.text !== text) {
    return "the new text would not read back in the file's encoding";
  }
  let temporary: string | undefined;
  try {
    const path = Deno.realPathSync(file.name);
    const { mode } = Deno.statSync(path);
    if (mode !== null && (mode & 0o222) === 0) return "the file is read-only";
    temporary = Deno.makeTempFileSync({ dir: folderOf(path), prefix: ".wanda-" });
    {
      using copy = Deno.openSync(temporary, { write: true });
      for (let written = 0; written < bytes.length;) {
        written += copy.writeSync(bytes.subarray(written));
      }
      copy.syncSync();
    }
    if (mode !== null && Deno.build.os !== "windows") Deno.chmodSync(temporary, mode & 0o7777);
    const current = Deno.readFileSync(path);
    if (current.length !== file.bytes.length || current.some((byte, i) => byte !== file.bytes[i])) {
      return "the file changed while its tests ran";
    }
    Deno.renameSync(temporary, path);
    temporary = undefined;
  } catch (error) {
    return causeOf(error);
  } finally {
    if (temporary) Deno.removeSync(temporary);
  }
}
