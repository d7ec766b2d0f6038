import type { Language } from "../core/language.ts";
import type { Lang } from "../languages.ts";
import { execute } from "../wanda/execute.ts";
import { Machine } from "../wanda/machine/machine.ts";
import type { Arguments } from "./arguments.ts";
import { UsageError } from "./failure.ts";
import { STDIN } from "./io/input.ts";
import { langOfFile } from "./program.ts";

/** Each language's `execute` alone. The whole of `LANGUAGES` would slow every start. */
export const EXECUTORS: Record<Lang, () => Promise<Language["execute"]>> = {
  "wanda": () => Promise.resolve((sources, settings) => execute(new Machine(sources, settings))),
  "wanda-draft": async () => {
    const { DraftMachine } = await import("../wanda/draft/draft_machine.ts");
    return (sources, settings) => execute(new DraftMachine(sources, settings));
  },
  "woden": async () => (await import("../woden/execute.ts")).execute,
};

/** The language that `--lang` names, if it was given. */
export function chosenLang(args: Arguments): Lang | undefined {
  return args.choice("lang", Object.keys(EXECUTORS) as Lang[]);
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
