import { counted, printable } from "../../../core/wording.ts";
import type { Result } from "../../../literate/model.ts";
import { type Update, updateExpectations } from "../../../literate/running/update.ts";
import { encode } from "../../io/encoding.ts";
import type { TextFile } from "../../io/input.ts";
import { writeError } from "../../io/output.ts";
import { replaceFile } from "../../io/replace_file.ts";
import type { Suite } from "./suite.ts";

const MOST_LINES_LISTED = 10;

/** Does `--update`, says what it did and did not do, and returns whether no failure is left. */
export function updateFiles(
  suite: Suite,
  results: readonly Result[],
  onWritten?: (path: string) => void,
): boolean {
  let isComplete = true;
  const say = (text: string): void => writeError(`${printable(text)}\n`);
  for (const [name, own] of Map.groupBy(results, ({ test }) => test.file)) {
    const file = suite.files.get(name)!;
    const { text, updated, declined } = updateExpectations(
      file.text,
      own.map((result) => flawedIfUnwritable(result, file)),
      { parse: (text) => suite.parse(name, text).tests, isNamed: (test) => suite.named.has(test) },
    );
    for (const { test, reason } of declined) say(`${name}:${test.line}: not updated: ${reason}`);
    const obstacle = updated.size > 0 ? replaceFile(file, text) : undefined;
    if (obstacle) say(`${name}: not updated: ${obstacle}`);
    else if (updated.size > 0) {
      onWritten?.(name);
      say(`${name}: updated ${counted(updated.size, "expectation")}${newErrors(updated)}`);
    }
    isComplete &&= declined.length === 0 && !obstacle;
  }
  return isComplete;
}

function newErrors(updated: Update["updated"]): string {
  const hasStatus = (text: string): boolean => /^\[[1-9]\d*\]\n+$(?![^])/m.test(text);
  const lines = [...updated].filter(([test, { kind, expected }]) =>
    test.transcript
      ? hasStatus(expected) && !hasStatus(test.expected)
      : kind === "error" && test.kind !== kind
  ).map(([{ line }]) => line);
  if (lines.length === 0) return "";
  const listed = lines.slice(0, MOST_LINES_LISTED).join(", ") +
    (lines.length > MOST_LINES_LISTED ? ", …" : "");
  return `; ${
    counted(lines.length, "output")
  } became an error (line ${listed}), which may be a crash`;
}

function flawedIfUnwritable(result: Result, { encoding }: TextFile): Result {
  const { revised } = result;
  if (!revised || encode(revised.expected + (revised.alsoExpected ?? ""), encoding)) return result;
  const flaw = `the output cannot be written in ${encoding.name}, the file's encoding`;
  return { ...result, outcome: { ...result.outcome, flaw } };
}
