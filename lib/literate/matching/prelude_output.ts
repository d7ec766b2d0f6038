import { matchesAll } from "./alignment.ts";
import { normalised } from "./normalised.ts";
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
    const patterns = await patternsOf(expected.split("\n"));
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
