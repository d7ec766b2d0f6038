// Where a row has a prompt, and so which blocks are a REPL's.
import type { Declaration, Repl } from "../model/document.ts";
import { allowsComments, type Prompt, promptAtStart, promptWithoutSpace } from "../model/prompt.ts";
import { type BlockRow, isBlank } from "./block_row.ts";
import { withPlainSpaces } from "./source_line.ts";

/** A REPL, and the functionality that it implements. */
export interface DeclaredRepl extends Repl {
  functionality: string;
}

export function replsOf(declarations: readonly Declaration[]): DeclaredRepl[] {
  return declarations.flatMap(({ repl, functionality }) => repl ? { ...repl, functionality } : []);
}

/** The prompt that the row starts with, if it does. */
export function promptOf({ text }: BlockRow, prompt: Prompt | undefined): string | undefined {
  return promptAtStart(withPlainSpaces(text), prompt);
}

/** Whether the text has the prompt, even indented or without its space. */
export function resemblesInput(text: string, { prompt }: Repl): boolean {
  return likelyPromptOf(text, prompt) !== undefined;
}

/**
 * The same, for text that is not known to be the REPL's. A prompt of one character, such as `> `, also
 * starts quotations and comments. So it counts only if it is exact, and `couldBeOwn`.
 */
export function mayBeInput(text: string, { prompt }: Repl, couldBeOwn: boolean): boolean {
  const found = likelyPromptOf(text, prompt);
  if (found === undefined) return false;
  const isCommon = [...found.trim()].length === 1;
  return !isCommon || (couldBeOwn && promptAtStart(withPlainSpaces(text), prompt) !== undefined);
}

/** Whether a fence's language is the functionality's name, or either abbreviates the other, as `js` does `javascript`. */
export function mayStandFor(language: string, { functionality }: DeclaredRepl): boolean {
  const [shorter, longer] = [language, functionality].map((name) => name.toLowerCase())
    .sort((a, b) => a.length - b.length);
  let found = 0;
  for (let i = 0; i < longer.length; i++) if (longer[i] === shorter[found]) found++;
  return shorter[0] === longer[0] && found === shorter.length;
}

/** The block's first row after any empty lines and comments. */
export function openingRow(rows: readonly BlockRow[], repl: Repl): BlockRow | undefined {
  const isComment = (row: BlockRow): boolean => allowsComments(repl) && row.text.startsWith("#");
  return rows.find((row) => !isBlank(row) && !isComment(row));
}

function likelyPromptOf(text: string, prompt: Prompt): string | undefined {
  const plain = withPlainSpaces(text);
  const line = plain.trimStart();
  return promptAtStart(plain, prompt) ?? promptAtStart(line, prompt) ??
    promptWithoutSpace(line, prompt);
}
