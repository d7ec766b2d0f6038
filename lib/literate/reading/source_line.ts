export const INDENT = "    ";
const TAB_WIDTH = INDENT.length;

/** A line of a document, and where Markdown puts it. Columns are indices into `plain`. */
export class Line {
  /** The line with tabs expanded and no-break spaces made plain, for reading its structure. */
  readonly plain: string;
  /** The column where the content of its innermost list item or quote starts. */
  margin = 0;
  /** The same, counting quotes only. */
  quoteMargin = 0;
  role: "other" | "heading" | "prose" | "fenced" = "other";
  /** Whether the line has been dealt with, so that it is no near miss. */
  isClaimed = false;

  constructor(readonly number: number, readonly offset: number, readonly source: string) {
    const spaced = withPlainSpaces(source);
    let added = 0;
    this.plain = !source.includes("\t") ? spaced : spaced.replace(/\t/g, (_, index: number) => {
      const width = TAB_WIDTH - (index + added) % TAB_WIDTH;
      added += width - 1;
      return INDENT.slice(0, width);
    });
  }

  /** What stands inside the innermost container, less its indentation. */
  get content(): string {
    return this.plain.slice(this.margin).trim();
  }

  /** The number of spaces that start at a column. */
  spacesAt(column: number): number {
    let end = column;
    while (this.plain[end] === " ") end++;
    return end - column;
  }

  /** The index into `source` of the first character at or after a column. */
  indexAt(column: number): number {
    if (!this.source.includes("\t")) return Math.min(column, this.source.length);
    let index = 0;
    for (let at = 0; at < column && index < this.source.length; index++) {
      at += this.source[index] === "\t" ? TAB_WIDTH - at % TAB_WIDTH : 1;
    }
    return index;
  }
}

export function withPlainSpaces(text: string): string {
  return text.replace(/[\u00a0\u2007\u202f]/g, " ");
}

export function splitLines(text: string): Line[] {
  const lines: Line[] = [];
  let offset = 0;
  for (const end of text.matchAll(/\r\n?|\n|$/g)) {
    lines.push(new Line(lines.length + 1, offset, text.slice(offset, end.index)));
    offset = end.index + end[0].length;
  }
  return lines;
}
