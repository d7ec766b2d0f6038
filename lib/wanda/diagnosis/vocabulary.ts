import type { Extension } from "../../core/execution.ts";
import type { Explanation } from "../../core/finding.ts";
import { suggest } from "../../core/suggest.ts";
import { codePointLabel, quoted } from "../../core/wording.ts";
import { BUILTINS, type Dialect, operandKind } from "../builtins.ts";
import { isInteger } from "../syntax/tokens.ts";
import { adviceOnForeignWord } from "./foreign_words.ts";

const PUNCTUATION = [":", ";", "->"];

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
    readonly extensions: readonly Extension[],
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
  misprint(word: string): Explanation | undefined {
    const plain = LOOK_ALIKES.reduce(
      (text, [lookAlike, meant]) => text.replace(lookAlike, meant),
      word.normalize("NFKC"),
    );
    if (plain !== word && (plain === "" || this.has(plain))) {
      const odd = codePointLabel([...word].find((character) => !plain.includes(character)) ?? word);
      const message = plain === ""
        ? `${odd} is an invisible symbol; delete it`
        : `${quoted(word)} only looks like ${quoted(plain)}: it holds ${odd}`;
      return { message, fix: plain };
    }
    const parts = plain.split(/(\$|;|->|^:|^\))/).filter(Boolean)
      .flatMap((part) =>
        this.has(part) ? part : part.match(/^(.*[^-+*])([-+*])$/)?.slice(1) ?? part
      );
    const isRunTogether = parts.length > 1 && !this.words.has(word) &&
      (/[$;]|->|^:/.test(plain) || parts.every((part) => this.has(part)));
    if (!isRunTogether) return undefined;
    const fix = parts.join(" ");
    return { message: `${quoted(word)} is one symbol; put spaces in it: ${quoted(fix)}`, fix };
  }

  extensionFor(word: string): Extension | undefined {
    return BUILTINS[this.dialect].find(({ name }) => name === word)?.extension;
  }

  /** A likely cause of a word that no rule knows. */
  advice(word: string): Explanation | undefined {
    const message = this.#knownCause(word);
    if (message !== undefined) return { message };
    const fix = word === "drop" ? "pop" : suggest(word, this.words);
    return fix === undefined ? undefined : { message: `did you mean ${quoted(fix)}?`, fix };
  }

  explainUnknown(word: string): Explanation {
    const misprint = this.misprint(word);
    if (misprint) return misprint;
    const advice = this.advice(word);
    const message = `no rule for ${quoted(word)}`;
    return advice ? { ...advice, message: `${message}; ${advice.message}` } : { message };
  }

  #knownCause(word: string): string | undefined {
    const extension = this.extensionFor(word);
    if (extension) return `it is built in with --ext ${extension}`;
    if (/^=+>$/.test(word)) {
      return "in the manuals it marks the result, and is no part of the program";
    }
    if (/^(#|\(|\\|\/\/)$/.test(word)) return "Wanda has no comments";
    if (word === "$") return "the draft dialect has no `$`";
    if (/^[+-]?\d*\.\d+$/.test(word)) return "the only numbers are integers";
    return adviceOnForeignWord(word, this.dialect, this.extensions);
  }
}
