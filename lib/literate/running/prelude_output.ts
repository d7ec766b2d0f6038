import { normalised, type Revised, type WrittenTest } from "../model.ts";
import { matchesAll } from "./alignment.ts";
import { patternsOf } from "./patterns.ts";

/** Each further line is a new search, so wildcards may stand for only so many. */
const MOST_LINES_UNDER_WILDCARDS = 200;

/** What is left of the output after each prelude's part of it, the shortest last. */
export async function afterPreludes(
  expectations: readonly string[],
  output: string,
): Promise<string[]> {
  const lines = output.split("\n");
  const ends = new Set([0]);
  for (const expected of expectations.map(normalised).filter(Boolean)) {
    const patterns = (await Promise.all(expected.split("\n").map(patternsOf))).flat();
    // A prelude's own expectation may have left out the earlier ones' output, or not.
    for (const start of [...ends]) {
      const most = Math.min(lines.length - start, patterns.length + MOST_LINES_UNDER_WILDCARDS);
      const count = Array(most + 1).keys().find((count) =>
        matchesAll(patterns, count, (pattern, i) => pattern.matches(lines[start + i]))
      );
      ends.add(start + (count ?? 0));
    }
  }
  return [...ends].sort((a, b) => a - b).slice(1).map((end) =>
    normalised(lines.slice(end).join("\n"))
  );
}

/** A new expectation, less the output of preludes whose own expectations are being mended with it. */
export function withoutMendedPreludes(
  { preludeTests = [] }: WrittenTest,
  revised: Revised,
  edits: ReadonlyMap<WrittenTest, Revised>,
): Revised {
  const first = preludeTests.findIndex((test) => edits.has(test));
  if (first < 0) return revised;
  const key = revised.kind === "error" ? "alsoExpected" : "expected";
  let rest = `${revised[key] ?? ""}\n`;
  for (const test of preludeTests.slice(first)) {
    const { kind, expected } = edits.get(test) ?? test;
    if (kind === "output" && rest.startsWith(`${expected}\n`)) {
      rest = rest.slice(expected.length + 1);
    }
  }
  return { ...revised, [key]: normalised(rest) || (key === "expected" ? "" : undefined) };
}
