import type { Settings } from "../../core/execution.ts";
import { BUILTINS, type Dialect } from "../builtins.ts";
import { isDefinition, type WrittenDefinition } from "../syntax/outline.ts";
import { isInteger, type Token } from "../syntax/tokens.ts";
import { Vocabulary } from "./vocabulary.ts";

export type Item = Token | WrittenDefinition;

/** A word in a replacement that no rule knows. */
export interface UnknownWord {
  token: Token;
  /** "suspect" would be an answer, but is a typo away from a known word. */
  role: "answer" | "suspect" | "mistake";
}

/** What each word of a program is there for, as far as its text tells. `check` and the hints both ask here. */
export class ProgramWords {
  readonly vocabulary: Vocabulary;
  /** The same, without the program's own words. */
  readonly builtins: Vocabulary;
  /** The first definition whose pattern has each word. */
  readonly definers = new Map<string, WrittenDefinition>();
  /** The words that have rules which its text does not show: those that it learns, and those of other files. */
  readonly learned = new Set<string>();
  /** `learn` and its kin, and the words that end in one, so that what follows them is a name. */
  readonly #namers = new Set<string>();

  constructor(
    readonly items: readonly Item[],
    readonly dialect: Dialect,
    readonly settings: Settings,
  ) {
    const { extensions = [] } = settings;
    const definitions = items.filter(isDefinition);
    for (const definition of definitions) {
      // Words after a missing `;` end up in a replacement, though they were meant as a pattern.
      const meantAsPattern = definition.extraArrows.length > 0 ? definition.replacement : [];
      for (const { text } of [...definition.pattern, ...meantAsPattern]) {
        if (!this.definers.has(text)) this.definers.set(text, definition);
      }
    }
    if (extensions.includes("learn")) this.#findLearned(definitions);
    for (const word of settings.definedElsewhere ?? []) this.learned.add(word);
    this.builtins = new Vocabulary(dialect, extensions, []);
    this.vocabulary = new Vocabulary(dialect, extensions, [
      ...this.definers.keys(),
      ...this.learned,
    ]);
  }

  /** Whether a built-in takes the symbol as data, so that it needs no rule. */
  isOperand(items: readonly Item[], index: number): boolean {
    const [next, afterNext] = items.slice(index + 1, index + 3).map(textOf);
    if (this.dialect === "main") return next === "sink" || this.#isName(items, index);
    return next === "dup" || next === "swap" || afterNext === "swap";
  }

  isAllowed(word: string): boolean {
    return this.settings.answers?.includes(word) ?? false;
  }

  /** Words that end a replacement which computes nothing are an answer, as in `$ halted`. */
  *unknownIn(replacement: readonly Token[]): Generator<UnknownWord> {
    const { vocabulary } = this;
    if (replacement.every(({ text }) => vocabulary.has(text))) return;
    const lastKnown = replacement.findLastIndex(({ text }) => vocabulary.has(text));
    const computes = replacement.some(({ text }) =>
      vocabulary.has(text) && !isInteger(text) && text !== "$" && text !== "pop"
    );
    for (const [index, token] of replacement.entries()) {
      const { text } = token;
      if (vocabulary.has(text) || this.isOperand(replacement, index)) continue;
      const mayBeAnswer = !computes && index > lastKnown;
      if (this.isAllowed(text)) yield { token, role: "answer" };
      else if (mayBeAnswer) yield { token, role: this.#mayBeTypo(text) ? "suspect" : "answer" };
      else yield { token, role: "mistake" };
    }
  }

  /** `Even` is a fair answer for `even` to give. */
  #mayBeTypo(word: string): boolean {
    const advice = this.vocabulary.advice(word);
    const lower = word.toLowerCase();
    return advice !== undefined &&
      (advice.fix?.toLowerCase() !== lower || this.builtins.has(lower));
  }

  /** The words that are answers wherever they are written. */
  answers(): Set<string> {
    const answers = new Set<string>();
    const others = new Set<string>();
    for (const item of this.items) {
      if (!isDefinition(item)) continue;
      for (const { token, role } of this.unknownIn(item.replacement)) {
        (role === "answer" ? answers : others).add(token.text);
      }
    }
    for (const item of this.items.slice(this.items.findIndex((each) => textOf(each) === "$") + 1)) {
      if (answers.has(textOf(item))) others.add(textOf(item));
    }
    return answers.difference(others).union(new Set(this.settings.answers));
  }

  #findLearned(definitions: WrittenDefinition[]): void {
    for (const { name, extension } of BUILTINS[this.dialect]) {
      if (extension === "learn") this.#namers.add(name);
    }
    const byLastWord = Map.groupBy(definitions, ({ replacement }) => replacement.at(-1)?.text);
    for (const namer of this.#namers) {
      for (const { pattern, replacement } of byLastWord.get(namer) ?? []) {
        if (!this.#isName(replacement, replacement.length - 1)) {
          this.#namers.add(pattern.at(-1)?.text ?? "");
        }
      }
    }
    for (const items of [this.items, ...definitions.map(({ replacement }) => replacement)]) {
      items.forEach((item, i) => this.#isName(items, i) && this.learned.add(textOf(item)));
    }
  }

  #isName(items: readonly Item[], index: number): boolean {
    return index > 0 && this.#namers.has(textOf(items[index - 1]));
  }
}

export function textOf(item: Item): string {
  return isDefinition(item) ? ":" : item.text;
}

/** The words of the patterns that have other than one symbol right of their `$`. Such a rule may take a word away. */
export function wordsReadAhead(definitions: readonly WrittenDefinition[]): Set<string> {
  const unusual = definitions.filter(({ pattern }) => pattern.at(-2)?.text !== "$");
  return new Set(unusual.flatMap(({ pattern }) => pattern.map(({ text }) => text)));
}
