// Transcripts run in a scratch folder, and nearly everyone's first one names a file that is beside the document.
import { linesOf, STATUS } from "../../literate/matching/revision.ts";
import type { TranscriptStep } from "../../literate/model/test.ts";
import type { Input } from "./driver.ts";

const WORD = /"([^"]*)"|'([^']*)'|([^\s"'<>|&;()=]+)/g;
const SAYS_MISSING = /no such file|not found|can(?:no|')t (?:open|find|access|read)/i;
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

  // A command that uses `$TESTDIR` may have gone there, or put it on the PATH. Only a complaint then counts.
  const isInScratch = (): boolean =>
    !steps.some(({ line, kind, text }) =>
      (kind === "start" || line <= input.line) && text.includes("TESTDIR")
    );
  return input.text.matchAll(WORD).take(MOST_WORDS)
    .map(([, double, single, bare]) => (double ?? single ?? bare).replace(/^\.\//, ""))
    .filter((name) => !name.startsWith("/") && isFile(`${documentFolder}/${name}`))
    .filter((name) => !isFile(`${scratchFolder}/${name}`))
    .find((name) =>
      complaints.some((line) => line.includes(name)) || (status !== 0 && isInScratch())
    );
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
