// The baseline's file, format 1. People keep these, so what it reads must never change.
// docs/specs/baseline.md describes it.
import { type Diagnostic, diagnostic } from "../../core/diagnostic.ts";
import type { Place, Source } from "../../core/source.ts";

/** One test that is known to fail on one implementation. */
export interface Entry {
  /** The document's path, from the baseline's folder. */
  file: string;
  heading: string;
  /** The start and end of the test's text. It is only for people. */
  excerpt: string;
  implementation: string;
  fingerprint: string;
  /** Only if the document has equal tests: which of those under its heading this is, from 1. */
  order: number | undefined;
}

/** An entry, and its line in the file. */
export interface ReadEntry extends Entry {
  place: Place;
}

/** The file is no baseline that this release can read. */
export class BadBaseline extends Error {
  readonly diagnostic: Diagnostic;

  constructor(message: string, place: Place, notes: string[] = []) {
    super(message);
    this.diagnostic = diagnostic(message, place, notes);
  }
}

const HEADER = "wanda baseline 1";
const TEXT = String.raw`"([^"\\]*(?:\\.[^"\\]*)*)"`;
const ENTRY = new RegExp(`^${TEXT} ${TEXT} ${TEXT} ${TEXT} ([0-9a-f]{16})(?: #([1-9]\\d*))?$`);
const CONFLICT_MARKER = /^(?:<{7}|={7}|>{7}|\|{7})/;
/** JSON leaves these as they are, but they would break a line or turn its text around. */
const UNSAFE_IN_A_LINE = /[\x7f-\x9f\u2028-\u202e\u2066-\u2069\ufeff]/g;

/** An entry that a merge has left twice counts once. */
export function parseBaseline(source: Source): ReadEntry[] {
  const entries = new Map<string, ReadEntry>();
  let hasHeader = false;
  for (const { 0: whole, index: offset } of source.text.matchAll(/[^\r\n]+/g)) {
    const line = whole.trim();
    const place = { source, offset, length: whole.length };
    if (CONFLICT_MARKER.test(line)) {
      const advice = "keep the lines of both sides, remove the markers, and record it again";
      throw new BadBaseline("the baseline has a merge conflict", place, [advice]);
    }
    if (line === HEADER) hasHeader = true;
    else if (line !== "") {
      entries.set(line, hasHeader ? entryIn(line, place) : noHeader(line, place));
    }
  }
  if (!hasHeader) noHeader("", { source, offset: 0, length: 1 });
  return [...entries.values()];
}

/** Its lines are sorted, so that they keep their places whatever happens to the documents. */
export function formatBaseline(entries: readonly Entry[]): string {
  const lines = [...new Set(entries.map(lineOf))].sort();
  return `${[HEADER, ...lines].join("\n")}\n`;
}

function noHeader(line: string, place: Place): never {
  const version = /^wanda baseline (\d+)$/.exec(line)?.[1];
  if (version) {
    throw new BadBaseline(`this baseline has format ${version}, which needs a newer wanda`, place);
  }
  throw new BadBaseline(`this is not a baseline, whose first line is \`${HEADER}\``, place);
}

function entryIn(line: string, place: Place): ReadEntry {
  const fields = ENTRY.exec(line);
  try {
    if (fields) {
      const [file, heading, excerpt, implementation] = fields.slice(1, 5).map(unquoted);
      const order = fields[6] === undefined ? undefined : Number(fields[6]);
      return { file, heading, excerpt, implementation, fingerprint: fields[5], order, place };
    }
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
  const notes = ["remove the line, and record the baseline again"];
  throw new BadBaseline("this line of the baseline is not an entry", place, notes);
}

function lineOf({ file, heading, excerpt, implementation, fingerprint, order }: Entry): string {
  const line = `${[file, heading, excerpt, implementation].map(quoted).join(" ")} ${fingerprint}`;
  return order === undefined ? line : `${line} #${order}`;
}

function quoted(text: string): string {
  return JSON.stringify(text).replace(
    UNSAFE_IN_A_LINE,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function unquoted(text: string): string {
  return text.includes("\\") ? JSON.parse(`"${text}"`) : text;
}
