import type { MarkdownLine } from "./markdown.ts";
import { INDENT, indexAt, withPlainSpaces } from "./source_line.ts";

type Part = "pragma" | "body" | "input" | "output" | "error";

/** A line of a block, less the block's indentation. */
export interface BlockRow {
  line: MarkdownLine;
  text: string;
  /** Set if the text starts with an introducer. */
  part?: Part;
  isFreestyle: boolean;
  introducer: string;
}

/** An editor may have trimmed the space after an introducer that has no text. */
const INTRODUCER = /^(?:->|(?:[|+=?]|={1,3}>|\?{1,3}>|<={1,3})(?=[ \t\u00a0\u2007\u202f]|$))/;

const PARTS: Record<string, Part> = {
  "-": "pragma",
  "|": "body",
  "+": "input",
  "<": "input",
  "=": "output",
  "?": "error",
};

export function rowAt(line: MarkdownLine, column: number): BlockRow {
  const text = line.source.slice(indexAt(line, column));
  return rowOf(line, text, INTRODUCER.exec(text)?.[0] ?? "");
}

/** falderal knows an introducer only by the plain space after it. */
export function falderalRow(line: MarkdownLine): BlockRow {
  const row = rowAt(line, INDENT.length);
  const isExact = row.part === "pragma" || row.text[row.introducer.length] === " ";
  return isExact ? row : rowOf(line, row.text, "");
}

function rowOf(line: MarkdownLine, text: string, introducer: string): BlockRow {
  const part: Part | undefined = PARTS[introducer[0]];
  return { line, text, part, isFreestyle: introducer.length > 1 && part !== "pragma", introducer };
}

export function isBlank(row: BlockRow): boolean {
  return row.text.trim() === "";
}

export function isVerbose(row: BlockRow): boolean {
  return row.part !== undefined && !row.isFreestyle;
}

export function isExpectation(row: BlockRow | undefined): boolean {
  return row?.part === "output" || row?.part === "error";
}

/** `=>`, `?>` or `<=`. */
export function isShortArrow({ isFreestyle, introducer }: BlockRow): boolean {
  return isFreestyle && introducer.length === 2;
}

export function afterIntroducer({ text, introducer, part }: BlockRow): string {
  return text.slice(introducer.length + (part === "pragma" ? 0 : 1));
}

export function prefixOf({ line, text }: BlockRow): string {
  return line.source.slice(0, line.source.length - text.length);
}

/** No-break spaces in a row's own indentation or introducer show that it was pasted from a page. */
export function isPasted(row: BlockRow): boolean {
  const lead = prefixOf(row) + (row.part ? row.text.charAt(row.introducer.length) : "");
  return withPlainSpaces(lead) !== lead;
}
