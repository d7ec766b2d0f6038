// In a transcript, `#` lines between an empty line and the next input may be a comment.
import { allowsComments } from "../model/prompt.ts";
import type { Test, TranscriptTest } from "../model/test.ts";
import { linesOf } from "./revision.ts";
import { lengthWithoutEmptyEnd } from "./transcript_lines.ts";

/** Where a comment may start among an expectation's lines: at each such `#` line that follows an empty one. */
export function commentStarts(test: TranscriptTest, lines: readonly string[]): number[] {
  if (test.kind === "cram-command") return [];
  if (!allowsComments(test.prompts) || test.block.at(-1)?.line === test.line) return [];
  const lastOutput = lines.findLastIndex((line) => line !== "" && !line.startsWith("#"));
  return [...lines.keys()].filter((i) => i > lastOutput && lines[i] !== "" && lines[i - 1] === "");
}

/** The expected text, less a transcript's comment and empty lines at its end. */
export function withoutComment(test: Test): string {
  if (test.kind === "example") return test.expectation.text;
  const lines = linesOf(test.expectation.text);
  const own = lines.slice(0, commentStarts(test, lines)[0]);
  return own.slice(0, lengthWithoutEmptyEnd(own)).join("\n");
}

/** Whether no answer has been written for the test yet. */
export function isBlankExpectation(test: Test): boolean {
  return withoutComment(test).trim() === "" && !test.expectation.otherText;
}
