import { loadRegexEngine, whyRefused } from "../regex_engine.ts";
import { unescaped } from "./escapes.ts";

/** A line of an expectation. */
export interface Pattern {
  text: string;
  /** Whether it is more than its text. */
  isSpecial: boolean;
  /** Whether it may stand for no line. */
  isOptional: boolean;
  /** Whether it may stand for many. Only an optional one does. */
  repeats: boolean;
  /** A line with `+` is two patterns. The second, which repeats, has the first here. */
  first?: Pattern;
  matches(line: string): boolean;
  /** Why it is not the pattern that it looks like. */
  mistake?: string;
}

export const ANY_LINES: Pattern = {
  text: "...",
  isSpecial: true,
  isOptional: true,
  repeats: true,
  matches: () => true,
};

const SUFFIX = / \((?:esc|\?|(re|glob)([*?+]?))\)$/;
const GLOB_WILDCARDS = new Map([["*", ".*"], ["?", "."]]);
const SCRUTS_SUFFIX = / \((regex|escaped)([*?+]?)\)$/;

/** Whether a line of output, written as it is, would stand for more than itself. */
export function looksLikePattern(line: string): boolean {
  return SUFFIX.test(line);
}

export function literal(text: string): Pattern {
  const matches = (line: string): boolean => line === text || line.toWellFormed() === text;
  return { text, isSpecial: false, isOptional: false, repeats: false, matches };
}

/** The patterns that an expectation's lines stand for. */
export async function patternsOf(lines: readonly string[]): Promise<Pattern[]> {
  const patterns: Pattern[] = [];
  for (const text of lines) {
    if (looksLikePattern(text)) patterns.push(...await patternsOfLine(text));
    else patterns.push({ ...literal(text), mistake: adviceForScrut(text) });
  }
  return patterns;
}

/** For a line with a suffix: one, or two if that has a `+`. */
async function patternsOfLine(text: string): Promise<Pattern[]> {
  const [suffix, kind, count = ""] = SUFFIX.exec(text)!;
  const source = text.slice(0, -suffix.length);
  const pattern = (fits: (line: string) => boolean): Pattern => ({
    text,
    isSpecial: true,
    isOptional: /[*?]/.test(suffix),
    repeats: count === "*",
    matches: (line) => line === text || fits(line),
  });
  if (!kind) {
    const meant = suffix === " (esc)" ? unescaped(source) : source;
    return [pattern((line) => line === meant)];
  }
  const expression = await compiled(source, kind);
  if (typeof expression === "string") return [{ ...literal(text), mistake: expression }];
  const first = pattern((line) => expression.testExact(line.toWellFormed()));
  return count === "+" ? [first, { ...first, isOptional: true, repeats: true, first }] : [first];
}

/** A `re` or `glob` as an expression, after `wrap`, or else what is wrong with it. */
export async function compiled(
  source: string,
  kind: string,
  wrap = (expression: string): string => expression,
): Promise<Record<"test" | "testExact", (line: string) => boolean> | string> {
  const RE2JS = await loadRegexEngine();
  const translate = (piece: string, escaped?: string): string =>
    GLOB_WILDCARDS.get(piece) ?? RE2JS.quote(escaped ?? piece);
  const expression = kind === "re" ? source : source.replace(/\\([*?\\])|[^]/gu, translate);
  try {
    return RE2JS.compile(wrap(expression), RE2JS.DOTALL);
  } catch (error) {
    return whyRefused("`(re)`", source, error);
  }
}

function adviceForScrut(text: string): string | undefined {
  const [, kind, count] = SCRUTS_SUFFIX.exec(text) ?? [];
  const ours = kind === "regex" ? `re${count}` : "esc";
  return kind && `scrut's \`(${kind}${count})\` is written \`(${ours})\` here`;
}
