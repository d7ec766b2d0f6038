import { LONG_ARROW } from "./near_misses.ts";
import { isPragma } from "./pragma.ts";
import { isBlank, isExpectation, isVerbose, type Row } from "./row.ts";

/** A block's rows, sorted into what they say. A test's `body` is empty if it shares an earlier one. */
export type Entry =
  | { kind: "pragma"; rows: Row[] }
  | { kind: "test"; rows: Row[]; body: Row[]; input: Row[]; expectation: Row[] }
  | { kind: "error" | "warning"; rows: Row[]; message: string };

const NO_EXPECTATION = "this test has no expectation: add `= output` or `? error` after it";

/** An indented block is one freestyle test if it ends like one, and otherwise verbose or no test. */
export function indentedEntries(block: Row[]): Entry[] {
  const rows = block.slice(
    block.findIndex((row) => !isBlank(row)),
    block.findLastIndex((row) => !isBlank(row)) + 1,
  );
  const last = rows.at(-1);
  if (last?.isFreestyle && isExpectation(last)) return [freestyle(rows)];
  if (last?.isFreestyle && last.introducer !== "<=") {
    return [{ kind: "warning", rows, message: "this test has no expectation: add `===> output`" }];
  }
  if (rows.every((row) => isVerbose(row) || isBlank(row))) {
    // What falderal would pass over as plain text must not stop a suite that it accepts.
    const isSurelyMeant = rows.every(({ text, introducer, line }) =>
      introducer !== "" && text !== introducer && !line.source.startsWith("\t")
    );
    return verbose(rows, isSurelyMeant ? "error" : "warning");
  }
  const groups: Row[][] = [[]];
  for (const row of rows) isBlank(row) ? groups.push([]) : groups.at(-1)!.push(row);
  return groups
    .filter((group) =>
      group.every(isVerbose) && group.some((row) => isExpectation(row) || isPragma(row))
    )
    .flatMap((group) => verbose(group, "warning"));
}

/** In a fence, a test ends with its last expectation line, and the next entry may follow at once. */
export function fencedEntries(rows: Row[]): Entry[] {
  const entries: Entry[] = [];
  const skip = (from: number, test: (row: Row) => boolean): number => {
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
      const expectation = isFreestyle
        ? skip(start, (row) => !(row.isFreestyle && isExpectation(row)))
        : lead;
      if (expectation === rows.length) {
        const rest = rows.slice(start);
        // A mistyped arrow is left for the search for near misses, which can say what is wrong.
        const isMistyped = rest.some(({ text }) => LONG_ARROW.test(text.trim()));
        if (!isMistyped && entries.some(({ kind }) => kind === "test")) {
          entries.push(leftover(rest));
        }
        break;
      }
      end = skip(
        expectation,
        (row) => row.isFreestyle === isFreestyle && row.part === rows[expectation].part,
      );
    }
    const own = rows.slice(start, end);
    for (const entry of own.at(-1)!.isFreestyle ? [freestyle(own)] : verbose(own, "error")) {
      entries.push(entry);
    }
    start = skip(end, isBlank);
  }
  return entries;
}

function leftover(rows: Row[]): Entry {
  return rows[0].part === "body" || rows[0].part === "input"
    ? { kind: "error", rows, message: NO_EXPECTATION }
    : {
      kind: "warning",
      rows,
      message: "this follows the fence's last expectation, so it is not run",
    };
}

function freestyle(rows: Row[]): Entry {
  const startOf = (part: Row["part"], end: number): number => {
    while (end > 0 && rows[end - 1].isFreestyle && rows[end - 1].part === part) end--;
    return end;
  };
  const expectation = startOf(rows.at(-1)!.part, rows.length);
  const input = startOf("input", expectation);
  if (input === 0) {
    const what = expectation > 0 ? "input" : "expectation";
    return { kind: "error", rows, message: `this ${what} has no test body directly before it` };
  }
  return {
    kind: "test",
    rows,
    body: rows.slice(0, input).map((row) => ({ ...row, part: undefined })),
    input: rows.slice(input, expectation),
    expectation: rows.slice(expectation),
  };
}

function verbose(rows: Row[], severity: "error" | "warning"): Entry[] {
  const entries: Entry[] = [];
  let at = 0;
  /** A blank row between two rows of a part is an empty line of it. */
  const take = (part: Row["part"]): Row[] => {
    const start = at;
    let end = at;
    for (; at < rows.length && (rows[at].part === part || isBlank(rows[at])); at++) {
      if (!isBlank(rows[at])) end = at + 1;
    }
    return rows.slice(start, end);
  };
  while (at < rows.length) {
    if (rows[at].part === "pragma") {
      for (const pragma of splitPragmas(take("pragma"))) {
        entries.push({ kind: "pragma", rows: pragma });
      }
      continue;
    }
    const body = take("body");
    const input = take("input");
    const expectation = isExpectation(rows[at]) ? take(rows[at].part) : [];
    const own = [...body, ...input, ...expectation];
    if (expectation.length === 0) {
      entries.push({ kind: severity, rows: own, message: NO_EXPECTATION });
    } else if (own.length === expectation.length) {
      entries.push({
        kind: severity,
        rows: own,
        message: "this expectation has no test body before it",
      });
    } else entries.push({ kind: "test", rows: own, body, input, expectation });
  }
  return entries;
}

function splitPragmas(rows: Row[]): Row[][] {
  const pragmas: Row[][] = [];
  rows.forEach((row, i) => {
    if (isBlank(row)) return;
    if (i === 0 || isBlank(rows[i - 1]) || isPragma(row)) pragmas.push([]);
    pragmas.at(-1)!.push(row);
  });
  return pragmas;
}
