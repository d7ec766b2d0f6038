import { unescaped } from "./escapes.ts";

/** A line of an expectation. */
export interface Pattern {
  text: string;
  /** Whether it is more than its text. */
  isSpecial: boolean;
  /** Whether it stands for any number of lines. */
  repeats: boolean;
  matches(line: string): boolean;
  /** Why it is not the pattern that it looks like. */
  fault?: string;
}

export const ANY_LINES: Pattern = {
  text: "...",
  isSpecial: true,
  repeats: true,
  matches: () => true,
};

const SUFFIX = / \((?:esc|(?:re|glob)\*?)\)$/;

/** Whether a line of output, written as it is, would stand for more than itself. */
export function looksLikePattern(line: string): boolean {
  return SUFFIX.test(line);
}

export function literal(text: string): Pattern {
  const matches = (line: string): boolean => line === text || line.toWellFormed() === text;
  return { text, isSpecial: false, repeats: false, matches };
}

export async function patternOf(text: string): Promise<Pattern> {
  const suffix = SUFFIX.exec(text)?.[0];
  if (!suffix) return literal(text);
  const source = text.slice(0, -suffix.length);
  const pattern = (fits: (line: string) => boolean): Pattern => (
    {
      text,
      isSpecial: true,
      repeats: suffix.includes("*"),
      matches: (line) => line === text || fits(line),
    }
  );
  if (suffix === " (esc)") {
    const meant = unescaped(source);
    return pattern((line) => line === meant);
  }
  // It takes linear time, so no pattern can hang a run. Its version is spelled out as marked's is.
  // deno-lint-ignore no-import-prefix
  const { RE2JS } = await import("npm:re2js@2.10.0");
  const expression = suffix.includes("re") ? source : source.replace(
    /\\([*?\\])|[^]/gu,
    (piece, quoted?: string) =>
      piece === "*" ? ".*" : piece === "?" ? "." : RE2JS.quote(quoted ?? piece),
  );
  try {
    const compiled = RE2JS.compile(expression, RE2JS.DOTALL);
    return pattern((line) => compiled.testExact(line.toWellFormed()));
  } catch (error) {
    return { ...literal(text), fault: (error as Error).message };
  }
}
