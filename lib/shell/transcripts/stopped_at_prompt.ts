/** A short last line that ends as prompts do. */
const LIKELY_PROMPT = /(?<![^\n]).{0,30}(?:[>:?#$%*-] (?=\n?$)|>$)/;

/**
 * A shell command has no stdin, so a REPL that it starts stops at its first prompt. This gives that
 * prompt, if the transcript goes on to type at it.
 */
export function promptStoppedAt(output: string, expected: string): string | undefined {
  const prompt = LIKELY_PROMPT.exec(output.slice(-100))?.[0];
  if (!prompt || output.indexOf(prompt) < output.lastIndexOf(prompt)) return undefined;
  const isInput = (line: string): boolean =>
    line.startsWith(prompt) && line.trim() !== prompt.trim();
  return expected.split("\n").some(isInput) ? prompt : undefined;
}
