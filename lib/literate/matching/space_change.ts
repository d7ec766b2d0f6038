// `--ignore-space-change`. The usual matching is done on copies of the test and the answer in which each
// run of spaces and tabs is one space, and none ends a line.
import type { Answer } from "../model/outcome.ts";
import { type Expectation, linesIn, mapLines, type Test } from "../model/test.ts";
import { ESCAPED, escaped } from "./escapes.ts";
import { normalised } from "./normalised.ts";
import { looksLikePattern, patternsOf } from "./patterns.ts";

export const SPACE_HINT = "it would pass with --ignore-space-change";

/** Nothing if the copies would be the same as the originals. */
export async function withSpacesCollapsed(
  test: Test,
  answer: Answer,
): Promise<{ test: Test; answer: Answer } | undefined> {
  const written = linesIn(test.expectation);
  const isUnchanged = written.every((line) => collapsedExpected(line) === line) &&
    linesIn(answer).every((line) => collapsed(line) === line);
  if (isUnchanged) return undefined;

  // A pattern such as `a\tb (re)` may ask for the very spaces.
  const patterns = await patternsOf(written.map(collapsedExpected).filter(looksLikePattern));
  const collapsedActual = (line: string): string => {
    const short = collapsed(line);
    return patterns.some(({ matches }) => matches(line) && !matches(short)) ? line : short;
  };
  const copy = mapLines(answer, collapsedActual);
  if (test.kind === "example") copy.text = normalised(copy.text);
  return { test: collapsedTest(test), answer: copy };
}

/** A revision of the copies, with each line spaced as the test has it, or else as the answer does. */
export function withSpacesRestored(revised: Expectation, test: Test, answer: Answer): Expectation {
  const written = Map.groupBy(linesIn(test.expectation), collapsedExpected);
  const printed = linesIn(answer).map((line) => line.replace(/\r$/, ""));
  const actual = Map.groupBy(printed.flatMap((line) => [line, escaped(line)]), collapsedExpected);
  const restored = (line: string): string =>
    written.get(line)?.shift() ?? (line && (actual.get(line)?.shift() ?? line));
  // What follows a transcript's last newline is no line.
  const end = revised.text.endsWith("\n") ? "\n" : "";
  const copy = mapLines({ ...revised, text: revised.text.replace(/\n$/, "") }, restored);
  return { ...copy, text: copy.text + end };
}

function collapsedTest(test: Test): Test {
  const copyOf = <Own extends Pick<Test, "expectation">>(own: Own): Own => (
    { ...own, expectation: mapLines(own.expectation, collapsedExpected) }
  );
  if (test.kind !== "example" || !test.prelude) return copyOf(test);
  return { ...copyOf(test), prelude: { ...test.prelude, tests: test.prelude.tests.map(copyOf) } };
}

function collapsed(line: string): string {
  return line.replace(/[ \t]+/g, " ").replace(/ (?=\r?$)/, "");
}

function collapsedExpected(line: string): string {
  const tabFor = (escape: string): string => escape === "\\t" ? "\t" : escape;
  return collapsed(line.endsWith(ESCAPED) ? line.replace(/\\./g, tabFor) : line);
}
