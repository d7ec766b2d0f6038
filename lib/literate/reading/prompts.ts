// Where a row has a prompt, and so which blocks are a REPL's.
import type { Declaration, Repl } from "../model/document.ts";
import { allowsComments } from "../model/test.ts";
import { type BlockRow, isBlank } from "./block_row.ts";
import { withPlainSpaces } from "./source_line.ts";

/** A REPL, and the functionality that it implements. */
export interface DeclaredRepl extends Repl {
  functionality: string;
}

export function replsOf(declarations: readonly Declaration[]): DeclaredRepl[] {
  return declarations.flatMap(({ repl, functionality }) => repl ? { ...repl, functionality } : []);
}

/** A prompt with nothing after it may have lost its trailing space. */
export function hasPrompt(text: string, prompt: string | undefined): boolean {
  if (prompt === undefined) return false;
  return withPlainSpaces(text).startsWith(prompt) || text === prompt.trimEnd();
}

/** Whether the text has the prompt, even indented or without its space. */
export function resemblesInput(text: string, { prompt }: Repl): boolean {
  return text.trimStart().startsWith(prompt.trim());
}

/** The block's first row after any empty lines and comments. */
export function openingRow(rows: readonly BlockRow[], repl: Repl): BlockRow | undefined {
  const isComment = (row: BlockRow): boolean => allowsComments(repl) && row.text.startsWith("#");
  return rows.find((row) => !isBlank(row) && !isComment(row));
}

/** For text that is not known to be the REPL's, where a common prompt counts only if it is exact. */
export function mayBeInput(text: string, repl: Repl): boolean {
  return isCommonPrompt(repl) ? hasPrompt(text, repl.prompt) : resemblesInput(text, repl);
}

/** A prompt such as `> ` or `# ` also starts quotations, comments and other programs' inputs. */
export function isCommonPrompt({ prompt }: Repl): boolean {
  return [...prompt.trim()].length === 1;
}
