// What someone who knows Forth, or the other dialect, will reach for.
import type { Extension } from "../../core/execution.ts";
import type { Dialect } from "../builtins.ts";

/** A section of the manual, the words that it stands in for, and the replacement if one rule does. */
interface Recipes {
  section: string;
  extension?: Extension;
  words: Record<string, string | undefined>;
}

const RECIPES: readonly Recipes[] = [
  {
    section: "Without swap and over",
    extension: "learn",
    words: {
      swap: "learn swap-2 learn swap-1 swap-2 swap-1",
      over: "learn over-2 learn over-1 over-1 over-2 over-1",
      rot: "learn rot-3 learn rot-2 learn rot-1 rot-2 rot-3 rot-1",
    },
  },
  {
    section: "Dividing",
    words: { "/": undefined, "%": undefined, div: undefined, mod: undefined },
  },
  {
    section: "Branching",
    words: {
      ">=": "- sgn 1 + sgn",
      ">": "1 + - sgn 1 + sgn",
      "<=": "- -1 * sgn 1 + sgn",
      "<": "- -1 * 1 - sgn 1 + sgn",
      "=": "- sgn dup * -1 * 1 +",
      if: undefined,
      else: undefined,
      then: undefined,
    },
  },
];

const NOT_BUILT_IN = "it is not built in";

export function adviceOnForeignWord(
  word: string,
  dialect: Dialect,
  extensions: readonly Extension[],
): string | undefined {
  const recipes = RECIPES.find(({ words }) => Object.hasOwn(words, word));
  if (dialect === "draft") {
    return recipes || /^(\.|drop|pop|sgn|sink)$/.test(word) ? NOT_BUILT_IN : undefined;
  }
  if (!recipes) return word === "." ? NOT_BUILT_IN : undefined;
  const { section, extension, words } = recipes;
  const pointer = `see "${section}" in spec/wanda.md`;
  if (words[word] === undefined) return `${NOT_BUILT_IN}, but ${pointer}`;
  const condition = extension && !extensions.includes(extension) ? `, with --ext ${extension}` : "";
  return `add \`: $ ${word} -> $ ${words[word]} ;\`${condition}; ${pointer}`;
}
