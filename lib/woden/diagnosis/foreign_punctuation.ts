// Other languages' comments and commas. Woden reads them as code, so each has many symptoms.
import type { Finding } from "../../core/finding.ts";
import { LIMITS } from "../../core/limits.ts";
import { type Place, type Source, textAt } from "../../core/source.ts";
import { quoted } from "../../core/wording.ts";
import { Lexer, SyntaxFault, type Token } from "../syntax/lexer.ts";

/** The first group is the text of the comment. */
const BLOCK_COMMENT = /\/\*+([^]*?)(?:\*+\/|$)/y;
/** Without a word after it, the sign may be meant as an operator. */
const LINE_COMMENT = /(?:\/\/+(?=.{0,80}\p{L})|(?:--+|;+|[#\\])(?= *\p{L}))(.*)/uy;

/** Most programs have none of these, and are spared a second reading. */
const ANY_SIGN = /[,;\\]|\/[/*]|--|(?<![#(])# *\p{L}/u;

/** A finding for each comment and each array with commas, and the source with those blanked. */
export function withoutForeignPunctuation(
  source: Source,
  definedNames: ReadonlySet<string>,
): { blanked: Source; findings: Finding[] } {
  if (!ANY_SIGN.test(source.text)) return { blanked: source, findings: [] };
  const findings: Finding[] = [];
  const blanks: Place[] = [];
  const names = new Set(definedNames);
  const lexer = new Lexer(source);
  let isInParameters = false;
  /** Where the arrays that are open start, and the commas in the outermost. */
  const arrays: number[] = [];
  let commas: Place[] = [];

  for (const token of tokensUntilError(lexer)) {
    if (findings.length >= LIMITS.diagnostics) break;
    const { kind, text, offset } = token;
    if (text === "define" || text === "->") isInParameters = text === "define";
    if (isInParameters && kind === "name") names.add(text);
    if (isInParameters || names.has(text) || !(kind === "name" || kind === "mark")) continue;
    const comment = commentAt(token);
    if (comment) {
      findings.push(comment);
      blanks.push(comment.place);
      lexer.skipTo(offset + comment.place.length);
    } else if (text === "[") arrays.push(offset);
    else if (text.startsWith(",") && arrays.length > 0) commas.push({ source, offset, length: 1 });
    else if (text === "]" && arrays.length > 0) {
      const start = arrays.pop()!;
      if (arrays.length > 0 || commas.length === 0) continue;
      findings.push(commaFinding({ source, offset: start, length: offset + 1 - start }, commas));
      for (const comma of commas) blanks.push(comma);
      commas = [];
    }
  }
  if (blanks.length === 0) return { blanked: source, findings };
  blanks.sort((a, b) => a.offset - b.offset);
  const whole = { source, offset: 0, length: source.text.length };
  const text = replaced(whole, blanks, (blank) => textAt(blank).replace(/[^\r\n]/g, " "));
  return { blanked: { ...source, text }, findings };
}

/** The parser reports the error. */
function* tokensUntilError(lexer: Lexer): Generator<Token> {
  try {
    for (let token; (token = lexer.next()).kind !== "eof";) yield token;
  } catch (error) {
    if (!(error instanceof SyntaxFault)) throw error;
  }
}

function commentAt({ source, offset, text }: Token): Finding | undefined {
  if (!/^[-/;#\\]/.test(text)) return undefined;
  const shape = text.startsWith("/*") ? BLOCK_COMMENT : LINE_COMMENT;
  shape.lastIndex = offset;
  const [comment, words] = shape.exec(source.text) ?? [];
  if (comment === undefined) return undefined;
  const place = { source, offset, length: comment.length };
  return shape === BLOCK_COMMENT
    ? { place, message: "a comment is written `(# like this #)`", fix: `(#${words}#)` }
    : { place, message: `a comment starts with \`##\`, not ${quoted(text)}`, fix: `##${words}` };
}

function commaFinding(array: Place, commas: readonly Place[]): Finding {
  const spacing = ({ source, offset }: Place): string =>
    /[\s\]]/.test(source.text[offset + 1]) ? "" : " ";
  const fix = replaced(array, commas, spacing);
  const message = `spaces separate the elements of an array; write ${
    quoted(fix.replace(/\s+/g, " "))
  }`;
  return { place: array, message, fix };
}

/** The text of `whole`, with other text for each of its `parts`, which are in order. */
function replaced(whole: Place, parts: readonly Place[], textFor: (part: Place) => string): string {
  const { text } = whole.source;
  let result = "";
  let from = whole.offset;
  for (const part of parts) {
    result += text.slice(from, part.offset) + textFor(part);
    from = part.offset + part.length;
  }
  return result + text.slice(from, whole.offset + whole.length);
}
