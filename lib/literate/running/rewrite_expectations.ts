import type { Expectation, WrittenTest } from "../model.ts";

/** The document with these expectations in place of the tests' own, and no other byte changed. */
export function rewriteExpectations(
  text: string,
  edits: ReadonlyMap<WrittenTest, Expectation>,
): string {
  // Even entries are lines and odd ones their ends, so that mixed line ends survive.
  const parts = text.split(/(\r\n?|\n)/);
  for (const [test, revised] of edits) {
    const first = 2 * (test.expectation.line - 1);
    const last = 2 * (test.lastLine - 1);
    const written = linesFor(test, revised).map((line, i) => {
      const at = first + 2 * i;
      return (at <= last ? parts[at - 1] : parts[last + 1] ?? parts[last - 1] ?? "\n") + line;
    });
    // A line end goes before each new line, so that zero lines and a file's unended last line both work.
    parts.fill("", first - 1, last + 1);
    parts[first - 2] += written.join("");
  }
  return parts.join("");
}

function linesFor(test: WrittenTest, { kind, expected, alsoExpected }: Expectation): string[] {
  const { prefix, introducer, prose } = test.expectation;
  if (test.transcript) {
    // In a cram file an empty line of output needs its indent.
    const lines = expected.split("\n").slice(0, -1);
    return [
      ...lines.map((line) => line || prose ? prefix + line : prefix.trimEnd()),
      ...prose ?? [],
    ];
  }
  const part = (text: string | undefined, isError: boolean): string[] => {
    const lead = prefix + introducer.replace(/[=?]/g, isError ? "?" : "=");
    // Where falderal reads a test too, it needs the space even before nothing.
    return text?.split("\n").map((line) => line || prefix === "    " ? `${lead} ${line}` : lead) ??
      [];
  };
  return [...part(expected, kind === "error"), ...part(alsoExpected, kind !== "error")];
}
