import { promptWithoutSpace } from "../model/prompt.ts";
import type { Mismatch } from "../model/result.ts";
import type { Test } from "../model/test.ts";
import { linesOf } from "./revision.ts";

/**
 * An input whose prompt lacks its space, such as `>>>1 + 1`, is read as a part of the expectation above
 * it. This gives that line, unless the answer has as many lines like that.
 */
export function swallowedInputLine(test: Test, { revised }: Mismatch): string | undefined {
  if (test.kind === "example") return undefined;
  const looksLikeInput = (line: string): boolean =>
    promptWithoutSpace(line, test.prompts.prompt) !== undefined;

  const expected = linesOf(test.expectation.text).filter(looksLikeInput);
  const kept = linesOf(revised.text).filter(looksLikeInput);
  if (expected.length <= kept.length) return undefined;
  return expected.find((line) => !kept.includes(line)) ?? expected.at(-1);
}
