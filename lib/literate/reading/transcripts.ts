import { TRANSCRIPT, type TranscriptStep, type WrittenTest } from "../model.ts";
import { type BlockRow, isBlank, prefixOf } from "./block_row.ts";
import type { CodeBlock } from "./code_blocks.ts";
import { isIgnored, isTranscript } from "./label.ts";
import { type Problem, warning } from "./problem.ts";

export function holdsTranscript({ fence }: CodeBlock): boolean {
  return fence !== undefined && isTranscript(fence.label) && !isIgnored(fence.label);
}

/**
 * The commands of a document's `console test` fences. They share a list of all that happens in its
 * shell: the `starts`, then files and commands in order. `others` are the document's other tests.
 */
export function readTranscripts(
  file: string,
  blocks: readonly CodeBlock[],
  starts: readonly TranscriptStep[],
  others: readonly WrittenTest[],
): { tests: WrittenTest[]; problems: Problem[] } {
  const tests: WrittenTest[] = [];
  const problems: Problem[] = [];
  if (!blocks.some(holdsTranscript)) return { tests, problems };
  const transcript = [...starts];
  // Where a fence lacks its end, prose may have been taken for output, in that fence or an earlier one.
  const open = blocks.find(({ fence }) => fence && (!fence.isClosed || fence.swallowedOpener));
  const doubt = open && `the fence on line ${open.fence!.opener.number} is not closed`;
  const testsByLine = new Map(others.map((test) => [test.line, test]));

  for (const block of blocks) {
    const { rows, fence, heading, paragraph } = block;
    const name = fence?.label.values.get("file");
    if (holdsTranscript(block)) {
      const [preamble, ...commands] = splitAtPrompts(rows);
      const stray = preamble.find((row) => !isBlank(row));
      if (stray) problems.push(warning(stray.line, "this is not run: a command starts with `$ `"));
      if (!fence!.isClosed && !fence!.swallowedOpener) {
        problems.push(warning(fence!.opener, "this fence is not closed"));
      }
      for (const own of commands) {
        const test = { file, heading, paragraph, transcript, ...commandTest(own) };
        tests.push({ ...test, doubt });
        transcript.push({
          kind: "command",
          line: test.line,
          text: test.body,
          opensFence: own === commands[0],
        });
      }
    } else if (name !== undefined && staysInside(name)) {
      const test = rows.values().map(({ line }) => testsByLine.get(line.number)).find(Boolean);
      const text = (test ? [test.body] : rows.map((row) => row.text)).map((line) => `${line}\n`);
      transcript.push({ kind: "file", line: fence!.opener.number, name, text: text.join("") });
    } else if (name !== undefined) {
      const message = "`file=` needs the name of a file inside the scratch folder";
      problems.push({ severity: "error", line: fence!.opener, message });
    }
  }
  return { tests, problems };
}

/** What precedes the first command, and then each command with its output. */
function splitAtPrompts(rows: readonly BlockRow[]): BlockRow[][] {
  const parts: BlockRow[][] = [[]];
  for (const row of rows) {
    if (/^\$[ \u00a0]/.test(row.text)) parts.push([]);
    parts.at(-1)!.push(row);
  }
  return parts;
}

function commandTest(rows: BlockRow[]): Omit<WrittenTest, "file" | "heading" | "paragraph"> {
  let length = 1;
  while (/^>( |$)/.test(rows[length]?.text ?? "")) length++;
  const line = rows[0].line.number;
  return {
    line,
    functionality: TRANSCRIPT,
    body: rows.slice(0, length).map(({ text }) => text.slice(2)).join("\n"),
    input: null,
    kind: "output",
    expected: rows.slice(length).map(({ text }) => `${text}\n`).join(""),
    lastLine: rows.at(-1)!.line.number,
    expectation: { line: line + length, prefix: prefixOf(rows[0]), introducer: "" },
  };
}

function staysInside(name: string): boolean {
  let depth = 0;
  const parts = name.split("/");
  return parts[0] !== "" && !/^\.{0,2}$/.test(parts.at(-1)!) &&
    parts.every((part) => (depth += part === ".." ? -1 : /^\.?$/.test(part) ? 0 : 1) >= 0);
}
