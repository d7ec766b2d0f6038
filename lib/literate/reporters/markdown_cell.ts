// Text for a cell of a table, in GitHub's Markdown.
import { clipped, printable } from "../../core/wording.ts";
import { inlineTokens, type Token } from "../reading/markdown.ts";

/** GitHub links a bare URL, and would take a backslash in it for a part of the address. */
const BARE_URL =
  /(?<![^\s(])(?:https?:\/\/|www\.)[a-z\d-]+(?:\.[a-z\d-]+)+(?:\/[\w/.:%#?&=~+@$-]*)?/;
/** All that starts anything in a cell. */
const SYNTAX = /[\\`*_[\]<>|~&$]/;
const URL_OR_SYNTAX = new RegExp(`(${BARE_URL.source})|${SYNTAX.source}`, "gi");
const ESCAPED_ENTITY = /\\(&#?\w+;)/g;
/** A heading is read without its document, which defines the targets of links such as `[text][name]`. */
const CODE_OR_REFERENCE = /`[^`]*`|(?<!\w)\[([^[\]]+)\]\[[^[\]]*\]/g;
/** Some inline syntax takes quadratic time to read. */
const LONGEST_HEADING = 1000;

export function asCell(text: string): string {
  return printable(text.replaceAll("\t", " "))
    .replace(URL_OR_SYNTAX, (character, url?: string) => url ?? `\\${character}`);
}

/** What a reader sees of a heading: no tags, no marks, and no targets of links. */
export function headingAsCell(heading: string): string {
  const text = clipped(heading, LONGEST_HEADING)
    .replace(CODE_OR_REFERENCE, (code, linkText?: string) => linkText ?? code);
  return cellOf(inlineTokens(text)).trim();
}

function cellOf(tokens: readonly Token[]): string {
  return tokens.map((token) => {
    if (token.type === "html") return "";
    if ("tokens" in token && token.tokens) return cellOf(token.tokens);
    if (token.type !== "text") return asCell("text" in token ? token.text : "");
    return asCell(token.raw).replace(ESCAPED_ENTITY, "$1");
  }).join("");
}
