import {
  SHELL_STYLE,
  type ShellDeclaration,
  TRANSCRIPT,
  type TranscriptStep,
  type TranscriptStyle,
  type WrittenTest,
} from "../model.ts";
import { type BlockRow, isBlank, prefixOf } from "./block_row.ts";
import type { CodeBlock } from "./code_blocks.ts";
import { isTranscript } from "./label.ts";
import { type Problem, warning } from "./problem.ts";
import { withPlainSpaces } from "./source_line.ts";

export interface TranscriptKind {
  functionality: string;
  style: TranscriptStyle;
}

export interface Transcripts {
  /** What pragmas say of the shell. */
  starts: TranscriptStep[];
  transcripts: Map<CodeBlock, TranscriptKind>;
}

/** A fence is a transcript by its label, or by starting with the prompt of its functionality's REPL. */
export function transcriptIn(
  { fence, rows }: CodeBlock,
  functionality: string | undefined,
  repls: readonly ShellDeclaration[],
): TranscriptKind | undefined {
  if (isTranscript(fence!.label)) return { functionality: TRANSCRIPT, style: SHELL_STYLE };
  const first = repls[0] && rows.find((row) => !isBlank(row));
  const style = first &&
    repls.find((each) =>
      each.functionality === functionality && startsWith(first, each.repl!.prompt)
    )?.repl;
  return style && { functionality: functionality!, style };
}

/** Whether the row has the prompt of the functionality's REPL, even indented or without its space. */
export function looksLikeInput(
  { text }: BlockRow,
  functionality: string | undefined,
  repls: readonly ShellDeclaration[],
): boolean {
  return repls.some((each) =>
    each.functionality === functionality && text.trimStart().startsWith(each.repl!.prompt.trim())
  );
}

/** A prompt with nothing after it may have lost its trailing space. */
function startsWith({ text }: BlockRow, prompt: string | undefined): boolean {
  return prompt !== undefined &&
    (withPlainSpaces(text).startsWith(prompt) || text === prompt.trimEnd());
}

/**
 * The commands of a document's transcripts. Those of one functionality share a list of all that happens
 * in its process. For the shell that is the `starts`, then files and commands in order. `others` are the
 * document's other tests, by line.
 */
export function readTranscripts(
  file: string,
  blocks: readonly CodeBlock[],
  { starts, transcripts }: Transcripts,
  others: ReadonlyMap<number, WrittenTest>,
): { tests: WrittenTest[]; problems: Problem[] } {
  const tests: WrittenTest[] = [];
  const problems: Problem[] = [];
  if (transcripts.size === 0) return { tests, problems };
  const stepsOf = new Map(
    transcripts.values().map((
      { functionality, style },
    ) => [functionality, style.isShell ? [...starts] : []]),
  );
  const inShell = stepsOf.get(TRANSCRIPT);
  // Where a fence lacks its end, prose may have been taken for output, in that fence or an earlier one.
  const open = blocks.find(({ fence }) => fence && (!fence.isClosed || fence.swallowedOpener));
  const doubt = open && `the fence on line ${open.fence!.opener.number} is not closed`;

  for (const block of blocks) {
    const { rows, fence, heading, paragraph } = block;
    const name = inShell && fence?.label.values.get("file");
    if (transcripts.has(block)) {
      const { functionality, style } = transcripts.get(block)!;
      const [preamble, ...commands] = splitAtPrompts(rows, style);
      const stray = preamble.find((row) => !isBlank(row) && !row.text.startsWith("#"));
      if (stray) problems.push(warning(stray.line, "this is not run: a command starts with `$ `"));
      else if (commands.length === 0) {
        problems.push(warning(fence!.opener, "this fence gives no test: it has no `$ ` line"));
      }
      if (!fence!.isClosed && !fence!.swallowedOpener) {
        problems.push(warning(fence!.opener, "this fence is not closed"));
      }
      const transcript = { steps: stepsOf.get(functionality)!, style, fence: [] as WrittenTest[] };
      for (const own of commands) {
        const test = {
          ...commandTest(own, style),
          functionality,
          file,
          heading,
          paragraph,
          transcript,
          doubt,
          ...fence!.label.settings,
        };
        tests.push(test);
        transcript.fence.push(test);
        transcript.steps.push({ kind: "command", line: test.line, text: test.body, test });
      }
    } else if (name !== undefined && staysInside(name)) {
      const test = rows.values().map(({ line }) => others.get(line.number)).find(Boolean);
      const text = (test ? [test.ownBody ?? test.body] : rows.map((row) => row.text)).map((line) =>
        `${line}\n`
      );
      inShell!.push({ kind: "file", line: fence!.opener.number, name, text: text.join("") });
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
function splitAtPrompts(
  rows: readonly BlockRow[],
  style: TranscriptStyle,
): [BlockRow[], ...Exchange[]] {
  const preamble: BlockRow[] = [];
  const exchanges: Exchange[] = [];
  for (const row of rows) {
    const last = exchanges.at(-1);
    const goesOn = last?.output.length === 0 &&
      (startsWith(row, style.continuation) ||
        (style.isShell && endsInBackslash(last.command.at(-1)!.text)));
    // A lone `$` is a shell's output, as Wanda's often is.
    const isInput = startsWith(row, style.prompt) && !(style.isShell && row.text === "$");
    if (goesOn) last.command.push(row);
    else if (isInput) exchanges.push({ command: [row], output: [] });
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
  { prompt, continuation, isShell }: TranscriptStyle,
): Omit<WrittenTest, "file" | "functionality" | "heading" | "paragraph"> {
  const typed = (row: BlockRow, i: number): string =>
    row.text.slice(
      i === 0 ? prompt.length : startsWith(row, continuation) ? continuation!.length : 0,
    );
  const line = command[0].line.number;
  return {
    line,
    prompt: isShell ? undefined : prompt,
    body: command.map(typed).join("\n"),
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
