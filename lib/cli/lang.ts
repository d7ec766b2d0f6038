import { isLang, type Lang, LANGUAGES } from "../languages.ts";
import type { Arguments } from "./arguments.ts";
import { UsageError } from "./failure.ts";
import { STDIN } from "./io/input.ts";
import { langOfFile } from "./program.ts";

/** The language that `--lang` names, if it was given. */
export function chosenLang(args: Arguments): Lang | undefined {
  return args.choice("lang", Object.keys(LANGUAGES).filter(isLang));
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
