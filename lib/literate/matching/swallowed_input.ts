import type { Mismatch } from "../model/result.ts";
import type { Test } from "../model/test.ts";
import { linesOf } from "./revision.ts";

/**
 * An input whose prompt lacks its space, such as `>>>1 + 1`, is read as a part of the expectation above
 * it. This gives its line in the document, unless the answer has as many lines like that.
 */
export function swallowedInputLine(test: Test, { revised }: Mismatch): number | undefined {
  if (test.kind === "example") return undefined;
  const { prompt } = test.prompts;
  const bare = prompt.trimEnd();
  const looksLikeInput = (line: string): boolean =>
    line.startsWith(bare) && !line.startsWith(prompt) && line !== bare;

  const expected = linesOf(test.expectation.text);
  const kept = linesOf(revised.text).filter(looksLikeInput);
  if (expected.filter(looksLikeInput).length <= kept.length) return undefined;
  const index = expected.findIndex((line) => looksLikeInput(line) && !kept.includes(line));
  return test.expectationLine + (index < 0 ? expected.findLastIndex(looksLikeInput) : index);
}
