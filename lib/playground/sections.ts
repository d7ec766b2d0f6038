import type { Lang } from "../../mod.ts";

/** The id of a manual on the page, or of its section with that heading or anchor. */
export function sectionId(lang: Lang, heading?: string): string {
  if (heading === undefined) return `manual.${lang}`;
  const anchor = heading.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-");
  return `manual.${lang}.${anchor}`;
}
