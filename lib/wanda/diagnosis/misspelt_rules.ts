import { LIMITS } from "../../core/limits.ts";
import { suggest } from "../../core/suggest.ts";
import { quoted } from "../../core/wording.ts";
import { isDefinition, type WrittenDefinition } from "../syntax/outline.ts";
import { isInteger, type Token } from "../syntax/tokens.ts";

/** A word that is defined but never used, where another that is used was meant. */
export interface MisspeltRule {
  typo: Token;
  meant: string;
}

/**
 * Finds the typos that separate a base case from its recursion: of two words spelled nearly alike, one has
 * only rules with a left context and the other only rules without, and just one is ever used. Unused
 * words are no fault in themselves, since a library is full of them.
 */
export function* misspeltRules(
  items: Iterable<Token | WrittenDefinition>,
): Generator<MisspeltRule> {
  const used = new Set<string>();
  const special = new Map<string, Token>();
  const general = new Map<string, Token>();
  for (const item of items) {
    for (const { text } of isDefinition(item) ? item.replacement : [item]) used.add(text);
    if (!isDefinition(item)) continue;
    const word = item.pattern.at(-1);
    const context = item.pattern.slice(0, -1).filter(({ text }) => text !== "$");
    if (word && !isInteger(word.text)) {
      (context.length > 0 ? special : general).set(word.text, word);
    }
  }
  for (const [own, others] of [[special, general], [general, special]]) {
    const lonely = [...others.keys()].filter((word) => used.has(word) && !own.has(word));
    const unused = own.values().filter(({ text }) => !used.has(text) && !others.has(text));
    for (const typo of unused.take(LIMITS.diagnostics)) {
      const meant = suggest(typo.text, lonely);
      if (meant !== undefined) yield { typo, meant };
    }
  }
}

export function misspeltRuleMessage({ typo, meant }: MisspeltRule): string {
  return `${quoted(typo.text)} is never used, so this rule never fires; did you mean ${
    quoted(meant)
  }?`;
}
