// Transcripts run in a scratch folder, and nearly everyone's first one names a file that is beside the document.
import { linesOf, STATUS } from "../../literate/matching/revision.ts";
import type { TranscriptStep } from "../../literate/model/test.ts";
import type { Input } from "./driver.ts";

const WORD = /"([^"]*)"|'([^']*)'|([^\s"'<>|&;()=]+)/g;
const SAYS_MISSING = /no such file|not found|can(?:no|')t (?:open|find|access|read)/i;
const MOVES = /\b(?:cd|pushd|TESTDIR)\b/;
const MOST_WORDS = 100;

export interface Surroundings {
  steps: readonly TranscriptStep[];
  documentFolder: string;
  scratchFolder: string;
}

/** The file that a command has likely failed for want of, as a path from the document's folder. */
export function misplacedFile(
  input: Input,
  { status, output }: { status: number; output: string },
  { steps, documentFolder, scratchFolder }: Surroundings,
): string | undefined {
  const complaints = SAYS_MISSING.test(output)
    ? linesOf(output).filter((line) => SAYS_MISSING.test(line))
    : [];
  if ((status === 0 && complaints.length === 0) || expectsFailure(input)) return undefined;

  // After a `cd`, or with `$TESTDIR` on the PATH, the file may have been found. Only a complaint then counts.
  const mayHaveMoved = (): boolean =>
    steps.some(({ kind, line, text }) =>
      (kind === "start" || (kind === "test" && line <= input.line)) && MOVES.test(text)
    );
  // A command's first word is looked for on the PATH, as `test` is.
  const isBlamed = (name: string): boolean =>
    complaints.some((line) => line.includes(name)) ||
    (status !== 0 && !mayHaveMoved() && !input.text.startsWith(name));
  return input.text.matchAll(WORD).take(MOST_WORDS)
    .map(([, double, single, bare]) => (double ?? single ?? bare).replace(/^\.\//, ""))
    .filter((name) => !name.startsWith("/") && isFile(`${documentFolder}/${name}`))
    .filter((name) => !isFile(`${scratchFolder}/${name}`))
    .find(isBlamed);
}

function expectsFailure(input: Input): boolean {
  const lines = input.kind === "test" ? linesOf(input.test.expectation.text) : [];
  return lines.some((line) => STATUS.test(line) && line !== "[0]");
}

function isFile(path: string): boolean {
  try {
    return Deno.statSync(path).isFile;
  } catch {
    return false;
  }
}
