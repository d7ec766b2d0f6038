// A program as an editor sees it. Unlike the languages' own readers, this never rejects a text.
import type { BuiltinHelp } from "../core/language.ts";
import type { Lang } from "../languages.ts";
import { isInteger, tokens } from "../wanda/syntax/tokens.ts";
import { KEYWORDS, NAME } from "../woden/syntax/lexer.ts";

/** A program in an editor. It brings its built-ins, so that the page need not load the engines. */
export interface Buffer {
  text: string;
  lang: Lang;
  builtins: readonly BuiltinHelp[];
}

/** What a stretch of text is coloured as. A "marker" is Wanda's `$` or `)`. */
export type LexemeKind =
  | "keyword"
  | "marker"
  | "number"
  | "string"
  | "comment"
  | "builtin"
  | "word"
  | "bracket";

export interface Lexeme {
  kind: LexemeKind;
  offset: number;
  text: string;
}

/** The first that matches wins. A comment or string that is never closed runs to the end. */
const WODEN_SHAPES: readonly [LexemeKind, RegExp][] = [
  ["comment", /##.*|\((#+)(?!#)[^]*?(?:(?<!#)\1\)|$)/y],
  ["string", /"[^]*?(?:(?<!\\)"|$)|'[^]/uy],
  ["number", /\d[\d_]*(?:\.[\d_]+)?/y],
  ["word", new RegExp(NAME, "uy")],
  ["bracket", /[^]/uy],
];

export function lexemes({ text, lang, builtins }: Buffer): IteratorObject<Lexeme> {
  const names = new Set(builtins.filter(isWritten).map(({ name }) => name));
  return (lang === "woden" ? wodenLexemes(text) : wandaLexemes(text)).map((lexeme) =>
    lexeme.kind === "word" && names.has(lexeme.text) ? { ...lexeme, kind: "builtin" } : lexeme
  );
}

/** Wanda's "push" and "define" are names for steps, and not words of the language. */
export function isWritten({ name, usage }: BuiltinHelp): boolean {
  return usage.split(" ").includes(name);
}

export function endOf({ offset, text }: Lexeme): number {
  return offset + text.length;
}

/** The word or built-in that the cursor is in or just after. */
export function wordAt(buffer: Buffer, cursor: number): Lexeme | undefined {
  let found: Lexeme | undefined;
  for (const lexeme of lexemes(buffer)) {
    if (lexeme.offset > cursor) break;
    if (isWord(lexeme) && endOf(lexeme) >= cursor) found = lexeme;
  }
  return found;
}

export function isWord({ kind }: Lexeme): boolean {
  return kind === "word" || kind === "builtin";
}

function* wandaLexemes(source: string): Generator<Lexeme> {
  for (const { offset, text } of tokens([{ text: source }])) {
    yield { kind: wandaKind(text), offset, text };
  }
}

function wandaKind(symbol: string): LexemeKind {
  if (symbol === ":" || symbol === ";" || symbol === "->") return "keyword";
  if (symbol === "$" || symbol === ")") return "marker";
  return isInteger(symbol) ? "number" : "word";
}

function* wodenLexemes(source: string): Generator<Lexeme> {
  const start = /[^\s\u0085]/g;
  for (let found; (found = start.exec(source));) {
    for (const [kind, shape] of WODEN_SHAPES) {
      const offset = shape.lastIndex = found.index;
      const [text] = shape.exec(source) ?? [];
      if (text === undefined) continue;
      start.lastIndex = offset + text.length;
      yield { kind: KEYWORDS.has(text) ? "keyword" : kind, offset, text };
      break;
    }
  }
}
