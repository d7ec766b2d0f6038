import type { Repl } from "../model/document.ts";
import { type Prompt, textPrompt } from "../model/prompt.ts";
import { loadRegexEngine, type RegexEngine, whyRefused } from "../regex_engine.ts";
import type { WrittenRepl } from "./pragma.ts";

/** A pattern that cannot be a prompt. The message says why. */
export class BadPrompt extends Error {}

/** True of any pragma with a pattern, over however many lines, and of a few other texts. */
const MAY_HAVE_PATTERN = /(?:prompt|and)[\s<!>-]*\//;

/** The engine, if reading these documents may need it. Reading itself cannot wait for it. */
export async function regexEngineFor(texts: readonly string[]): Promise<RegexEngine | undefined> {
  const isNeeded = texts.some((text) => text.includes("REPL") && MAY_HAVE_PATTERN.test(text));
  return isNeeded ? await loadRegexEngine() : undefined;
}

export function compileRepl(written: WrittenRepl, engine: RegexEngine | undefined): Repl {
  const { prompt, continuation } = written;
  return {
    ...written,
    prompt: compilePrompt(prompt, engine),
    continuation: continuation === undefined ? undefined : compilePrompt(continuation, engine),
  };
}

function compilePrompt(written: string, engine: RegexEngine | undefined): Prompt {
  const source = written.slice(1, -1);
  if (written.startsWith('"')) return textPrompt(source);

  const finder = (expression: string): (line: string) => string | undefined => {
    const compiled = engine!.compile(expression);
    return (line) => {
      const matcher = compiled.matcher(line.toWellFormed());
      const found = matcher.find() ? matcher.group() : null;
      return found || undefined;
    };
  };
  let matchesEmpty: boolean;
  try {
    matchesEmpty = engine!.compile(source).testExact("");
  } catch (error) {
    throw new BadPrompt(`the prompt ${written} is no pattern: ${whyRefused("it", source, error)}`);
  }
  if (matchesEmpty) {
    throw new BadPrompt(`the prompt ${written} matches the empty text, so any line would have it`);
  }
  // An unclosed `\Q` would take in the bracket.
  const closed = /\\Q(?!.*\\E)/.test(source) ? `${source}\\E` : source;
  return {
    kind: "pattern",
    source,
    atStart: finder(`^(?:${closed})`),
    atEnd: finder(`(?:${closed})$`),
  };
}
