import { type Buffer, endOf, isWord, isWritten, lexemes } from "./lexemes.ts";

export interface Completions {
  /** Where the word that they would replace starts. It is the cursor, if none has been begun. */
  from: number;
  /** A built-in has its usage as `detail`. */
  options: { label: string; detail?: string }[];
}

/** The built-ins and the program's other words, unless the cursor is in a comment, string or number. */
export function completionsAt(buffer: Buffer, cursor: number): Completions | undefined {
  const details = new Map<string, string | undefined>();
  let from = cursor;
  for (const lexeme of lexemes(buffer)) {
    const { kind, offset, text } = lexeme;
    const isBeingTyped = offset < cursor && cursor <= endOf(lexeme);
    if (isBeingTyped && ["comment", "string", "number"].includes(kind)) return undefined;
    // What has been typed may be the start of a longer word, as `end` is of `endless`.
    if (isBeingTyped && kind !== "bracket") from = offset;
    else if (isWord(lexeme)) details.set(text, undefined);
  }
  for (const { name, usage } of buffer.builtins.filter(isWritten)) details.set(name, usage);
  return { from, options: Array.from(details, ([label, detail]) => ({ label, detail })) };
}
