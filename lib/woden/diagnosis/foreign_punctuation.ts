// Other languages' comments and commas. Woden reads them as code, so each has many symptoms.
import type { Finding } from "../../core/finding.ts";
import { LIMITS } from "../../core/limits.ts";
import { type Place, type Source, textAt } from "../../core/source.ts";
import { quoted } from "../../core/wording.ts";
import { KEYWORDS, Lexer, NAME, SyntaxFault, type Token } from "../syntax/lexer.ts";

/** The first group is the text of the comment. */
const BLOCK_COMMENT = /\/\*([^]*?)(?:\*\/|$)/y;
const LINE_COMMENT = /(?:\/\/+|--+|;+|[#\\])(.*)/y;

/** Most programs have none of these, and are spared a second reading. */
const ANY_SIGN = /[,;\\]|\/[/*]|--|(?<![\w#(])#(?![#)])/;

/** A source with its foreign punctuation blanked, and a finding for each comment and each array with commas. */
export interface Cleaned {
  blanked: Source;
  findings: Finding[];
}

export function withoutForeignPunctuation(
  sources: readonly Source[],
  builtins: Iterable<string>,
): Cleaned[] {
  let known: Set<string> | undefined;
  return sources.map((source) => {
    if (!ANY_SIGN.test(source.text)) return { blanked: source, findings: [] };
    known ??= knownWords(sources, builtins);
    return clean(source, known);
  });
}

/** The words that mean something in the files, found even where those cannot be parsed. */
function knownWords(sources: readonly Source[], builtins: Iterable<string>): Set<string> {
  const words = new Set([...KEYWORDS, ...builtins]);
  const definedName = new RegExp(String.raw`\bdefine\s*(${NAME})`, "gu");
  for (const { text } of sources) {
    for (const [, name] of text.matchAll(definedName)) words.add(name);
  }
  return words;
}

function clean(source: Source, knownNames: ReadonlySet<string>): Cleaned {
  const findings: Finding[] = [];
  const blanks: Place[] = [];
  const parameters = new Set<string>();
  const isKnown = (name: string): boolean => knownNames.has(name) || parameters.has(name);
  const lexer = new Lexer(source);
  let isInParameters = false;
  /** Where the arrays that are open start, and the commas in the outermost. */
  const arrays: number[] = [];
  let commas: Place[] = [];

  for (const token of tokensUntilError(lexer)) {
    if (findings.length >= LIMITS.diagnostics) break;
    const { kind, text, offset } = token;
    if (text === "define" || text === "->") isInParameters = text === "define";
    if (isKnown(text) || !(kind === "name" || kind === "mark")) continue;
    // Among parameters, `#` is a type, and other signs may be names.
    if (isInParameters && !/^\/[/*]/.test(text)) {
      if (kind === "name") parameters.add(text);
      continue;
    }
    const comment = blockCommentAt(token) ?? lineCommentAt(token, isKnown);
    if (comment) {
      findings.push(comment);
      blanks.push(comment.place);
      lexer.skipTo(offset + comment.place.length);
    } else if (text === "[") arrays.push(offset);
    else if (text.startsWith(",") && arrays.length > 0) {
      commas.push({ source, offset, length: /^,+/.exec(text)![0].length });
    } else if (text === "]" && arrays.length > 0) {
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

function blockCommentAt(token: Token): Finding | undefined {
  const match = matchAt(token, BLOCK_COMMENT);
  if (!match) return undefined;
  const { place, words } = match;
  const fix = words.includes("#)") ? undefined : `(# ${words.trim()} #)`;
  return { place, message: "a comment is written `(# like this #)`", fix };
}

/** If only code follows the sign, it was meant as an operator or to end a statement. */
function lineCommentAt(token: Token, isKnown: (name: string) => boolean): Finding | undefined {
  const match = matchAt(token, LINE_COMMENT);
  if (!match) return undefined;
  const { place, words } = match;
  const names = words.matchAll(new RegExp(`${NAME}|#`, "gu"));
  if (names.every(([name]) => isKnown(name))) return undefined;
  const sign = quoted(textAt(place).slice(0, -words.length));
  return { place, message: `a comment starts with \`##\`, not ${sign}`, fix: `##${words}` };
}

function matchAt(
  { source, offset }: Token,
  shape: RegExp,
): { place: Place; words: string } | undefined {
  shape.lastIndex = offset;
  const match = shape.exec(source.text);
  if (!match) return undefined;
  return { place: { source, offset, length: match[0].length }, words: match[1] };
}

function commaFinding(array: Place, commas: readonly Place[]): Finding {
  const spacing = ({ source, offset, length }: Place): string =>
    /[\s\]]/.test(source.text[offset + length]) ? "" : " ";
  const fix = replaced(array, commas, spacing);
  const remedy = /[\r\n]/.test(fix) ? "leave out the commas" : `write ${quoted(fix)}`;
  return { place: array, message: `spaces separate the elements of an array; ${remedy}`, fix };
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
