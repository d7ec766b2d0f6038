import {
  type CramCommand,
  SHELL_FUNCTIONALITY,
  SHELL_PROMPTS,
  type TranscriptStep,
} from "../model/test.ts";
import { type Findings, noFindings } from "./findings.ts";
import type { MarkdownLine } from "./markdown.ts";
import { warning } from "./problem.ts";

const MOST_PROSE_LINES = 20;

/** A cram file: lines that start with the `margin` are commands and their output, and all else is prose. */
export function readAsCram(file: string, lines: readonly MarkdownLine[], margin: string): Findings {
  const [prompt, continuation] = [SHELL_PROMPTS.prompt.text, SHELL_PROMPTS.continuation.text];
  const isIndented = (line: MarkdownLine): boolean => line.source.startsWith(margin);
  // What follows the last line end is no line.
  const lineCount = lines.at(-1)!.source === "" ? lines.length - 1 : lines.length;
  const starts = [...lines.keys()].filter((i) => lines[i].source.startsWith(margin + prompt));

  const findings = noFindings();
  let prose = lines.slice(0, starts[0]);
  const stray = starts.length > 0 && prose.find(isIndented);
  if (stray) {
    findings.problems.push(warning(stray, "this is indented as output, but follows no command"));
  }

  const steps: TranscriptStep[] = [];
  const transcript = { steps };
  const block: CramCommand[] = [];
  let paragraph = "";
  for (const [i, start] of starts.entries()) {
    const own = lines.slice(start, starts[i + 1] ?? lineCount);
    let commandLength = 1;
    while (own[commandLength]?.source.startsWith(margin + continuation)) commandLength++;
    const end = own.findLastIndex(isIndented) + 1;
    const command = own.slice(0, commandLength);
    const below = own.slice(commandLength, end);
    const output = below.filter(isIndented).map(({ source }) => `${source.slice(margin.length)}\n`);
    paragraph = lastParagraph(prose) || paragraph;
    prose = own.slice(end);

    const line = own[0].number;
    const test: CramCommand = {
      kind: "cram-command",
      file,
      line,
      lastLine: line + end - 1,
      functionality: SHELL_FUNCTIONALITY,
      body: command.map(({ source }) => source.slice(margin.length + prompt.length)).join("\n"),
      expectation: { kind: "output", text: output.join("") },
      expectationLine: line + commandLength,
      strayProse: below.filter((each) => !isIndented(each)).map(({ source }) => source),
      margin,
      heading: "",
      paragraph,
      settings: {},
      prompts: SHELL_PROMPTS,
      shownPrompts: command.map((_, i) => i === 0 ? prompt : continuation),
      transcript,
      block,
    };
    block.push(test);
    steps.push({ kind: "test", line, text: test.body, test });
  }
  return { ...findings, tests: block };
}

function lastParagraph(lines: readonly MarkdownLine[]): string {
  const text = lines.slice(-MOST_PROSE_LINES).map(({ source }) => source.trim()).join("\n").trim();
  return text.split("\n\n").at(-1)!.replaceAll("\n", " ");
}
