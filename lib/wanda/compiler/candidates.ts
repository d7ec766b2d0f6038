import { beats, type Rule, type Rules, type RuleTrie } from "../rules.ts";
import type { Symbols } from "../symbols.ts";
import type { Trie } from "../trie.ts";
import { afterHead, headOf, type Known } from "./path.ts";

/** Past these, a chain of comparisons loses to a look-up in the index. */
const MOST_CANDIDATES = 16;
const LONGEST_CONTEXT = 128;

export interface Candidates {
  /** The rules that fit the known symbols, the winner among any of them first. */
  rules: Rule[] | "many";
  /** Symbols that would extend a pattern if they followed the last known one. */
  beyond: readonly number[];
}

/** The user's rules that could match at a `$`. `leftCell` gives what is known at each depth. */
export function candidates(
  right: Known,
  leftCell: (depth: number) => number | undefined,
  index: Rules,
  symbols: Symbols,
): Candidates {
  const rules: Rule[] = [];
  const gather = (node: Trie<Rule> | undefined, depth: number): boolean => {
    if (!node) return true;
    if (node.value) rules.push(node.value);
    if (rules.length > MOST_CANDIDATES || depth > LONGEST_CONTEXT) return false;
    const known = leftCell(depth);
    return (known === undefined ? node.keys : [known])
      .every((key) => gather(node.child(key, symbols), depth + 1));
  };

  let isFew = true;
  let beyond: readonly number[] = [];
  let rest: Known | undefined = right;
  for (let node: RuleTrie | undefined = index.root; node; rest = afterHead(rest)) {
    isFew &&= gather(node.value, 0);
    if (!rest) {
      beyond = node.keys;
      break;
    }
    node = node.child(headOf(rest), symbols);
  }
  return { rules: isFew ? rules.sort((a, b) => beats(a, b) ? -1 : 1) : "many", beyond };
}
