import { beats, type Rule, type Rules } from "../string/rules.ts";
import type { Symbols } from "../string/symbols.ts";
import type { Trie } from "../string/trie.ts";
import type { Value } from "./instructions.ts";
import type { Path } from "./path.ts";

/** Which rule matches depends on whether the value is one of these cells. */
export interface Question {
  readonly value: Value;
  readonly keys: readonly number[];
}

/** `Rules.match` on what a path knows: the best rule, none, or the first thing to find out. */
export function bestRule(path: Path, rules: Rules, symbols: Symbols): Rule | Question | undefined {
  /** Follows a trie outwards from the `$`, and gathers what it passes. */
  function follow<Found>(
    node: Trie<Found> | undefined,
    side: "left" | "right",
    found: Found[],
  ): Question | undefined {
    for (let depth = 0; node; depth++) {
      if (node.value) found.push(node.value);
      const { keys } = node;
      if (keys.length === 0) break;
      const value = path[side](depth);
      const cell = path.facts.constantOf(value);
      if (cell === undefined) {
        return keys.some((key) => path.facts.mayBe(value, key)) ? { value, keys } : undefined;
      }
      node = node.child(cell, symbols);
    }
    return undefined;
  }

  const contexts: Trie<Rule>[] = [];
  const matches: Rule[] = [];
  let question = follow(rules.root, "right", contexts);
  for (const context of contexts) question ??= follow(context, "left", matches);
  return question ??
    matches.reduce<Rule | undefined>((a, b) => a && beats(a, b) ? a : b, undefined);
}
