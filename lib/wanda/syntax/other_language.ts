import type { Source } from "../../core/source.ts";

const WODEN = /(?<!\S)define\s.*->|(?<!\S)(?:fmap|filter|fold|iota|putc|range)(?!\S)|[[{].*[\]}]/;

/** What a program that has no `$` is likely written in, and how to say so. */
export function otherLanguage(
  sources: readonly Source[],
): { code: "may-be-woden" | "may-be-wanda-draft"; advice: string } {
  return sources.some(({ text }) => WODEN.test(text.slice(0, 2000)))
    ? { code: "may-be-woden", advice: "it looks like Woden, so use --lang woden" }
    : { code: "may-be-wanda-draft", advice: "put one first, or try --lang wanda-draft" };
}
