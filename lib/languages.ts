import type { Language } from "./core/language.ts";
import { wanda, wandaDraft } from "./wanda/language.ts";
import { woden } from "./woden/language.ts";

/** A language's name, as `--lang`, fences and file extensions give it. */
export type Lang = "wanda" | "wanda-draft" | "woden";

/** The one place where languages are registered. */
export const LANGUAGES: Readonly<Record<Lang, Language>> = {
  "wanda": wanda,
  "wanda-draft": wandaDraft,
  "woden": woden,
};

export const LANGS = Object.keys(LANGUAGES) as readonly Lang[];

export function isLang(name: string): name is Lang {
  return Object.hasOwn(LANGUAGES, name);
}
