// Other people's manuals have tables, match arms and irb's `=> 6`, whose lines start as a test's do.
import { type BlockRow, isBlank, isShortArrow, isVerbose } from "./block_row.ts";
import type { CodeBlock } from "./code_blocks.ts";
import { LONG_ARROW } from "./entries.ts";

/** For a functionality that has only a REPL, and so no examples. Pragmas and long arrows keep their meaning. */
export function withoutShortIntroducers(rows: readonly BlockRow[]): BlockRow[] {
  return rows.map((row) =>
    isShortArrow(row) || (isVerbose(row) && row.part !== "pragma")
      ? { ...row, part: undefined, isFreestyle: false, introducer: "" }
      : row
  );
}

/** Whether the search for near misses would take this row of such a block for an expectation. */
export function resemblesExpectation({ text }: BlockRow): boolean {
  return /^\s*[=?]/.test(text) && !LONG_ARROW.test(text.trimStart());
}

export function isIndentedTable({ rows, fence }: CodeBlock): boolean {
  return !fence && rows.every((row) => row.introducer === "|" || isBlank(row));
}
