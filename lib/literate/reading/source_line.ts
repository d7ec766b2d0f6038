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

/** `convert` is applied as they are made, which spares a long document a second copy of them all. */
export function splitLines<Line>(text: string, convert: (line: SourceLine) => Line): Line[] {
  const lines: Line[] = [];
  let offset = 0;
  // Most documents have nothing to make plain, and only one kind of line end.
  const isPlain = withPlainSpaces(text) === text && !text.includes("\t");
  for (const source of text.split(text.includes("\r") ? /\r\n?|\n/ : "\n")) {
    const plain = isPlain ? source : withoutTabs(withPlainSpaces(source));
    lines.push(convert({ number: lines.length + 1, offset, source, plain }));
    offset += source.length + (text.startsWith("\r\n", offset + source.length) ? 2 : 1);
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
  return text.replace(/\t/g, (_, index: number) => {
    const width = TAB_WIDTH - (index + added) % TAB_WIDTH;
    added += width - 1;
    return INDENT.slice(0, width);
  });
}
