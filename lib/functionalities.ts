import { type Diagnostic, formatDiagnostic, ProgramError } from "./core/diagnostic.ts";
import { type Ending, type Extension, limitOutput, type Settings } from "./core/execution.ts";
import type { Language } from "./core/language.ts";
import { LIMITS } from "./core/limits.ts";
import { drainUntilAborted } from "./core/yield_timer.ts";
import { type Lang, LANGUAGES } from "./languages.ts";
import type { RunContext } from "./literate/model/executor.ts";
import type { Answer } from "./literate/model/outcome.ts";
import { type Example, programOf } from "./literate/model/test.ts";
import { type Implementation, ofExamples } from "./literate/planning/implementation.ts";
import type { ParseOptions } from "./literate/reading/parse_document.ts";

export const DEFAULT_TIMEOUT_SECONDS = 10;
/** The name of each built-in implementation. */
const BUILT_IN = "built-in";
const TRACED_STEPS = 15;

/** The functionality that a fence in each language has, if it is given no other. */
const FENCE_LANGUAGES: ReadonlyMap<string, string> = new Map(
  Object.entries(LANGUAGES).map(([name, { functionality }]) => [name, functionality]),
);

/** What the reader of specs must know of the built-in languages. */
export const BUILT_IN_READING: Pick<ParseOptions, "languages" | "builtins"> = {
  languages: FENCE_LANGUAGES,
  builtins: [...builtinFunctionalities("wanda", {}).keys()],
};

/** A language, and how a functionality runs it. */
interface Builtin {
  language: Language;
  settings: Settings;
}

/** The languages as implementations for literate specs. `lang` chooses the dialect of Wanda. */
export function builtinImplementations(
  lang: Lang,
  settings: Settings,
  timeoutSeconds = DEFAULT_TIMEOUT_SECONDS,
): Implementation[] {
  return Array.from(
    builtinFunctionalities(lang, settings),
    ([functionality, builtin]) =>
      ofExamples(BUILT_IN, functionality, {
        timeoutSeconds,
        ignoresTrailingSpaces: builtin.language.rewrites,
        run: (test: Example, context) => runInProcess(builtin, test, context),
      }),
  );
}

export function builtinFunctionalities(lang: Lang, settings: Settings): Map<string, Builtin> {
  const { wanda } = LANGUAGES;
  const dialect = LANGUAGES[lang].rewrites ? LANGUAGES[lang] : wanda;
  const extended = (extension: Extension): Builtin => {
    const extensions = [...settings.extensions ?? [], extension];
    return { language: wanda, settings: { ...settings, extensions } };
  };
  const all = new Map<string, Builtin>();
  for (const language of Object.values(LANGUAGES)) {
    all.set(language.functionality, { language, settings });
  }
  return all
    .set(wanda.functionality, { language: dialect, settings })
    .set("Trace Wanda program", {
      language: dialect,
      settings: { ...settings, trace: TRACED_STEPS },
    })
    .set("Run Wanda program with float", extended("float"))
    .set("Run Wanda program with learn", extended("learn"));
}

/** Answers as the command would: with its output, or with its message if it would fail. */
async function runInProcess(
  { language, settings }: Builtin,
  test: Example,
  { signal }: RunContext,
): Promise<Answer> {
  let text = "";
  let warnings = "";
  const warn = (each: Diagnostic): void => {
    warnings += `${formatDiagnostic(each, "warning")}\n`;
  };
  try {
    const execution = language.execute([{ text: programOf(test) }], { ...settings, warn });
    const limited = limitOutput(execution, LIMITS.testOutput);
    const ending = await drainUntilAborted(limited, (more) => text += more, signal);
    const output: Answer = { kind: "output", text, otherText: warnings };
    if (!ending) return output;
    if (ending.status === "halted") {
      return {
        ...output,
        findHints: () => whyStuck(language, ending),
      };
    }

    const { message } = language.whyEnded(ending).diagnostic;
    return { kind: "error", text: message, otherText: text, updateBlocker: { kind: "hit-limit" } };
  } catch (error) {
    if (!(error instanceof ProgramError)) throw error;
    return { kind: "error", text: formatDiagnostic(error.diagnostic, error.code), otherText: text };
  }
}

function whyStuck(language: Language, ending: Ending): string[] {
  const { diagnostic, stuck } = language.whyEnded(ending);
  return stuck ? [diagnostic.message] : [];
}
