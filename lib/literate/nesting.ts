import { LIMITS } from "../core/limits.ts";
import { INDENT, type Line } from "./line.ts";

const BULLET = /(?:[-+*]|\d{1,9}[.)])(?= |$)/y;
const FENCE = /`{3,}(?!.*`)|~{3,}/y;
const RULE = /([-*])(?: *\1){2,} *$/y;
const QUOTE = -1;

export const TOO_DEEP = `quotes and lists are nested more than ${LIMITS.markdownNesting} deep`;
const TOO_RAGGED =
  `a quote is broken off more than ${LIMITS.markdownQuoteBreaks} times with no blank line between`;

/**
 * The first line that is too much for `marked`, and why. It recurses on quotes and lists, and reads
 * the rest of a quote again after each line that lacks its `>`. Code is passed over, since `>>>>` is
 * a fine program.
 */
export function firstUnparsable(lines: readonly Line[]): [Line, string] | undefined {
  let quoteBreaks = 0;
  /** The open containers: QUOTE, or the width of a list item's marker. */
  const open: number[] = [];
  let fence: string | undefined;
  for (const line of lines) {
    if (line.plain.trim() === "") {
      quoteBreaks = 0;
      continue;
    }
    let column = 0;
    let depth = 0;
    for (; depth < open.length; depth++) {
      const width = open[depth] === QUOTE ? quoteWidth(line, column) : open[depth];
      if (open[depth] === QUOTE ? width === 0 : line.spacesAt(column) < width) break;
      column += width;
    }
    if (depth < open.length) fence = undefined;
    quoteBreaks += open.splice(depth).filter((container) => container === QUOTE).length;
    if (quoteBreaks > LIMITS.markdownQuoteBreaks) return [line, TOO_RAGGED];
    while (line.spacesAt(column) < INDENT.length) {
      const marks = matchAt(FENCE, line, column);
      if (fence !== undefined || marks !== undefined) {
        fence = fence === undefined ? marks : marks?.startsWith(fence) ? undefined : fence;
        break;
      }
      const quote = quoteWidth(line, column);
      const width = quote || (matchAt(RULE, line, column) ? 0 : bulletWidth(line, column));
      if (width === 0) break;
      if (open.push(quote ? QUOTE : width) > LIMITS.markdownNesting) return [line, TOO_DEEP];
      column += width;
    }
  }
  return undefined;
}

/** The columns that a quote's `>` takes up at a column, or 0 if there is none. */
export function quoteWidth(line: Line, column: number): number {
  const spaces = line.spacesAt(column);
  if (spaces >= INDENT.length || line.plain[column + spaces] !== ">") return 0;
  return spaces + (line.plain[column + spaces + 1] === " " ? 2 : 1);
}

/** The columns that a list item's marker takes up at a column, or 0 if there is none. */
export function bulletWidth(line: Line, column: number): number {
  const bullet = matchAt(BULLET, line, column);
  if (bullet === undefined) return 0;
  const width = line.spacesAt(column) + bullet.length;
  const gap = line.spacesAt(column + width);
  const isBare = gap > INDENT.length || column + width + gap === line.plain.length;
  return width + (isBare ? 1 : gap);
}

function matchAt(shape: RegExp, line: Line, column: number): string | undefined {
  shape.lastIndex = column + line.spacesAt(column);
  return shape.exec(line.plain)?.[0];
}
