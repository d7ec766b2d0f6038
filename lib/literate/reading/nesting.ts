import { LIMITS } from "../../core/limits.ts";
import { INDENT, type SourceLine, spacesAt } from "./source_line.ts";

const BULLET = /(?:[-+*]|\d{1,9}[.)])(?= |$)/y;
const FENCE = /`{3,}(?!.*`)|~{3,}/y;
const RULE = /([-*])(?: *\1){2,} *$/y;
const QUOTE = -1;

/**
 * The first line whose quotes and lists nest too deeply for `marked`, which recurses on them and
 * reads the text again at each level. Code is passed over, since `>>>>` is a fine program.
 */
export function firstOverNested(lines: readonly SourceLine[]): SourceLine | undefined {
  /** The open containers: QUOTE, or the width of a list item's marker. */
  const open: number[] = [];
  let fence: string | undefined;
  for (const line of lines) {
    const { plain } = line;
    if (plain.trim() === "") continue;
    let column = 0;
    let depth = 0;
    for (; depth < open.length; depth++) {
      const width = open[depth] === QUOTE ? quoteWidth(plain, column) : open[depth];
      if (open[depth] === QUOTE ? width === 0 : spacesAt(plain, column) < width) break;
      column += width;
    }
    if (depth < open.length) fence = undefined;
    open.length = depth;
    while (spacesAt(plain, column) < INDENT.length) {
      const marks = matchAt(FENCE, plain, column);
      if (fence !== undefined) {
        if (marks?.startsWith(fence)) fence = undefined;
        break;
      }
      fence = marks;
      if (fence !== undefined) break;
      const quote = quoteWidth(plain, column);
      const width = quote || (matchAt(RULE, plain, column) ? 0 : bulletWidth(plain, column));
      if (width === 0) break;
      if (open.push(quote ? QUOTE : width) > LIMITS.markdownNesting) return line;
      column += width;
    }
  }
  return undefined;
}

/** The columns that a quote's `>` takes up at a column, or 0 if there is none. */
export function quoteWidth(plain: string, column: number): number {
  const spaces = spacesAt(plain, column);
  if (spaces >= INDENT.length || plain[column + spaces] !== ">") return 0;
  return spaces + (plain[column + spaces + 1] === " " ? 2 : 1);
}

/** The columns that a list item's marker takes up at a column, or 0 if there is none. */
export function bulletWidth(plain: string, column: number): number {
  const bullet = matchAt(BULLET, plain, column);
  if (bullet === undefined) return 0;
  const width = spacesAt(plain, column) + bullet.length;
  const gap = spacesAt(plain, column + width);
  const isBare = gap > INDENT.length || column + width + gap === plain.length;
  return width + (isBare ? 1 : gap);
}

function matchAt(shape: RegExp, plain: string, column: number): string | undefined {
  shape.lastIndex = column + spacesAt(plain, column);
  return shape.exec(plain)?.[0];
}
