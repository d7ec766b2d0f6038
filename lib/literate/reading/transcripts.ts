import { TRANSCRIPT, type TranscriptStep, type WrittenTest } from "../model.ts";
import { type BlockRow, isBlank, prefixOf } from "./block_row.ts";
import type { CodeBlock } from "./code_blocks.ts";
import { isIgnored, isTranscript } from "./label.ts";
import { type Problem, warning } from "./problem.ts";

const CONTINUATION = /^>( |$)/;

export function holdsTranscript({ fence }: CodeBlock): boolean {
  return fence !== undefined && isTranscript(fence.label) && !isIgnored(fence.label);
}

/**
 * The commands of a document's `console test` fences. They share a list of all that happens in its
 * shell: the `starts`, then files and commands in order. `others` are the document's other tests,
 * by line.
 */
export function readTranscripts(
  file: string,
  blocks: readonly CodeBlock[],
  starts: readonly TranscriptStep[],
  others: ReadonlyMap<number, WrittenTest>,
): { tests: WrittenTest[]; problems: Problem[] } {
  const tests: WrittenTest[] = [];
  const problems: Problem[] = [];
  if (!blocks.some(holdsTranscript)) return { tests, problems };
  const transcript = [...starts];
  // Where a fence lacks its end, prose may have been taken for output, in that fence or an earlier one.
  const open = blocks.find(({ fence }) => fence && (!fence.isClosed || fence.swallowedOpener));
  const doubt = open && `the fence on line ${open.fence!.opener.number} is not closed`;

  for (const block of blocks) {
    const { rows, fence, heading, paragraph } = block;
    const name = fence?.label.values.get("file");
    if (holdsTranscript(block)) {
      const [preamble, ...commands] = splitAtPrompts(rows);
      const stray = preamble.find((row) => !isBlank(row) && !row.text.startsWith("#"));
      if (stray) problems.push(warning(stray.line, "this is not run: a command starts with `$ `"));
      else if (commands.length === 0) {
        problems.push(warning(fence!.opener, "this fence gives no test: it has no `$ ` line"));
      }
      if (!fence!.isClosed && !fence!.swallowedOpener) {
        problems.push(warning(fence!.opener, "this fence is not closed"));
      }
      const siblings: WrittenTest[] = [];
      for (const own of commands) {
        const test = {
          ...commandTest(own),
          file,
          heading,
          paragraph,
          transcript,
          doubt,
          ...fence!.label.settings,
          siblings,
        };
        tests.push(test);
        siblings.push(test);
        transcript.push({ kind: "command", line: test.line, text: test.body, test });
      }
    } else if (name !== undefined && staysInside(name)) {
      const test = rows.values().map(({ line }) => others.get(line.number)).find(Boolean);
      const text = (test ? [test.ownBody ?? test.body] : rows.map((row) => row.text)).map((line) =>
        `${line}\n`
      );
      transcript.push({ kind: "file", line: fence!.opener.number, name, text: text.join("") });
    } else if (name !== undefined) {
      const message = "`file=` needs the name of a file inside the scratch folder";
      problems.push({ severity: "error", line: fence!.opener, message });
    }
  }
  return { tests, problems };
}

/** A command's own rows, and those of its output. */
interface Exchange {
  command: BlockRow[];
  output: BlockRow[];
}

/** What precedes the first command, and then each command with its output. */
function splitAtPrompts(rows: readonly BlockRow[]): [BlockRow[], ...Exchange[]] {
  const preamble: BlockRow[] = [];
  const exchanges: Exchange[] = [];
  for (const row of rows) {
    const last = exchanges.at(-1);
    const goesOn = last?.output.length === 0 &&
      (CONTINUATION.test(row.text) || endsInBackslash(last.command.at(-1)!.text));
    if (goesOn) last.command.push(row);
    else if (/^\$[ \u00a0]/.test(row.text)) exchanges.push({ command: [row], output: [] });
    else (last?.output ?? preamble).push(row);
  }
  return [preamble, ...exchanges];
}

/** A backslash that is itself escaped, or that ends a comment, does not continue the line. */
function endsInBackslash(line: string): boolean {
  if (!line.endsWith("\\")) return false;
  const bare = line.replace(/\\.|'[^']*'|"(?:[^"\\]|\\.)*"/g, "x");
  return bare.endsWith("\\") && !/[\s;&|(]#/.test(bare);
}

function commandTest(
  { command, output }: Exchange,
): Omit<WrittenTest, "file" | "heading" | "paragraph"> {
  const line = command[0].line.number;
  return {
    line,
    functionality: TRANSCRIPT,
    body: command.map(({ text }, i) => i === 0 || CONTINUATION.test(text) ? text.slice(2) : text)
      .join("\n"),
    input: null,
    kind: "output",
    expected: output.map(({ text }) => `${text}\n`).join(""),
    lastLine: line + command.length + output.length - 1,
    expectation: { line: line + command.length, prefix: prefixOf(command[0]), introducer: "" },
  };
}

function staysInside(name: string): boolean {
  let depth = 0;
  const parts = name.split("/");
  return parts[0] !== "" && !/^\.{0,2}$/.test(parts.at(-1)!) &&
    parts.every((part) => (depth += part === ".." ? -1 : /^\.?$/.test(part) ? 0 : 1) >= 0);
}
