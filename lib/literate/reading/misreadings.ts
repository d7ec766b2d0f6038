// Examples that have likely been read otherwise than they were meant. `--update` leaves those alone.
import type { Example } from "../model/test.ts";
import type { Misreading } from "../model/update_blocker.ts";
import { type BlockRow, isShortArrow } from "./block_row.ts";
import { LONG_ARROW, type TestEntry } from "./entries.ts";
import { fenceMarksIn } from "./label.ts";
import type { Fence, MarkdownLine } from "./markdown.ts";
import { isPragma } from "./pragma.ts";
import { type Problem, warning } from "./problem.ts";
import { holdsArrow } from "./stray_arrows.ts";

const LONG_INPUT_ARROW = /^<={2,}/;

/**
 * Finds what a freestyle body has taken in by mistake. `line` is the test's first. The warnings are
 * added to `problems`.
 */
export function checkBody(
  body: readonly BlockRow[],
  { line, fence, expected }: { line: MarkdownLine; fence: Fence | undefined; expected: string },
  problems: Problem[],
): Misreading | undefined {
  const rows = body.filter((row) => !row.part);
  // A test whose lines were joined is taken in by the next, unless this one just prints an arrow.
  const isJoined = (row: BlockRow): boolean =>
    row !== rows.at(-1) && holdsArrow(row) && !/[=?]{3}>/.test(expected);
  rows.forEach((row, i) => {
    const continuesLast = i > 0 && isSwallowed(rows[i - 1]) && rows[i - 1].text[0] === row.text[0];
    if (continuesLast || !(isSwallowed(row) || isJoined(row))) return;
    const message = `this is read as part of the body of the test on line ${line.number}`;
    problems.push(warning(row.line, message));
  });

  if (fence) {
    const isUnclosed = rows.some((row) => row.line === fence.swallowedOpener);
    return isUnclosed ? { kind: "unclosed-fence", line: fence.opener.number } : undefined;
  }
  const marks = rows.filter(({ text }) => fenceMarksIn(text));
  if (marks.length !== 1 || marks[0].line !== line) return undefined;
  const message = "this fence is indented, so it is read as part of a test's body; unindent it";
  problems.push(warning(line, message));
  return { kind: "indented-fence" };
}

/** Whether a row of a body was meant as an expectation or a pragma. */
function isSwallowed(row: BlockRow): boolean {
  return LONG_ARROW.test(row.text.trim()) || isPragma(row) ||
    (row.isFreestyle && !row.text.startsWith("<"));
}

/** Where a block's other arrows are long, a line such as PHP's `?>`, or `<= 3`, may be part of a program. */
export function checkShortArrows(
  rows: readonly BlockRow[],
  entries: readonly TestEntry[],
  tests: readonly Example[],
): void {
  const isLong = ({ introducer }: BlockRow): boolean =>
    LONG_ARROW.test(introducer) || LONG_INPUT_ARROW.test(introducer);
  if (!rows.some(isShortArrow) || !rows.some(isLong)) return;
  const short = entries.flatMap(({ input, expectation }) => [...input, ...expectation]).find(
    isShortArrow,
  );
  if (!short) return;

  const { introducer: arrow, line: { number: line } } = short;
  for (const test of tests) {
    test.updateBlocker ??= { kind: "short-arrow", arrow, line };
    test.hint ??= `the \`${arrow}\` on line ${line} is read as an arrow, but may be part of a ` +
      "program; if so, start each line of that with `| `, and expect with `= `";
  }
}
