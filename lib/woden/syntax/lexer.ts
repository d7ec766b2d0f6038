import { diagnostic, ProgramError } from "../../core/diagnostic.ts";
import type { Finding } from "../../core/finding.ts";
import type { Place, Source } from "../../core/source.ts";
import { codePointLabel, quoted } from "../../core/wording.ts";

export interface Token extends Place {
  /** A "mark" is a bracket, a backtick, `#` or a keyword. */
  readonly kind: "number" | "character" | "string" | "name" | "mark" | "eof";
  readonly text: string;
}

export class SyntaxFault extends ProgramError {
  readonly #finding: Finding;

  constructor(message: string, place: Place, notes?: string[]) {
    super("syntax", diagnostic(message, place, notes));
    this.#finding = { message, place, notes };
  }

  get finding(): Finding {
    return this.#finding;
  }
}

/** A syntax error that more text could complete, so that a REPL asks for another line. */
export class UnfinishedError extends SyntaxFault {}

export const KEYWORDS: ReadonlySet<string> = new Set(["define", "->", "end"]);
/** Any name, as the source of a Unicode pattern. `SHAPES` has the same in two parts, for speed. */
export const NAME = String.raw`[\p{L}_][\p{L}\p{M}\d_]*'*|[-~!@$%^&*+=;:<>,.?/\\]+`;
const BLANK = /[\s\u0085]+|##.*/y;
const COMMENT_OPENING = /\(#+/y;
const SHAPES: readonly [Token["kind"], RegExp][] = [
  ["number", /[0-9][0-9_]*(?:\.[0-9_]+)?/y],
  ["name", /[A-Za-z_]\w*'*(?![\w'\x80-\uffff])|[-~!@$%^&*+=;:<>,.?/\\]+/y],
  ["mark", /[()[\]{}`#]/y],
  ["character", /'[^]/uy],
  // Last, since the host takes milliseconds to compile it.
  ["name", /[\p{L}_][\p{L}\p{M}0-9_]*'*/uy],
];

/** Reads one token at a time. After the last, it gives "eof" for ever. */
export class Lexer {
  #offset = 0;

  constructor(readonly source: Source) {}

  next(): Token {
    this.#skipBlanks();
    const { text } = this.source;
    if (this.#offset >= text.length) return this.#take("eof", "");
    if (text[this.#offset] === '"') return this.#string();
    for (const [kind, shape] of SHAPES) {
      const found = this.#match(shape);
      if (found === undefined) continue;
      const token = this.#take(KEYWORDS.has(found) ? "mark" : kind, found);
      if (kind === "number" && found.endsWith("_")) {
        throw new SyntaxFault("a number cannot end with `_`", token);
      }
      return token;
    }
    const character = String.fromCodePoint(text.codePointAt(this.#offset)!);
    const place = this.#take("mark", character);
    throw character === "'"
      ? new SyntaxFault("`'` needs a character after it", place)
      : new SyntaxFault(
        `${quoted(character)} ${codePointLabel(character)} has no meaning here`,
        place,
      );
  }

  skipTo(offset: number): void {
    this.#offset = offset;
  }

  #skipBlanks(): void {
    for (;;) {
      const opening = this.#match(COMMENT_OPENING);
      const blank = opening === undefined ? this.#match(BLANK) : undefined;
      if (opening !== undefined) this.#skipComment(opening);
      else if (blank !== undefined) this.#offset += blank.length;
      else return;
    }
  }

  /** A comment ends at the first `)` after exactly as many hashes as opened it. */
  #skipComment(opening: string): void {
    const place = this.#take("mark", opening);
    const closing = `${opening.slice(1)})`;
    const hashes = /#+\)?/g;
    hashes.lastIndex = this.#offset;
    for (let match; (match = hashes.exec(this.source.text));) {
      if (match[0] === closing) return void (this.#offset = hashes.lastIndex);
    }
    throw new UnfinishedError(`this comment is never closed with ${quoted(closing)}`, place);
  }

  #string(): Token {
    const { text } = this.source;
    let end = this.#offset;
    do end = text.indexOf('"', end + 1); while (end >= 0 && text[end - 1] === "\\");
    if (end < 0) throw new UnfinishedError("this string is never closed", this.#take("mark", '"'));
    return this.#take("string", text.slice(this.#offset, end + 1));
  }

  #match(shape: RegExp): string | undefined {
    shape.lastIndex = this.#offset;
    const { text } = this.source;
    return shape.test(text) ? text.slice(this.#offset, shape.lastIndex) : undefined;
  }

  #take(kind: Token["kind"], text: string): Token {
    const offset = this.#offset;
    this.#offset += text.length;
    return { source: this.source, offset, length: text.length, kind, text };
  }
}

/** What tells an overload from others: its name, and its parameters less their names and spacing. */
export function overloadShape(name: string, parameters: readonly string[]): string {
  const shapeOf = (text: string): string[] => {
    const lexer = new Lexer({ text });
    const tokens: Token[] = [];
    for (let token; (token = lexer.next()).kind !== "eof";) tokens.push(token);
    return tokens.slice(tokens[0].kind === "name" ? 1 : 0).map((token) => token.text);
  };
  return JSON.stringify([name, parameters.map(shapeOf)]);
}
