// An editor or a formatter may join a test's lines, or split its arrow. What is left is no test, but it
// still has an arrow somewhere.
import type { BlockRow } from "./block_row.ts";
import type { CodeBlock } from "./code_blocks.ts";
import { fenceMarksIn } from "./label.ts";
import type { MarkdownLine } from "./markdown.ts";
import { type Problem, warning } from "./problem.ts";

const ARROW = /(?:= ?){3}>|(?:\? ?){3}>/;
const ARROW_AS_WORD = new RegExp(`(?<!\\S)\\\\?(?:${ARROW.source})(?!\\S)`);
const CODE_SPAN = /(?<!`)(`+)(?!`)[^]{1,2000}?(?<!`)\1(?!`)|<code>.{0,200}?<\/code>/g;
const QUOTED_OR_COMMENT =
  /"[^"]*"|'[^']*'|(?:^|\s)(?:#|;|\/\/|--|%)\s*[=?].*|^\s*(?:#|;|\/\/|--|%).*/g;

const JOINED = "this looks like a test but is not one: its arrow must start a line, in one piece";

/** The arrows in text, and in those blocks of a functionality that hold no test. */
export function strayArrows(
  lines: readonly MarkdownLine[],
  untested: readonly CodeBlock[],
): Problem[] {
  const inCode = untested.flatMap(({ rows, fence }) => {
    // Code that is run some other way may well print an arrow.
    const isRun = !fence || fence.label.words.includes("prelude") || fence.label.values.has("file");
    return rows.filter(({ text, line }) =>
      !isText(line) && (isRun ? ARROW_AS_WORD : ARROW).test(text)
    )
      .map(({ line }) => warning(line, JOINED));
  });
  if (!lines.some((line) => isText(line) && ARROW.test(line.plain))) return inCode;
  // A code span may go on over several lines of its paragraph.
  const prose = lines.map((line) =>
    isText(line) && !fenceMarksIn(line.plain.trim()) ? line.plain : ""
  ).join("\n")
    .replace(
      /.+(?:\n.+)*/g,
      (paragraph) => paragraph.replace(CODE_SPAN, (span) => span.replace(/./g, "x")),
    )
    .split("\n");
  const inText = lines.filter((_, i) => ARROW_AS_WORD.test(prose[i]))
    .map((line) => warning(line, `${JOINED}; if it is prose, put it in backticks`));
  return [...inCode, ...inText];
}

/** Whether a line of a program is likely what is left of the test before. */
export function holdsArrow({ text }: BlockRow): boolean {
  return ARROW.test(text) && ARROW_AS_WORD.test(text.replace(QUOTED_OR_COMMENT, "x"));
}

function isText({ role }: MarkdownLine): boolean {
  return role === "prose" || role === "comment";
}
