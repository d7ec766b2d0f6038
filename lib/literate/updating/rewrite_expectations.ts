import { linesOf } from "../matching/revision.ts";
import type { Example, Expectation, Test } from "../model/test.ts";

const FALDERAL_INDENT = "    ";

/** The document with these expectations in place of the tests' own, and no other byte changed. */
export function rewriteExpectations(text: string, edits: ReadonlyMap<Test, Expectation>): string {
  // Even entries are lines and odd ones their ends, so that mixed line ends survive.
  const parts = text.split(/(\r\n?|\n)/);
  for (const [test, revised] of edits) {
    const first = 2 * (test.expectationLine - 1);
    const last = 2 * (test.lastLine - 1);
    const usualEnd = parts[last + 1] ?? parts[last - 1] ?? "\n";
    // A line end goes before each new line, so that zero lines and a file's unended last line both work.
    const written = linesFor(test, revised).map((line, i) => {
      const at = first + 2 * i;
      return (at <= last ? parts[at - 1] : usualEnd) + line;
    });
    parts.fill("", first - 1, last + 1);
    parts[first - 2] += written.join("");
  }
  return parts.join("");
}

function linesFor(test: Test, { kind, text, otherText }: Expectation): string[] {
  const { margin } = test;
  switch (test.kind) {
    case "example": {
      const lines = afterArrows(test, text, kind === "error");
      if (otherText === undefined) return lines;
      return [...lines, ...afterArrows(test, otherText, kind !== "error")];
    }
    case "shell-command":
    case "repl-input":
      return linesOf(text).map((line) => line === "" ? margin.trimEnd() : margin + line);
    case "cram-command":
      // Here even an empty line of output needs its indent.
      return [...linesOf(text).map((line) => margin + line), ...test.strayProse];
  }
}

function afterArrows({ margin, introducer }: Example, text: string, isError: boolean): string[] {
  const lead = margin + introducer.replace(/[=?]/g, isError ? "?" : "=");
  // Where falderal reads a test too, it needs the space even before nothing.
  const emptyLine = margin === FALDERAL_INDENT ? `${lead} ` : lead;
  return text.split("\n").map((line) => line === "" ? emptyLine : `${lead} ${line}`);
}
