import { type BlockRow, isBlank, isExpectation, isVerbose } from "./block_row.ts";
import { isAtFalderalIndent } from "./code_blocks.ts";
import { isPragma } from "./pragma.ts";

type Rows = readonly BlockRow[];

/** One thing that a block says. */
export type Entry =
  | { kind: "pragma"; rows: Rows }
  | TestEntry
  /** "malformed" stops a run if the block is surely meant to hold tests. "suspect" never does. */
  | { kind: "malformed" | "suspect"; rows: Rows; message: string };

export interface TestEntry {
  kind: "test";
  rows: Rows;
  /** Absent if the test shares an earlier one's. */
  body: Rows | undefined;
  input: Rows;
  /** Output or error lines, and perhaps then lines of the other kind. */
  expectation: Rows;
}

/** Arrows this long seldom mean anything but an expectation. */
export const LONG_ARROW = /^(={2,}>|\?{2,}>)/;

const NO_EXPECTATION = "this test has no expectation: add `= output` or `? error` after it";

/** What falderal finds in a block: one freestyle test, or verbose entries, or nothing. */
export function falderalEntries(rows: Rows): Entry[] {
  if (isArrow(rows.at(-1))) return [freestyle(rows, true)];
  return rows.every(isVerbose) ? verbose(rows, "malformed") : [];
}

/** The same, but forgiving of stray spaces, and of spaces that an editor has trimmed. */
export function indentedEntries(block: Rows): Entry[] {
  const whole = block.slice(0, block.findLastIndex((row) => !isBlank(row)) + 1);
  const last = whole.at(-1);
  if (isArrow(last)) return [freestyle(whole, isAtFalderalIndent(whole))];
  const rows = whole.slice(whole.findIndex((row) => !isBlank(row)));
  if (last?.isFreestyle && last.introducer !== "<=") {
    return [{ kind: "suspect", rows, message: "this test has no expectation: add `===> output`" }];
  }
  if (rows.every((row) => isVerbose(row) || isBlank(row))) {
    // What falderal would pass over as plain text must not stop a suite that it accepts.
    const isExact = block.every(({ text, introducer }) => introducer !== "" && text !== introducer);
    return verbose(rows, isExact ? "malformed" : "suspect");
  }
  const groups: BlockRow[][] = [[]];
  for (const row of rows) {
    if (isBlank(row)) groups.push([]);
    else groups.at(-1)!.push(row);
  }
  return groups
    .filter((group) =>
      group.every(isVerbose) && group.some((row) => isExpectation(row) || isPragma(row))
    )
    .flatMap((group) => verbose(group, "suspect"));
}

/** In a fence, a test ends with its last expectation line, and the next entry may follow at once. */
export function fencedEntries(rows: Rows): Entry[] {
  const entries: Entry[] = [];
  const skip = (from: number, test: (row: BlockRow) => boolean): number => {
    while (from < rows.length && test(rows[from])) from++;
    return from;
  };
  for (let start = skip(0, isBlank); start < rows.length;) {
    let end = skip(start, (row) => row.part === "pragma");
    if (end === start) {
      const lead = skip(
        start,
        (row) => isVerbose(row) && (row.part === "body" || row.part === "input"),
      );
      const isFreestyle = lead === start || !isExpectation(rows[lead]) || rows[lead].isFreestyle;
      const expectation = isFreestyle ? skip(start, (row) => !isArrow(row)) : lead;
      if (expectation === rows.length) {
        const rest = rows.slice(start);
        // A mistyped arrow is left for the search for near misses, which can say what is wrong.
        const isMistyped = rest.some(({ text }) => LONG_ARROW.test(text.trim()));
        if (!isMistyped && entries.some(({ kind }) => kind === "test")) {
          entries.push(leftover(rest));
        }
        break;
      }
      const first = rows[expectation].part;
      const isAlike = (row: BlockRow): boolean =>
        isExpectation(row) && row.isFreestyle === isFreestyle;
      end = skip(expectation, (row) => isAlike(row) && row.part === first);
      end = skip(end, (row) => isAlike(row) && row.part !== first);
    }
    // Empty lines between entries are dropped. Those at the top of the fence belong to the first body.
    const found = rows[end - 1].isFreestyle
      ? [freestyle(rows.slice(entries.length > 0 ? start : 0, end), false)]
      : verbose(rows.slice(start, end), "malformed");
    for (const entry of found) entries.push(entry);
    start = skip(end, isBlank);
  }
  return entries;
}

function isArrow(row: BlockRow | undefined): boolean {
  return isExpectation(row) && row!.isFreestyle;
}

function leftover(rows: Rows): Entry {
  const message = "this follows the fence's last expectation, so it is not run";
  return rows[0].part === "body" || rows[0].part === "input"
    ? { kind: "malformed", rows, message: NO_EXPECTATION }
    : { kind: "suspect", rows, message };
}

/** In a block that falderal reads too, a test `mayLackBody`, and then tests the empty program. */
function freestyle(rows: Rows, mayLackBody: boolean): Entry {
  const startOf = (part: BlockRow["part"], end: number): number => {
    while (end > 0 && rows[end - 1].isFreestyle && rows[end - 1].part === part) end--;
    return end;
  };
  const last = rows.at(-1)!.part;
  const expectation = startOf(last === "error" ? "output" : "error", startOf(last, rows.length));
  const input = startOf("input", expectation);
  const lacksBody = !mayLackBody && rows.slice(0, input).every(isBlank);
  if (lacksBody && expectation === input) {
    return {
      kind: "malformed",
      rows,
      message: "this expectation has no test body directly before it",
    };
  }
  return {
    kind: "test",
    rows,
    body: lacksBody ? undefined : rows.slice(0, input).map((row) => ({ ...row, part: undefined })),
    input: rows.slice(input, expectation),
    expectation: rows.slice(expectation),
  };
}

function verbose(rows: Rows, faulty: "malformed" | "suspect"): Entry[] {
  const entries: Entry[] = [];
  let at = 0;
  /** A blank row between two rows of a part is an empty line of it. */
  const take = (part: BlockRow["part"]): Rows => {
    const start = at;
    let end = at;
    for (; at < rows.length && (rows[at].part === part || isBlank(rows[at])); at++) {
      if (!isBlank(rows[at])) end = at + 1;
    }
    return rows.slice(start, end);
  };
  const takeExpectation = (): Rows => isExpectation(rows[at]) ? take(rows[at].part) : [];
  while (at < rows.length) {
    if (rows[at].part === "pragma") {
      for (const pragma of splitPragmas(take("pragma"))) {
        entries.push({ kind: "pragma", rows: pragma });
      }
      continue;
    }
    const body = take("body");
    const input = take("input");
    const expectation = [...takeExpectation(), ...takeExpectation()];
    const own = [...body, ...input, ...expectation];
    if (expectation.length === 0) {
      entries.push({ kind: faulty, rows: own, message: NO_EXPECTATION });
    } else if (own.length === expectation.length) {
      const message = "this expectation has no test body before it";
      entries.push({ kind: faulty, rows: own, message });
    } else {
      entries.push({ kind: "test", rows: own, body: body[0] && body, input, expectation });
    }
  }
  return entries;
}

function splitPragmas(rows: Rows): Rows[] {
  const pragmas: BlockRow[][] = [];
  rows.forEach((row, i) => {
    if (isBlank(row)) return;
    if (i === 0 || isBlank(rows[i - 1]) || isPragma(row)) pragmas.push([]);
    pragmas.at(-1)!.push(row);
  });
  return pragmas;
}
