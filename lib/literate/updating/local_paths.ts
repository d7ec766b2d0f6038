import { bytesOfText } from "../../core/bytes.ts";
import { ESCAPED, hexEscape } from "../matching/escapes.ts";
import { type Expectation, linesIn, mapLines, programOf, type Test } from "../model/test.ts";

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
/** It also captures the rest of the path. */
const END = String.raw`(?![\w-])(?=([\w./-]*))`;
const NOTHING = "(?!)";
const RUN_FOLDER = String.raw`(?:wanda|cramtests)-[\da-f]{8,}`;
const TEST_FILE = "(?:/(?:test-body|test-input|output))?";
const FILE_NAME = String.raw`(?:[^\s/\\'"\x60:;,()<>[\]]|\\x[89a-f][\da-f])+`;

/** Finds machine-specific paths in the lines that an update would add. */
export class LocalPaths {
  /** Paths whose varying part is known, and can be written as `*`. */
  readonly #varying: RegExp;
  /** Any path in a temporary folder. */
  readonly #temporary: RegExp;

  constructor(folders: LocalFolders, readonly usesPatterns: boolean) {
    const shapes = [
      ...folders.roots.map((path) => ({ path, rest: `/+${RUN_FOLDER}${TEST_FILE}` })),
      ...folders.temporary.map((path) => ({ path, rest: `/+(?!${RUN_FOLDER})${FILE_NAME}` })),
      ...[folders.document, ...folders.leftBehind].map((path) => ({ path, rest: "" })),
    ];
    // Any of these folders may be inside another, and the innermost says what varies.
    shapes.sort((a, b) => b.path.length - a.path.length);
    const varying = shapes.map(({ path, rest }) => patternOf(path) + rest);
    varying.push(RUN_FOLDER + TEST_FILE);
    this.#varying = new RegExp(`${START}(?:${varying.join("|")})${END}`, "g");
    const roots = folders.roots.map(patternOf);
    this.#temporary = new RegExp(`${START}(?:${roots.join("|") || NOTHING})${END}`, "g");
  }

  /** Replaces machine-specific paths with globs, in the lines where that can be done. */
  replaceWithGlobs(test: Test, revised: Expectation): Expectation {
    const old = new Set(linesIn(test.expectation));
    const replaceInLine = (line: string): string => {
      if (old.has(line) || !this.#mayBeGlob(test, line)) return line;
      const paths = pathsIn(line, this.#varying, test);
      return paths.length > 0 ? globOf(line, paths) : line;
    };
    return mapLines(revised, replaceInLine);
  }

  /** Whether a new line still names such a path. */
  remainIn(test: Test, revised: Expectation): boolean {
    const old = new Set(linesIn(test.expectation));
    const hasPath = (line: string): boolean =>
      [this.#varying, this.#temporary].some((shape) => pathsIn(line, shape, test).length > 0);
    return linesIn(revised).some((line) => !old.has(line) && hasPath(line));
  }

  /** Cram matches a glob to the escaped line, and we to the line itself. */
  #mayBeGlob(test: Test, line: string): boolean {
    return this.usesPatterns && (test.kind === "cram-command" || !line.endsWith(ESCAPED));
  }
}

/** Matches the path with its slashes doubled too, and as cram escapes it. `/` starts all paths, and so matches none. */
function patternOf(path: string): string {
  if (path.length <= 1) return NOTHING;
  const spellings = [path, bytesOfText(path).replace(/[^ -~]/g, hexEscape)]
    .map((spelling) => spelling.split(/\/+/).map(RegExp.escape).join("/+"));
  return `(?:${spellings.join("|")})`;
}

/** A path that the test itself spells out is the same everywhere, and so is left out. */
function pathsIn(line: string, shape: RegExp, test: Test): RegExpExecArray[] {
  const input = test.kind === "example" ? test.input ?? "" : "";
  const isSpeltOut = (path: string): boolean =>
    programOf(test).includes(path) || input.includes(path);
  return [...line.matchAll(shape)].filter(([start, rest]) => !isSpeltOut(start + rest));
}

function globOf(line: string, paths: RegExpExecArray[]): string {
  const starts = [0, ...paths.map(({ index, 0: path }) => index + path.length)];
  const between = starts.map((start, i) =>
    line.slice(start, paths[i]?.index).replace(/[\\*?]/g, "\\$&")
  );
  const glob = between.join("*");
  // If only the paths needed escapes, the line has no `(esc)` on another machine.
  const mayLoseMark = glob.endsWith(ESCAPED) && !glob.includes("\\\\");
  return `${mayLoseMark ? `${glob.slice(0, -ESCAPED.length)}*` : glob} (glob)`;
}
