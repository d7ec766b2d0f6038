import { INDENT, type Line } from "./line.ts";
import { PRAGMA_START } from "./pragma.ts";

/** Arrows this long seldom mean anything but an expectation. */
export const LONG_ARROW = /^(={2,}>|\?{2,}>)/;

/** Lines outside any test or pragma that look meant for one: the first of each run of lines. */
export function* nearMisses(lines: readonly Line[]): Generator<[Line, string]> {
  let hasBody = false;
  let isReported = false;
  for (const [index, line] of lines.entries()) {
    const { content } = line;
    if (line.isClaimed || content === "") {
      hasBody = isReported = false;
      continue;
    }
    const endsRun = /^(```|~~~|$)/.test(lines[index + 1]?.content ?? "");
    const isInPlace = line.spacesAt(line.margin) === (line.role === "fenced" ? 0 : INDENT.length);
    const isExpectation = LONG_ARROW.test(content) ||
      ((endsRun || isInPlace) && /^[=?]>./.test(content)) ||
      (endsRun && isInPlace && /^[=?] /.test(content)) ||
      (hasBody && /^[=?]/.test(content) && !/^==+$/.test(content));
    hasBody ||= content.startsWith("|");
    if (isReported || !(isExpectation || PRAGMA_START.test(content))) continue;
    isReported = true;
    yield [
      line,
      `this looks like ${isExpectation ? "a test" : "a pragma"} but is not one: ${cause(line)}`,
    ];
  }
}

function cause(line: Line): string {
  const arrow = /^([=?]+>|[=?])(.?)/.exec(line.content);
  if (arrow && arrow[1].length > "===>".length) return "an arrow has three `=` or `?` at most";
  if (arrow && arrow[2].trim() !== "") return `\`${arrow[1]}\` needs a space after it`;
  const indent = line.spacesAt(line.margin);
  if (line.role === "fenced" && indent > 0) return "in a fence, it must start its line";
  if (line.role !== "fenced" && indent !== INDENT.length) {
    return `it is indented by ${indent} and needs 4 spaces`;
  }
  if (arrow?.[1].length === 1) return `\`${arrow[1]}\` needs \`| \` before each line of the body`;
  return "the block has lines that are not part of it";
}
