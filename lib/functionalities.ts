import { type Diagnostic, formatDiagnostic, ProgramError } from "./core/diagnostic.ts";
import { type Extension, limitOutput, type Settings } from "./core/execution.ts";
import type { Language } from "./core/language.ts";
import { LIMITS } from "./core/limits.ts";
import { drainUntilAborted } from "./core/yield_timer.ts";
import { type Lang, LANGUAGES } from "./languages.ts";
import type { Executor } from "./literate/model.ts";

export const DEFAULT_TIMEOUT_SECONDS = 10;
/** The name of each built-in implementation. */
export const BUILT_IN = "built-in";
const TRACED_STEPS = 15;

/** The functionality that a fence in each language has, if it is given no other. */
export const FENCE_LANGUAGES: ReadonlyMap<string, string> = new Map(
  Object.entries(LANGUAGES).map(([name, { functionality }]) => [name, functionality]),
);

/** The languages as implementations for literate specs, by the name of their functionality. */
export function builtinExecutors(
  lang: Lang,
  settings: Settings,
  timeoutSeconds: number,
): Map<string, Executor> {
  const executor = (language: Language, extra?: Settings): Executor => (
    inProcess(language, { ...settings, ...extra }, timeoutSeconds)
  );
  const extended = (extension: Extension): Executor =>
    executor(LANGUAGES.wanda, { extensions: [...settings.extensions ?? [], extension] });
  const dialect = LANGUAGES[lang].rewrites ? LANGUAGES[lang] : LANGUAGES.wanda;
  return new Map(Object.values(LANGUAGES).map((each) => [each.functionality, executor(each)]))
    .set(LANGUAGES.wanda.functionality, executor(dialect))
    .set("Trace Wanda program", executor(dialect, { trace: TRACED_STEPS }))
    .set("Run Wanda program with float", extended("float"))
    .set("Run Wanda program with learn", extended("learn"));
}

/** Answers as the command would: with its output, or with its message if it would fail. */
function inProcess(language: Language, settings: Settings, timeoutSeconds: number): Executor {
  return {
    name: BUILT_IN,
    timeoutSeconds,
    ignoresTrailingSpaces: language.rewrites,
    async run({ body, expected }, signal) {
      let text = "";
      let warnings = "";
      const warn = (each: Diagnostic): string =>
        warnings += `${formatDiagnostic(each, "warning")}\n`;
      try {
        const execution = limitOutput(
          language.execute([{ text: body }], { ...settings, warn }),
          LIMITS.testOutput,
        );
        const ending = await drainUntilAborted(execution, (more) => text += more, signal);
        if (!ending || (ending.status === "halted" && text === `${expected}\n`)) {
          return { kind: "output", text, otherText: warnings };
        }
        const { diagnostic: { message }, stuck } = language.whyEnded(ending);
        if (ending.status === "halted") {
          return { kind: "output", text, otherText: warnings, hint: stuck ? message : undefined };
        }
        return {
          kind: "error",
          text: message,
          otherText: text,
          flaw: "the program ran into a limit",
        };
      } catch (error) {
        if (!(error instanceof ProgramError)) throw error;
        return {
          kind: "error",
          text: formatDiagnostic(error.diagnostic, error.code),
          otherText: text,
        };
      }
    },
  };
}
