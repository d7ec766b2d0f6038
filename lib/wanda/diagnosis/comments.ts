import type { Source } from "../../core/source.ts";
import type { Finding } from "./finding.ts";
import type { ProgramWords } from "./program_words.ts";

/** How other languages start one, and then words. Forth's ends at its `)`. */
const COMMENT = /(?<!\S)(?:(\() +\p{L}[^)\r\n]*\)?|(#+|\/\/|--|\\(?= )) *(?!sink\b)\p{L}.*)/gu;

/** A finding for each comment, and the sources with those blanked, so that their words give none. */
export function withoutComments(
  sources: readonly Source[],
  words: ProgramWords,
): { sources: Source[]; findings: Finding[] } {
  const findings: Finding[] = [];
  const blanked = sources.map((source) => {
    const firstMarker = source.text.indexOf("$");
    const text = source.text.replace(COMMENT, (comment, bracket, sign, offset: number) => {
      const [start] = comment.split(/\s/, 1);
      // Any symbols may stand left of the `$` as data.
      const isData = offset < firstMarker && firstMarker < offset + comment.length &&
        !/^\s*\$/m.test(source.text.slice(offset + comment.length));
      if (isData || words.vocabulary.has(start) || words.isAllowed(start)) return comment;
      const place = { source, offset, length: comment.length, text: bracket ?? sign };
      const message = "Wanda has no comments, so this is part of the program";
      findings.push({ place, message, fix: "" });
      return " ".repeat(comment.length);
    });
    return text === source.text ? source : { ...source, text };
  });
  return { sources: blanked, findings };
}
