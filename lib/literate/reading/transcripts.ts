import type { Prompt, Prompts } from "../model/prompt.ts";
import {
  type Example,
  SHELL_FUNCTIONALITY,
  SHELL_PROMPTS,
  type Transcript,
  type TranscriptStep,
  type TranscriptTest,
} from "../model/test.ts";
import type { Misreading } from "../model/update_blocker.ts";
import { type BlockRow, isBlank, prefixOf } from "./block_row.ts";
import type { CodeBlock } from "./code_blocks.ts";
import { doctestOptionsOf } from "./doctest_options.ts";
import type { Fence } from "./markdown.ts";
import { type Problem, warning } from "./problem.ts";
import { promptOf } from "./prompts.ts";

/** A block that has been found to be a transcript. */
export interface TranscriptBlock {
  kind: "shell-command" | "repl-input";
  functionality: string;
  prompts: Prompts;
  /** The block's own, and those of any indented blocks that continue it after empty lines. */
  rows: BlockRow[];
}

/** What the first pass over a document has found of its transcripts. */
export interface FoundTranscripts {
  blocks: Map<CodeBlock, TranscriptBlock>;
  /** What pragmas say of the shell. */
  starts: TranscriptStep[];
  shell?: { program: string; line: number };
}

/** A command's own rows, and those of its output. */
interface Exchange {
  command: BlockRow[];
  output: BlockRow[];
}

type OpenTranscript = Transcript & { steps: TranscriptStep[] };

/**
 * The tests of a document's transcripts. Those of one functionality share a list of all that happens in
 * its process. For the shell that is the starts, and then files and commands in order.
 */
export function readTranscripts(
  file: string,
  blocks: readonly CodeBlock[],
  found: FoundTranscripts,
  examples: readonly Example[],
): { tests: TranscriptTest[]; problems: Problem[] } {
  const tests: TranscriptTest[] = [];
  const problems: Problem[] = [];
  if (found.blocks.size === 0) return { tests, problems };

  const transcripts = new Map<string, OpenTranscript>();
  for (const { kind, functionality } of found.blocks.values()) {
    const forShell = { steps: [...found.starts], shell: found.shell?.program };
    transcripts.set(functionality, kind === "shell-command" ? forShell : { steps: [] });
  }
  const inShell = transcripts.get(SHELL_FUNCTIONALITY);
  const examplesByLine = new Map(examples.map((test) => [test.line, test]));
  const updateBlocker = unclosedFence(blocks);

  for (const block of blocks) {
    const own = found.blocks.get(block);
    const name = block.fence?.label.values.get("file");
    if (own) {
      const transcript = transcripts.get(own.functionality)!;
      for (const test of readBlock(block, own, { file, transcript, updateBlocker }, problems)) {
        tests.push(test);
        transcript.steps.push({ kind: "test", line: test.line, text: test.body, test });
      }
    } else if (inShell && name !== undefined) {
      const line = block.fence!.opener;
      const message = "`file=` needs the name of a file inside the scratch folder";
      const text = fileText(block, examplesByLine);
      if (staysInside(name)) inShell.steps.push({ kind: "file", line: line.number, name, text });
      else problems.push({ severity: "error", line, message });
    }
  }
  return { tests, problems };
}

/** Where a fence lacks its end, prose may have been taken for output, in that fence or an earlier one. */
function unclosedFence(blocks: readonly CodeBlock[]): Misreading | undefined {
  const open = blocks.find(({ fence }) => fence && (!fence.isClosed || fence.swallowedOpener));
  return open && { kind: "unclosed-fence", line: open.fence!.opener.number };
}

function readBlock(
  { fence, heading, paragraph, section }: CodeBlock,
  found: TranscriptBlock,
  shared: Pick<TranscriptTest, "file" | "transcript" | "updateBlocker">,
  problems: Problem[],
): TranscriptTest[] {
  const { kind, functionality, prompts } = found;
  const { preamble, exchanges } = splitAtPrompts(found);
  if (fence) problems.push(...problemsOfFence(fence, preamble, exchanges));

  const block: TranscriptTest[] = [];
  for (const { command, output } of exchanges) {
    const line = command[0].line.number;
    const typed = command.map((row, i) =>
      typedLine(row, i === 0 ? prompts.prompt : prompts.continuation)
    );
    const body = typed.map(({ text }) => text).join("\n");
    const settings = fence?.label.settings ?? {};
    const doctest = kind === "repl-input" ? doctestOptionsOf(body) : undefined;
    block.push({
      kind,
      ...shared,
      line,
      lastLine: line + command.length + output.length - 1,
      functionality,
      body,
      expectation: { kind: "output", text: output.map(({ text }) => `${text}\n`).join("") },
      expectationLine: line + command.length,
      margin: prefixOf(command[0]),
      heading,
      paragraph,
      section,
      settings: doctest?.skips ? { ...settings, skip: true } : settings,
      hint: doctest?.hint,
      prompts,
      shownPrompts: typed.map(({ prompt }) => prompt),
      block,
    });
  }
  return block;
}

function problemsOfFence(fence: Fence, preamble: BlockRow[], exchanges: Exchange[]): Problem[] {
  const problems: Problem[] = [];
  const stray = preamble.find((row) => !isBlank(row) && !row.text.startsWith("#"));
  if (stray) problems.push(warning(stray.line, "this is not run: a command starts with `$ `"));
  else if (exchanges.length === 0) {
    problems.push(warning(fence.opener, "this fence gives no test: it has no `$ ` line"));
  }
  if (!fence.isClosed && !fence.swallowedOpener) {
    problems.push(warning(fence.opener, "this fence is not closed"));
  }
  return problems;
}

function splitAtPrompts(
  { kind, rows, prompts }: TranscriptBlock,
): { preamble: BlockRow[]; exchanges: Exchange[] } {
  const isShell = kind === "shell-command";
  const continues = ({ command, output }: Exchange, row: BlockRow): boolean => {
    if (output.length > 0) return false;
    if (promptOf(row, prompts.continuation) !== undefined) return true;
    return isShell && endsInBackslash(command.at(-1)!.text);
  };
  // A lone `$` is a shell's output, as Wanda's often is.
  const isInput = (row: BlockRow): boolean =>
    promptOf(row, prompts.prompt) !== undefined && !(isShell && row.text === "$");

  const preamble: BlockRow[] = [];
  const exchanges: Exchange[] = [];
  for (const row of rows) {
    const last = exchanges.at(-1);
    if (last && continues(last, row)) last.command.push(row);
    else if (isInput(row)) exchanges.push({ command: [row], output: [] });
    else (last?.output ?? preamble).push(row);
  }
  return { preamble, exchanges };
}

/** A backslash that is itself escaped, or that ends a comment, does not continue the line. */
function endsInBackslash(line: string): boolean {
  if (!line.endsWith("\\")) return false;
  const bare = line.replace(/\\.|'[^']*'|"(?:[^"\\]|\\.)*"/g, "x");
  return bare.endsWith("\\") && !/[\s;&|(]#/.test(bare);
}

/** The row's prompt, and the rest of it. After a backslash it may have no prompt. */
function typedLine(row: BlockRow, declared: Prompt | undefined): { prompt: string; text: string } {
  const prompt = promptOf(row, declared);
  if (prompt === undefined) return { prompt: SHELL_PROMPTS.continuation.text, text: row.text };
  return { prompt, text: row.text.slice(prompt.length) };
}

/** Of a fence that is also a test, only the program is written. */
function fileText({ rows }: CodeBlock, examplesByLine: ReadonlyMap<number, Example>): string {
  const test = rows.values().map(({ line }) => examplesByLine.get(line.number)).find(Boolean);
  const lines = test ? [test.body] : rows.map(({ text }) => text);
  return lines.map((line) => `${line}\n`).join("");
}

function staysInside(name: string): boolean {
  const parts = name.split("/");
  const namesFolder = /^\.{0,2}$/.test(parts.at(-1)!);
  if (name.startsWith("/") || namesFolder) return false;
  let depth = 0;
  for (const part of parts) {
    if (part === "..") depth--;
    else if (part !== "" && part !== ".") depth++;
    if (depth < 0) return false;
  }
  return true;
}
