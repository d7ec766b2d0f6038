import { SHELL_STYLE, TRANSCRIPT, type TranscriptStep, type WrittenTest } from "../model.ts";
import type { MarkdownLine } from "./markdown.ts";
import type { Findings } from "./parse_document.ts";
import { warning } from "./problem.ts";

const MOST_PROSE_LINES = 20;

/** A cram file: lines that start with the `margin` are commands and their output, and all else is prose. */
export function readAsCram(file: string, lines: readonly MarkdownLine[], margin: string): Findings {
  const startsWith = (line: MarkdownLine | undefined, lead: string): boolean =>
    line?.source.startsWith(margin + lead) ?? false;
  // What follows the last line end is no line.
  const count = lines.at(-1)!.source === "" ? lines.length - 1 : lines.length;
  const starts = [...lines.keys()].filter((i) => startsWith(lines[i], "$ "));
  const transcript = { steps: [] as TranscriptStep[], style: SHELL_STYLE, fence: [] };
  let paragraph = "";
  let prose = lines.slice(0, starts[0]);

  const stray = starts.length > 0 && prose.find((line) => startsWith(line, ""));
  const tests = starts.map((start, i): WrittenTest => {
    const own = lines.slice(start, starts[i + 1] ?? count);
    let length = 1;
    while (startsWith(own[length], "> ")) length++;
    const end = own.findLastIndex((line) => startsWith(line, "")) + 1;
    const below = Object.groupBy(
      own.slice(length, end),
      (line) => startsWith(line, "") ? "output" : "prose",
    );
    paragraph = lastParagraph(prose) || paragraph;
    prose = own.slice(end);
    const line = own[0].number;
    const test = {
      file,
      line,
      functionality: TRANSCRIPT,
      body: own.slice(0, length).map(({ source }) => source.slice(margin.length + 2)).join("\n"),
      input: null,
      kind: "output" as const,
      expected: below.output?.map(({ source }) => `${source.slice(margin.length)}\n`).join("") ??
        "",
      lastLine: line + end - 1,
      heading: "",
      paragraph,
      expectation: {
        line: line + length,
        prefix: margin,
        introducer: "",
        prose: below.prose?.map(({ source }) => source) ?? [],
      },
      transcript,
    };
    transcript.steps.push({ kind: "command", line, text: test.body, test });
    return test;
  });
  const problems = stray
    ? [warning(stray, "this is indented as output, but follows no command")]
    : [];
  return {
    tests,
    declarations: [],
    problems,
    markedNames: [],
    unknownLanguages: new Set(),
    untested: [],
  };
}

function lastParagraph(lines: readonly MarkdownLine[]): string {
  const text = lines.slice(-MOST_PROSE_LINES).map(({ source }) => source.trim()).join("\n").trim();
  return text.split("\n\n").at(-1)!.replaceAll("\n", " ");
}
