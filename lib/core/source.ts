/** A program's text, and the name that messages give it. */
export interface Source {
  readonly name?: string;
  readonly text: string;
}

/** A stretch of a source. Cheap to keep; `locate` works out its line only when one is needed. */
export interface Place {
  readonly source: Source;
  readonly offset: number;
  readonly length: number;
}

/** Where in a program something stands. */
export interface SourceLocation {
  /** The file's name, if the program came from one. */
  file?: string;
  /** Counted from 1. */
  line: number;
  /** Counted from 1, in code points. */
  column: number;
  /** The line around the place, cut short if it is long: what precedes, the place, what follows. */
  excerpt: [before: string, marked: string, after: string];
}

const EXCERPT_MARGIN = 60;

/** The offsets that turn another offset into a line and column by binary search. */
interface Landmarks {
  lineStarts: number[];
  surrogatePairs: number[];
}

const landmarksOf = new WeakMap<Source, Landmarks>();

export function textAt({ source, offset, length }: Place): string {
  return source.text.slice(offset, offset + length);
}

export function locate({ source, offset, length }: Place): SourceLocation {
  const { lineStarts, surrogatePairs } = landmarks(source);
  const line = countUpTo(lineStarts, offset);
  const start = lineStarts[line - 1];
  const pairs = countUpTo(surrogatePairs, offset - 1) - countUpTo(surrogatePairs, start - 1);
  const from = Math.max(start, offset - EXCERPT_MARGIN);
  const shown = Math.min(length, EXCERPT_MARGIN);
  const [rest] = source.text.slice(offset, offset + shown + EXCERPT_MARGIN + 1).split(/[\r\n]/, 1);
  const after = rest.slice(shown);
  return {
    ...(source.name === undefined ? {} : { file: source.name }),
    line,
    column: offset - start - pairs + 1,
    excerpt: [
      (from > start ? "…" : "") + source.text.slice(from, offset),
      rest.slice(0, shown),
      after.length > EXCERPT_MARGIN ? `${after.slice(0, -1)}…` : after,
    ],
  };
}

/** "a.woden:3:7", or "line 3" for a source with no name. */
export function placeLabel(place: Place): string {
  return locationLabel(locate(place));
}

export function locationLabel({ file, line, column }: SourceLocation): string {
  return file === undefined ? `line ${line}` : `${file}:${line}:${column}`;
}

/** "line 3", or "line 3 of a.wanda" when seen from another file. */
export function lineOf(place: Place, seenFrom: Source | undefined): string {
  const { line, file } = locate(place);
  return `line ${line}${file === undefined || place.source === seenFrom ? "" : ` of ${file}`}`;
}

function landmarks(source: Source): Landmarks {
  let found = landmarksOf.get(source);
  if (!found) {
    found = { lineStarts: [0], surrogatePairs: [] };
    for (const match of source.text.matchAll(/(\r\n?|\n)|[\ud800-\udbff][\udc00-\udfff]/g)) {
      if (match[1]) found.lineStarts.push(match.index + match[1].length);
      else found.surrogatePairs.push(match.index);
    }
    landmarksOf.set(source, found);
  }
  return found;
}

/** How many of the ascending numbers are at most `limit`. */
function countUpTo(ascending: readonly number[], limit: number): number {
  let low = 0;
  for (let high = ascending.length; low < high;) {
    const middle = (low + high) >> 1;
    if (ascending[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

export const MARKDOWN_FILES = /\.(mdx?|markdown|mdown|mkd)$/i;
