// Tests that have likely been read otherwise than they were meant. `--update` leaves those alone.
import type { WrittenTest } from "../model.ts";
import { type BlockRow, isExpectation } from "./block_row.ts";
import { LONG_ARROW } from "./entries.ts";
import { fenceMarksIn } from "./label.ts";
import type { Fence, MarkdownLine } from "./markdown.ts";
import { isPragma } from "./pragma.ts";
import { holdsArrow } from "./stray_arrows.ts";

/** Warns of what a freestyle body has taken in by mistake, and says if the test is then in doubt. */
export function doubtAboutBody(
  body: readonly BlockRow[],
  expected: string,
  line: MarkdownLine,
  fence: Fence | undefined,
  warn: (line: MarkdownLine, message: string) => void,
): string | undefined {
  const plain = body.filter((row) => !row.part);
  const isSwallowed = (row: BlockRow | undefined): boolean =>
    row !== undefined && (LONG_ARROW.test(row.text.trim()) || isPragma(row) ||
      (row.isFreestyle && !row.text.startsWith("<")));
  // A test whose lines were joined is taken in by the next, unless this one just prints an arrow.
  const isJoined = (row: BlockRow): boolean =>
    row !== plain.at(-1) && holdsArrow(row) && !/[=?]{3}>/.test(expected);
  const goesOn = (i: number): boolean =>
    isSwallowed(plain[i - 1]) && plain[i - 1].text[0] === plain[i].text[0];
  for (const row of plain.filter((row, i) => (isSwallowed(row) || isJoined(row)) && !goesOn(i))) {
    warn(row.line, `this is read as part of the body of the test on line ${line.number}`);
  }
  if (plain.some((row) => row.line === fence?.swallowedOpener)) return "its fence is not closed";
  const marks = fence ? [] : plain.filter(({ text }) => fenceMarksIn(text));
  if (marks.length !== 1 || marks[0].line !== line) return undefined;
  warn(line, "this fence is indented, so it is read as part of a test's body; unindent it");
  return "its fence is indented";
}

/** Where the other arrows are long, a line such as PHP's `?>` may be part of a program. */
export function doubtShortArrows(rows: readonly BlockRow[], tests: WrittenTest[]): void {
  const isExpected = (row: BlockRow): boolean =>
    tests.some(({ expectation, lastLine }) =>
      expectation.line <= row.line.number && row.line.number <= lastLine
    );
  const short = rows.find((row) =>
    isExpectation(row) && row.introducer.length === 2 && isExpected(row)
  );
  if (!short || !rows.some(({ introducer }) => LONG_ARROW.test(introducer))) return;
  const doubt =
    `the \`${short.introducer}\` on line ${short.line.number} is read as an arrow, but may be part of a program`;
  for (const test of tests) {
    test.doubt ??= doubt;
    test.hint ??= `${doubt}; if so, start each line of that with \`| \`, and expect with \`= \``;
  }
}
