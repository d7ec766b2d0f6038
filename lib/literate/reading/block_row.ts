import { type Line, withPlainSpaces } from "./line.ts";

export type Part = "pragma" | "body" | "input" | "output" | "error";

/** A line of a block, less the block's indentation. */
export interface Row {
  line: Line;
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

export function rowAt(line: Line, column: number): Row {
  const text = line.source.slice(line.indexAt(column));
  const introducer = INTRODUCER.exec(text)?.[0] ?? "";
  const part: Part | undefined = PARTS[introducer[0]];
  return { line, text, part, isFreestyle: introducer.length > 1 && part !== "pragma", introducer };
}

export function isBlank(row: Row): boolean {
  return row.text.trim() === "";
}

export function isVerbose(row: Row): boolean {
  return row.part !== undefined && !row.isFreestyle;
}

export function isExpectation(row: Row | undefined): boolean {
  return row?.part === "output" || row?.part === "error";
}

export function afterIntroducer({ text, introducer, part }: Row): string {
  return text.slice(introducer.length + (part === "pragma" ? 0 : 1));
}

export function prefixOf({ line, text }: Row): string {
  return line.source.slice(0, line.source.length - text.length);
}

/** No-break spaces in a row's own indentation or introducer show that it was pasted from a page. */
export function isPasted(row: Row): boolean {
  const lead = prefixOf(row) + (row.part ? row.text.charAt(row.introducer.length) : "");
  return withPlainSpaces(lead) !== lead;
}
