import type { Result } from "../model.ts";
import type { Matching } from "./judge.ts";

/** The folders that differ from one run or machine to the next. */
export interface LocalFolders {
  document: string;
  /** Those that temporary folders are made in, by all their names. */
  roots: readonly string[];
  /** Those in which all names are made up, as `TMPDIR` is. */
  temporary: readonly string[];
  /** What is still in those. Only this shows where a name with spaces ends. */
  leftBehind: readonly string[];
}

/** A path may follow an option, as in `-I/usr/include`, or an escaped tab or colour. */
const START = String.raw`(?:(?<![\w.-])|(?<=(?<!\S)-\w|\\[trn]|\[[\d;]*m))`;
const END = String.raw`(?![\w-])`;
const RUN_FOLDER = String.raw`(?:wanda|cramtests)-[\da-f]{8,}`;
const TEST_FILE = "(?:/(?:test-body|test-input|output))?";

/** Has a result's new lines hold anywhere, with ` (glob)`. If they cannot, the result has a flaw. */
export function withoutLocalPaths(
  result: Result,
  folders: LocalFolders,
  matching: Matching,
): Result {
  const { test, revised, outcome } = result;
  if (!revised) return result;
  const anyOf = (paths: readonly string[]): string =>
    `(?:${paths.filter((path) => path.length > 1).map(RegExp.escape).join("|") || "(?!)"})`;
  const varying = [
    anyOf([folders.document, ...folders.leftBehind]),
    `${anyOf(folders.temporary)}/(?!${RUN_FOLDER})[^\\s/\\\\'"\`:;,()<>[\\]]+`,
    `(?:${anyOf(folders.roots)}/)?${RUN_FOLDER}${TEST_FILE}`,
  ];
  // A path that the test itself spells out is the same everywhere.
  const spelt = `${test.body}\n${test.input}`;
  const finder = (source: string): (line: string) => RegExpExecArray[] => {
    const paths = new RegExp(`${START}(?:${source})${END}(?=([\\w./-]*))`, "g");
    return (line) =>
      [...line.matchAll(paths)].filter(([path, rest]) => !spelt.includes(path + rest));
  };
  const [varyingIn, temporaryIn] = [varying.join("|"), anyOf(folders.roots)].map(finder);

  const old = new Set(`${test.expected}\n${test.alsoExpected ?? ""}`.split("\n"));
  let { flaw } = outcome;
  const portable = (line: string): string => {
    if (old.has(line)) return line;
    const paths = varyingIn(line);
    const written = paths.length > 0 && matching.mayBeGlob(line) ? globOf(line, paths) : line;
    if (varyingIn(written).length + temporaryIn(written).length > 0) {
      flaw ??= "the output names a temporary file or the document's folder; match it with `(glob)`";
    }
    return written;
  };
  const [expected, alsoExpected] = [revised.expected, revised.alsoExpected]
    .map((text) => text?.split("\n").map(portable).join("\n"));
  return {
    ...result,
    revised: { ...revised, expected: expected!, alsoExpected },
    outcome: { ...outcome, flaw },
  };
}

function globOf(line: string, paths: RegExpExecArray[]): string {
  const starts = [0, ...paths.map(({ index, 0: path }) => index + path.length)];
  const between = starts.map((start, i) =>
    line.slice(start, paths[i]?.index).replace(/[\\*?]/g, "\\$&")
  );
  return `${between.join("*")} (glob)`;
}
