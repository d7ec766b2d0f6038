import type { Settings } from "../core/execution.ts";
import type { Language } from "../core/language.ts";
import { LIMITS } from "../core/limits.ts";
import { isLang, type Lang, LANGS, LANGUAGES } from "../languages.ts";

/** Which language a program is in. */
export interface LanguageOptions {
  /**
   * The language.
   *
   * @default {"wanda"}
   */
  lang?: Lang;
  /**
   * Extensions of Wanda to switch on.
   *
   * @default {[]}
   */
  ext?: readonly ("float" | "learn")[];
  /**
   * Which of Woden's built-ins exist. `"basic"` is the command's `-b`, and `"none"` its `-bb`.
   *
   * @default {"all"}
   */
  builtins?: "all" | "basic" | "none";
}

/** How to run a program. */
export interface RunOptions extends LanguageOptions {
  /**
   * Stops after this many rewrites, or calls in Woden.
   *
   * @default {Infinity}
   */
  maxSteps?: number;
  /**
   * Stops rather than hold more symbols than this, or values in Woden.
   *
   * @default {50_000_000 for Wanda, 32_000_000 for Woden}
   */
  maxSize?: number;
  /**
   * Receives all that the command would print, as it is made. `output` is then empty, and there is
   * no limit on how much a program may print.
   */
  write?: (text: string) => void;
}

export function interpret(options: RunOptions): { language: Language; settings: Settings } {
  const { lang = "wanda", ext = [], builtins, maxSteps, maxSize } = options;
  if (!isLang(lang)) {
    throw new RangeError(`lang must be one of ${LANGS.join(", ")}, not ${lang}`);
  }
  for (const [name, limit] of Object.entries({ maxSteps, maxSize })) {
    if (limit !== undefined && !(limit >= 0 && Math.floor(limit) === limit)) {
      throw new RangeError(`${name} must be a whole number, not ${limit}`);
    }
  }
  return {
    language: LANGUAGES[lang],
    settings: {
      extensions: ext,
      builtins,
      maxSteps,
      maxSize: maxSize && Math.min(maxSize, LIMITS.largestMaxSize),
    },
  };
}
