// Spelled out, as deno.json pins it, because a project that imports mod.ts has not our import map.
// deno-lint-ignore no-import-prefix
import { getDefaults, Lexer, type Token, Tokenizer, type Tokens } from "npm:marked@18.4.2";
import { LimitReached, LIMITS } from "../../core/limits.ts";
import { fenceMarksIn, type Label, parseLabel } from "./label.ts";
import { bulletWidth, quoteWidth } from "./nesting.ts";
import { type SourceLine, spacesAt } from "./source_line.ts";

/** A line, and where Markdown puts it. */
export interface MarkdownLine extends SourceLine {
  /** The column where the content of its innermost list item or quote starts. */
  readonly margin: number;
  /** The same, counting quotes only. */
  readonly quoteMargin: number;
  /** A number is a heading's level. */
  readonly role: "other" | "prose" | "html" | "comment" | number;
  /** The fence that it opens, closes or stands in. */
  readonly fence: Fence | undefined;
}

export interface Fence {
  readonly opener: MarkdownLine;
  readonly label: Label;
  readonly inside: readonly MarkdownLine[];
  readonly isClosed: boolean;
  /** A line inside that was meant to open another fence, which shows that this one lacks its end. */
  readonly swallowedOpener: MarkdownLine | undefined;
}

type Draft = { -readonly [Key in keyof MarkdownLine]: MarkdownLine[Key] };

/** A MkDocs admonition or tab holds what is indented under it, just as a list item does. */
const ADMONITIONS = /(?<![^\n])([ >]*)(?:!!!|\?\?\?\+?|===[!+]*(?= +")) +\S.*/g;
const AS_ITEM = "$1-   x";

/** What stands inside the line's innermost container, less its indentation. */
export function contentOf({ plain, margin }: MarkdownLine): string {
  return plain.slice(margin).trim();
}

/** The line as it is where Markdown is not heeded. */
export function unplaced({ number, offset, source, plain }: SourceLine): MarkdownLine {
  return {
    number,
    offset,
    source,
    plain,
    margin: 0,
    quoteMargin: 0,
    role: "other",
    fence: undefined,
  };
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
 * Asks `marked` what each line is, and writes that into the lines. It gives no positions and rewrites
 * whitespace, so only its line counts are used, and all text is taken from the lines themselves.
 */
export function placeLines(lines: Draft[]): MarkdownLine[] {
  /** Most of a document's fences have the same few. */
  const labels = new Map<string, Label>();

  function visit(tokens: readonly Token[], first: number): void {
    for (const token of tokens) {
      const breaks = countBreaks(token.raw);
      const end = Math.min(lines.length, first + breaks + (token.raw.endsWith("\n") ? 0 : 1));
      if (end > first && token.type !== "space") classify(token, lines.slice(first, end), first);
      first += breaks;
    }
  }

  function classify(token: Token, own: Draft[], first: number): void {
    if (token.type === "list") visit((token as Tokens.List).items, first);
    else if (token.type === "list_item" || token.type === "blockquote") {
      (token.type === "blockquote" ? enterQuote : enterItem)(own);
      visit(token.tokens ?? [], first);
    } else if (token.type === "code" && token.codeBlockStyle !== "indented") {
      const fence = fenceOf(own, labels);
      for (const line of own) line.fence = fence;
    } else if (token.type === "heading") own[0].role = token.depth;
    else if (["paragraph", "text", "html"].includes(token.type)) {
      const role = roleOfText(token);
      for (const line of own) line.role = role;
    }
  }

  // Blocks alone are wanted, and inline syntax is most of the cost of lexing.
  const lexer = new BoundedLexer({ ...getDefaults(), gfm: false, tokenizer: new StrictQuotes() });
  visit(
    lexer.blockTokens(lines.map(({ plain }) => plain).join("\n").replace(ADMONITIONS, AS_ITEM), []),
    0,
  );
  return lines;
}

export type { Token };

export function inlineTokens(text: string): Token[] {
  return Lexer.lexInline(text, getDefaults());
}

function roleOfText({ type, raw }: Token): MarkdownLine["role"] {
  if (type !== "html") return "prose";
  return /^ *<!--/.test(raw) ? "comment" : "html";
}

function countBreaks(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

function enterQuote(lines: Draft[]): void {
  for (const line of lines) {
    const width = quoteWidth(line.plain, line.margin);
    if (width > 0) line.quoteMargin = line.margin += width;
  }
}

function enterItem([first, ...rest]: Draft[]): void {
  const width = bulletWidth(first.plain.replace(ADMONITIONS, AS_ITEM), first.margin);
  first.margin += width;
  for (const line of rest) {
    if (spacesAt(line.plain, line.margin) >= width || contentOf(line) === "") line.margin += width;
  }
}

function fenceOf(lines: MarkdownLine[], labels: Map<string, Label>): Fence {
  const opener = lines[0];
  const { marks = "", label = "" } = fenceMarksIn(contentOf(opener)) ?? {};
  const marksOf = (line: MarkdownLine | undefined): ReturnType<typeof fenceMarksIn> => {
    const found = line && fenceMarksIn(contentOf(line));
    return found?.marks.startsWith(marks) ? found : undefined;
  };
  const isClosed = lines.length > 1 && marksOf(lines.at(-1))?.label === "";
  const inside = lines.slice(1, isClosed ? -1 : undefined);
  const swallowedOpener = inside.find((line) =>
    marksOf(line)?.label && spacesAt(line.plain, line.margin) < 4
  );
  if (!labels.has(label)) labels.set(label, parseLabel(label));
  return { opener, label: labels.get(label)!, inside, isClosed, swallowedOpener };
}
