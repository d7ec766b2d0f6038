/** What a shell or REPL shows when it waits for a line. */
export type Prompt = TextPrompt | PatternPrompt;

interface TextPrompt {
  kind: "text";
  text: string;
}

interface PatternPrompt {
  kind: "pattern";
  /** As written between the slashes. */
  source: string;
  /** What it matches at the start of a line, and at the end of one. */
  atStart(line: string): string | undefined;
  atEnd(line: string): string | undefined;
}

export interface Prompts {
  prompt: Prompt;
  /** For the further lines of an input. */
  continuation?: Prompt;
}

/** More than any prompt ends in. */
const PADDING = " ".repeat(16);
const LONGEST_LIKELY_PROMPT = 60;

export function textPrompt(text: string): TextPrompt {
  return { kind: "text", text };
}

/** As a pragma has it, but without quotes. */
export function promptLabel(prompt: Prompt): string {
  return prompt.kind === "text" ? prompt.text : `/${prompt.source}/`;
}

/** The prompt that a document's line starts with. With nothing after it, it may have lost its last spaces. */
export function promptAtStart(line: string, prompt: Prompt | undefined): string | undefined {
  if (prompt === undefined || line === "") return undefined;
  if (prompt.kind === "pattern") return prompt.atStart(line + PADDING);
  const { text } = prompt;
  return line.startsWith(text) || line === text.trimEnd() ? text : undefined;
}

/** The prompt that a line of output ends in. */
export function promptAtEnd(line: string, prompt: Prompt | undefined): string | undefined {
  if (prompt?.kind === "pattern") return prompt.atEnd(line);
  return prompt && line.endsWith(prompt.text) ? prompt.text : undefined;
}

/** The start of a line such as `>>>1`, which would be a prompt if a space followed it. */
export function promptWithoutSpace(line: string, prompt: Prompt): string | undefined {
  if (promptAtStart(line, prompt) !== undefined) return undefined;
  if (prompt.kind === "text") {
    const bare = prompt.text.trimEnd();
    return line.startsWith(bare) ? bare : undefined;
  }
  // Prompts end in punctuation, which spares trying every length.
  for (const { index } of line.slice(0, LONGEST_LIKELY_PROMPT).matchAll(/[^\w\s]/g)) {
    const start = line.slice(0, index + 1);
    if (promptAtStart(start, prompt)?.trimEnd() === start) return start;
  }
  return undefined;
}

/** A second prompt of spaces only marks further lines in a document. The REPL need not print it. */
export function spacesOf({ continuation }: Prompts): string | undefined {
  const isSpaces = continuation?.kind === "text" && continuation.text.trim() === "";
  return isSpaces ? continuation.text : undefined;
}

/** Whether a `#` line may be a comment. It may not where an input starts so. */
export function allowsComments({ prompt }: Prompts): boolean {
  return prompt.kind === "text" ? !prompt.text.startsWith("#") : !/^[(^\\]*#/.test(prompt.source);
}
