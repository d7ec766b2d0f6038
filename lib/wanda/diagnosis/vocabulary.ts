import type { Extension } from "../../core/execution.ts";
import { didYouMean } from "../../core/suggest.ts";
import { codePointLabel, quoted } from "../../core/wording.ts";
import { BUILTINS, type Dialect, operandKind } from "../builtins.ts";
import { isInteger } from "../syntax/tokens.ts";

const PUNCTUATION = [":", ";", "->"];

/** What someone who knows Forth, or the other dialect, will reach for. The manual has a section on most. */
const FOREIGN_WORDS: readonly [RegExp, string?][] = [
  [/^(swap|over|rot)$/, "Without swap and over"],
  [/^(\/|%|div|mod)$/, "Dividing"],
  [/^([<>]=?|=|if|else|then)$/, "Branching"],
  [/^(\.|drop|pop|sgn|sink)$/],
];

const LOOK_ALIKES: readonly [RegExp, string][] = [
  [/[→⟶➔➜⇒\uf0e0]|[‐‑‒–—−]>/g, "->"],
  [/[‐‑‒–—−﹣]/g, "-"],
  [/[×∗✱]/g, "*"],
  [/\u037e/g, ";"],
  [/[∶꞉]/g, ":"],
  [/[\u00ad\u200b-\u200f\u2060]/g, ""],
];

/** The words that mean something in a program, and explanations for those that do not. */
export class Vocabulary {
  readonly words: Set<string>;

  constructor(
    readonly dialect: Dialect,
    extensions: readonly Extension[],
    patternWords: Iterable<string>,
  ) {
    const builtinWords = BUILTINS[dialect].filter(({ extension }) =>
      !extension || extensions.includes(extension)
    )
      .flatMap(({ pattern }) => pattern.filter((symbol) => !operandKind(symbol)));
    this.words = new Set([...builtinWords, ...PUNCTUATION]);
    for (const word of patternWords) if (!isInteger(word)) this.words.add(word);
  }

  has(word: string): boolean {
    return this.words.has(word) || isInteger(word);
  }

  /** Says what is wrong with a symbol that was plainly meant to be typed another way. */
  misprint(word: string): string | undefined {
    const plain = LOOK_ALIKES.reduce(
      (text, [lookAlike, meant]) => text.replace(lookAlike, meant),
      word.normalize("NFKC"),
    );
    if (plain !== word && (plain === "" || this.has(plain))) {
      const odd = codePointLabel([...word].find((character) => !plain.includes(character)) ?? word);
      return plain === ""
        ? `${odd} is an invisible symbol; delete it`
        : `${quoted(word)} only looks like ${quoted(plain)}: it holds ${odd}`;
    }
    const parts = plain.split(/(\$|;|->|^:|^\))/).filter(Boolean)
      .flatMap((part) =>
        this.has(part) ? part : part.match(/^(.*[^-+*])([-+*])$/)?.slice(1) ?? part
      );
    const isRunTogether = parts.length > 1 && !this.words.has(word) &&
      (/[$;]|->|^:/.test(plain) || parts.every((part) => this.has(part)));
    return isRunTogether
      ? `${quoted(word)} is one symbol; put spaces in it: ${quoted(parts.join(" "))}`
      : undefined;
  }

  extensionFor(word: string): Extension | undefined {
    return BUILTINS[this.dialect].find(({ name }) => name === word)?.extension;
  }

  /** A likely cause of a word that no rule knows, as the end of a sentence, or nothing. */
  advice(word: string): string {
    const extension = this.extensionFor(word);
    if (extension) return `; it is built in with --ext ${extension}`;
    if (/^=+>$/.test(word)) {
      return "; in the manuals it marks the result, and is no part of the program";
    }
    if (/^(#|\(|\\|\/\/)$/.test(word)) return "; Wanda has no comments";
    if (word === "$") return "; the draft dialect has no `$`";
    if (word === "drop" && this.dialect === "main") return "; did you mean `pop`?";
    const [isForeign, section] = FOREIGN_WORDS.find(([words]) => words.test(word)) ?? [];
    if (section && this.dialect === "main") {
      return `; it is not built in, but see "${section}" in spec/wanda.md`;
    }
    if (isForeign) return "; it is not built in";
    if (/^[+-]?\d*\.\d+$/.test(word)) return "; the only numbers are integers";
    return didYouMean(word, this.words);
  }

  explainUnknown(word: string): string {
    return this.misprint(word) ?? `no rule for ${quoted(word)}${this.advice(word)}`;
  }
}
