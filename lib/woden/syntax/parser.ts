import { diagnostic, ProgramError } from "../../core/diagnostic.ts";
import { LIMITS } from "../../core/limits.ts";
import { lineOf, type Source } from "../../core/source.ts";
import { counted, grouped, quoted } from "../../core/wording.ts";
import { Lexer, SyntaxFault, type Token, UnfinishedError } from "./lexer.ts";

export type Term =
  | { kind: "number"; value: number }
  | { kind: "string"; codePoints: number[] }
  | { kind: "name"; token: Token }
  | { kind: "array" | "function" | "group"; terms: Term[] };

export type TypeName = "number" | "function" | "array";

export interface WrittenParameter {
  name?: string;
  type?: TypeName;
  check?: Term[];
  /** As written, for messages. */
  text: string;
}

export interface WrittenDefinition {
  name: Token;
  /** The first is the top of the stack. */
  parameters: WrittenParameter[];
  body: Term[];
  bodyText: string;
  text: string;
}

export interface ParsedFile {
  definitions: WrittenDefinition[];
  terms: Term[];
}

const BRACKETS = new Map<string, { kind: "array" | "function" | "group"; closer: string }>([
  ["[", { kind: "array", closer: "]" }],
  ["{", { kind: "function", closer: "}" }],
  ["(", { kind: "group", closer: ")" }],
]);

export function parse(source: Source): ParsedFile {
  return new Parser(source).file();
}

export function forEachName(terms: readonly Term[], visit: (name: Token) => void): void {
  for (const term of terms) {
    if (term.kind === "name") visit(term.token);
    else if ("terms" in term) forEachName(term.terms, visit);
  }
}

class Parser {
  readonly #lexer: Lexer;
  #token: Token;
  #previousEnd = 0;
  #count = 0;
  /** Bounded, because this and the compiler recurse on the host's stack. */
  #depth = 0;

  constructor(readonly source: Source) {
    this.#lexer = new Lexer(source);
    this.#token = this.#lexer.next();
  }

  file(): ParsedFile {
    const file: ParsedFile = { definitions: [], terms: [] };
    while (this.#token.kind !== "eof") {
      if (this.#isAt("define")) file.definitions.push(this.#definition());
      else file.terms.push(this.#term());
    }
    return file;
  }

  #definition(): WrittenDefinition {
    const opener = this.#take();
    if (this.#token.kind !== "name") throw this.#expected("a name", opener);
    const name = this.#take();
    const parameters: WrittenParameter[] = [];
    while (!this.#isAt("->")) parameters.push(this.#parameter(opener));
    const arrow = this.#take();
    const body = this.#termsUntil("end", opener);
    const bodyText = this.#textFrom(arrow).slice("->".length, -"end".length).trim();
    return { name, parameters, body, bodyText, text: this.#textFrom(opener) };
  }

  /** A name, a type and a check, each optional. Whitespace between them does not separate them. */
  #parameter(definition: Token): WrittenParameter {
    const first = this.#token;
    const name = first.kind === "name" ? this.#take().text : undefined;
    const type = this.#type(definition);
    const check = this.#isAt("{") ? this.#termsUntil("}", this.#take()) : undefined;
    if (this.#token === first) throw this.#expected("a parameter or `->`", definition);
    return { name, type, check, text: this.#textFrom(first) };
  }

  #type(definition: Token): TypeName | undefined {
    if (!["#", "(", "["].some((mark) => this.#isAt(mark))) return undefined;
    const bracket = BRACKETS.get(this.#take().text);
    if (!bracket) return "number";
    if (!this.#isAt(bracket.closer)) throw this.#expected(quoted(bracket.closer), definition);
    this.#take();
    return bracket.kind === "array" ? "array" : "function";
  }

  #termsUntil(closer: string, opener: Token): Term[] {
    const terms: Term[] = [];
    while (!this.#isAt(closer)) {
      if (!this.#isAtTerm()) throw this.#expected(quoted(closer), opener);
      terms.push(this.#term());
    }
    this.#take();
    return terms;
  }

  #term(): Term {
    if (!this.#isAtTerm()) throw new SyntaxFault(strayMessage(this.#token.text), this.#token);
    const token = this.#take();
    switch (token.kind) {
      case "number":
        return { kind: "number", value: Number(token.text.replaceAll("_", "")) };
      case "character":
        return { kind: "number", value: token.text.codePointAt(1)! };
      case "string": {
        const text = token.text.slice(1, -1).replaceAll('\\"', '"');
        return { kind: "string", codePoints: Array.from(text, (char) => char.codePointAt(0)!) };
      }
      case "name":
        return { kind: "name", token };
      default:
        return this.#nested(token);
    }
  }

  #nested(opener: Token): Term {
    if (++this.#depth > LIMITS.wodenNesting) {
      const message = `brackets are nested more than ${grouped(LIMITS.wodenNesting)} deep`;
      throw new ProgramError("too-large", diagnostic(message, opener));
    }
    const bracket = BRACKETS.get(opener.text);
    if (!bracket && !this.#isAtTerm()) {
      throw new SyntaxFault("a backtick needs a value after it", opener);
    }
    const terms = bracket ? this.#termsUntil(bracket.closer, opener) : [this.#term()];
    this.#depth--;
    return { kind: bracket?.kind ?? "function", terms };
  }

  #isAt(mark: string): boolean {
    return this.#token.kind === "mark" && this.#token.text === mark;
  }

  #isAtTerm(): boolean {
    const { kind, text } = this.#token;
    return kind === "mark" ? BRACKETS.has(text) || text === "`" : kind !== "eof";
  }

  #take(): Token {
    const token = this.#token;
    if (++this.#count > LIMITS.tokens) {
      const message = `the file has more than ${counted(LIMITS.tokens, "token")}`;
      throw new ProgramError("too-large", diagnostic(message, token));
    }
    this.#previousEnd = token.offset + token.length;
    this.#token = this.#lexer.next();
    return token;
  }

  #textFrom(first: Token): string {
    return this.source.text.slice(first.offset, this.#previousEnd);
  }

  #expected(what: string, opener: Token): ProgramError {
    if (this.#token.kind === "eof") {
      return new UnfinishedError(`this ${quoted(opener.text)} is missing ${what}`, opener);
    }
    return new SyntaxFault(`expected ${what} but found ${quoted(this.#token.text)}`, this.#token, [
      `the ${quoted(opener.text)} on ${lineOf(opener, this.source)} is still open`,
    ]);
  }
}

function strayMessage(mark: string): string {
  if (mark === "#") return "`#` is the type of a parameter; a comment starts with `##` or `(#`";
  return mark === "end" || mark === "->"
    ? `${quoted(mark)} has no \`define\` before it`
    : `${quoted(mark)} has nothing to close`;
}
