import type { Language } from "../core/language.ts";
import type { Lang } from "../languages.ts";
import type { MachineClass } from "../wanda/string/rewriter.ts";
import type { Arguments } from "./arguments.ts";
import { UsageError } from "./failure.ts";
import { STDIN } from "./io/input.ts";
import { langOfFile } from "./program.ts";

/** Each language's `execute` alone. The whole of `LANGUAGES` would slow every start. */
export const EXECUTORS: Record<Lang, () => Promise<Language["execute"]>> = {
  "wanda": async () => rewritingBy((await import("../wanda/machine/machine.ts")).Machine),
  "wanda-draft": async () =>
    rewritingBy((await import("../wanda/draft/draft_machine.ts")).DraftMachine),
  "woden": async () => (await import("../woden/execute.ts")).execute,
};

async function rewritingBy(Class: MachineClass): Promise<Language["execute"]> {
  const { execute } = await import("../wanda/execute.ts");
  return (sources, settings) => execute(new Class(sources, settings));
}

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
