import { type Lang, LANGS } from "../languages.ts";
import type { Arguments } from "./arguments.ts";
import { UsageError } from "./failure.ts";
import { STDIN } from "./io/input.ts";

/** The language that a file's extension names, or else Wanda. */
export function langOfFile(path: string): Lang {
  return LANGS.find((lang) => path.toLowerCase().endsWith(`.${lang}`)) ?? "wanda";
}

export const PROGRAM_FILES = new RegExp(`\\.(${LANGS.join("|")})$`, "i");

/** The language that `--lang` names, if it was given. */
export function chosenLang(args: Arguments): Lang | undefined {
  return args.choice("lang", LANGS);
}

/** The one language of all the files. */
export function programLang(args: Arguments): Lang {
  const chosen = chosenLang(args);
  if (chosen) return chosen;
  const [lang = "wanda", other] = new Set(
    args.paths.filter((path) => path !== STDIN).map(langOfFile),
  );
  if (other) {
    throw new UsageError(`the files mix ${lang} and ${other}; run them apart, or give --lang`);
  }
  return lang;
}
