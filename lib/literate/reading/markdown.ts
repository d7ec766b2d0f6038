// Spelled out, as deno.json pins it, because a project that imports mod.ts has not our import map.
// deno-lint-ignore no-import-prefix
import { getDefaults, Lexer, type Token, Tokenizer, type Tokens } from "npm:marked@18.4.2";
import { LimitReached, LIMITS } from "../../core/limits.ts";
import type { Line } from "./line.ts";
import { bulletWidth, quoteWidth } from "./nesting.ts";

export interface Fence {
  /** What follows the opening marks. */
  label: string;
  /** The opening marks' indentation, which the lines inside share. */
  indent: number;
  inside: Line[];
}

/**
 * Ends a quote at its first line without a `>`. Markdown would go on with the quote's paragraph, which
 * holds no code either way, but there `marked` miscounts lines and takes quadratic time.
 */
class StrictQuotes extends Tokenizer {
  override blockquote(text: string): Tokens.Blockquote | undefined {
    const quote = /^(?: {0,3}>[^\n]*(?:\n|$))+/.exec(text);
    return quote ? super.blockquote(quote[0]) : undefined;
  }
}

/** A backstop for any nesting that `firstOverNested` reads differently from `marked`. */
class BoundedLexer extends Lexer {
  #depth = 0;

  override blockTokens<List extends Token[]>(
    text: string,
    tokens?: List,
    isClipped?: boolean,
  ): List {
    if (++this.#depth > 2 * LIMITS.markdownNesting) throw new LimitReached();
    const result = super.blockTokens(text, tokens, isClipped);
    this.#depth--;
    return result as List;
  }
}

/**
 * Asks `marked` what each line is, sets its role and margins, and returns the fences by opening
 * line. `marked` gives no positions and rewrites whitespace, so only its line counts are used, and
 * all text is taken from the lines themselves.
 */
export function readMarkdown(lines: readonly Line[]): Map<Line, Fence> {
  const fences = new Map<Line, Fence>();

  function visit(tokens: readonly Token[], first: number): void {
    for (const token of tokens) {
      const breaks = token.raw.split("\n").length - 1;
      const own = lines.slice(first, first + breaks + (token.raw.endsWith("\n") ? 0 : 1));
      if (own.length > 0) classify(token, own, first);
      first += breaks;
    }
  }

  function classify(token: Token, own: Line[], first: number): void {
    if (token.type === "list") visit((token as Tokens.List).items, first);
    else if (token.type === "list_item" || token.type === "blockquote") {
      (token.type === "blockquote" ? enterQuote : enterItem)(own);
      visit(token.tokens ?? [], first);
    } else if (token.type === "code" && token.codeBlockStyle !== "indented") {
      for (const line of own) line.role = "fenced";
      fences.set(own[0], fenceOf(own));
    } else if (token.type === "heading") own[0].role = "heading";
    else if (token.type === "paragraph" || token.type === "text") {
      for (const line of own) line.role = "prose";
    }
  }

  // Blocks alone are wanted, and inline syntax is most of the cost of lexing.
  const lexer = new BoundedLexer({ ...getDefaults(), gfm: false, tokenizer: new StrictQuotes() });
  visit(lexer.blockTokens(lines.map(({ plain }) => plain).join("\n"), []), 0);
  return fences;
}

function enterQuote(lines: Line[]): void {
  for (const line of lines) {
    const width = quoteWidth(line, line.margin);
    if (width > 0) line.quoteMargin = line.margin += width;
  }
}

function enterItem([first, ...rest]: Line[]): void {
  const width = bulletWidth(first, first.margin);
  first.margin += width;
  for (const line of rest) {
    if (line.spacesAt(line.margin) >= width || line.content === "") line.margin += width;
  }
}

function fenceOf([opener, ...rest]: Line[]): Fence {
  const marks = /^(`+|~+)?/.exec(opener.content)![0];
  const last = rest.at(-1)?.content ?? "";
  const isClosed = last.startsWith(marks) && /^[`~]+$/.test(last);
  return {
    label: opener.content.slice(marks.length).trim(),
    indent: opener.spacesAt(opener.margin),
    inside: isClosed ? rest.slice(0, -1) : rest,
  };
}
