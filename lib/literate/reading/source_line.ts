export const INDENT = "    ";
const TAB_WIDTH = INDENT.length;

/** A line of a document. Columns are indices into `plain`. */
export interface SourceLine {
  /** Counted from 1. */
  readonly number: number;
  readonly offset: number;
  readonly source: string;
  /** The line with tabs expanded and no-break spaces made plain, for reading its structure. */
  readonly plain: string;
}

export function splitLines(text: string): SourceLine[] {
  const lines: SourceLine[] = [];
  let offset = 0;
  for (const end of text.matchAll(/\r\n?|\n|$/g)) {
    const source = text.slice(offset, end.index);
    const plain = withoutTabs(withPlainSpaces(source));
    lines.push({ number: lines.length + 1, offset, source, plain });
    offset = end.index + end[0].length;
  }
  return lines;
}

/** The number of spaces that start at a column. */
export function spacesAt(plain: string, column: number): number {
  let end = column;
  while (plain[end] === " ") end++;
  return end - column;
}

/** The index into `source` of the first character at or after a column. */
export function indexAt({ source }: SourceLine, column: number): number {
  if (!source.includes("\t")) return Math.min(column, source.length);
  let index = 0;
  for (let at = 0; at < column && index < source.length; index++) {
    at += source[index] === "\t" ? TAB_WIDTH - at % TAB_WIDTH : 1;
  }
  return index;
}

export function withPlainSpaces(text: string): string {
  return text.replace(/[\u00a0\u2007\u202f]/g, " ");
}

function withoutTabs(text: string): string {
  let added = 0;
  return !text.includes("\t") ? text : text.replace(/\t/g, (_, index: number) => {
    const width = TAB_WIDTH - (index + added) % TAB_WIDTH;
    added += width - 1;
    return INDENT.slice(0, width);
  });
}
