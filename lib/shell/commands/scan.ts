// Enough of the shell's grammar to tell how each character of a command is quoted.
import { VARIABLES } from "../../literate/variables.ts";

/** "unsure" is where shells differ, or where no quoting would keep a value as text. */
export type Quoting = "none" | "double" | "single" | "arithmetic" | "unsure";

/** A part of a word: a character less its quotes, a `%(variable)`, or an expansion as written. */
export interface Piece {
  kind: "character" | "variable" | "expansion";
  text: string;
  start: number;
  end: number;
  quoting: Quoting;
}

export type Word = Piece[];

export interface SimpleCommand {
  /** Without redirections. */
  words: Word[];
  /** The words that reach its stdin: those of the commands piped into it, and a `<<<` word. */
  fed: Word[];
}

export interface Scan {
  /** At every depth of substitution. */
  commands: SimpleCommand[];
  variables: Piece[];
}

const REDIRECTION = /\d*(?:<<<|[<>]+[&|]?)/y;
const PARAMETER = /\$(?:[A-Za-z_]\w*|[\d@*#?$!-])/y;
const PARAMETER_AND_OPERATOR = /\$\{(?:\w+|[@*])(?::?[-=+?]|[#%/])/y;
const KEYWORDS = new Set("if then else elif while until do { ! time".split(" "));

export function scan(script: string): Scan {
  const scanner = new Scanner(script);
  scanner.list("");
  return scanner;
}

export function textOf(word: Word): string {
  return word.map(({ text }) => text).join("");
}

class Scanner implements Scan {
  readonly commands: SimpleCommand[] = [];
  readonly variables: Piece[] = [];
  #at = 0;

  constructor(readonly script: string) {}

  /** Reads commands up to and past the closer. */
  list(closer: string): void {
    const { script } = this;
    let command: SimpleCommand = { words: [], fed: [] };
    let openCases = 0;
    let openParentheses = 0;
    this.commands.push(command);
    while (this.#at < script.length) {
      const character = script[this.#at];
      const redirection = this.#match(REDIRECTION);
      if (character === closer && (closer === "`" || openCases + openParentheses === 0)) break;
      if (character === " " || character === "\t") this.#at++;
      else if (character === "#") {
        while (![undefined, "\n", closer === "`" && closer].includes(script[this.#at])) this.#at++;
      } else if (redirection) {
        this.#at += redirection.length;
        while (script[this.#at] === " ") this.#at++;
        const target = this.#word(closer);
        if (redirection.endsWith("<<<")) command.fed.push(target);
      } else if (this.#arithmetic("((")) continue;
      else if (";&|()\n".includes(character)) {
        if (character === "(") openParentheses++;
        else if (character === ")" && openParentheses > 0) openParentheses--;
        const isPipe = character === "|" && script[this.#at - 1] !== "|" &&
          script[this.#at + 1] !== "|";
        this.commands.push(
          command = { words: [], fed: isPipe ? [...command.fed, ...command.words] : [] },
        );
        this.#at++;
      } else {
        const word = this.#word(closer);
        const name = command.words.length === 0 ? textOf(word) : "";
        if (name === "case") openCases++;
        else if (name === "esac" && openCases > 0) openCases--;
        if (!KEYWORDS.has(name)) command.words.push(word);
      }
    }
    this.#at++;
  }

  #word(closer: string): Word {
    const word: Word = [];
    this.#pieces(word, "none", ` \t\n;&|()<>${closer}`);
    return word;
  }

  /** Reads up to one of the `ends`, but not past it. */
  #pieces(word: Word, quoting: Quoting, ends: string): void {
    const { script } = this;
    while (this.#at < script.length && !ends.includes(script[this.#at])) {
      const start = this.#at;
      const character = script[start];
      const add = (kind: Piece["kind"], text: string): void =>
        void word.push({ kind, text, start, end: this.#at, quoting });
      const variable = this.#variableAt(start);
      if (variable) {
        this.#at += variable.length;
        add("variable", variable);
        this.variables.push(word.at(-1)!);
        if (quoting !== "single" && /[\\$]/.test(script[start - 1] ?? "")) {
          word.at(-1)!.quoting = "unsure";
        }
      } else if (quoting === "single") add("character", script[this.#at++]);
      else if (character === '"' || (character === "'" && quoting === "none")) {
        const first = this.variables.length;
        this.#at++;
        this.#pieces(word, character === '"' ? "double" : "single", character);
        this.#at++;
        if (quoting === "arithmetic") this.#requote(first, quoting);
        if (character === "'" && script[start - 1] === "$") this.#requote(first, "unsure");
      } else if (this.#expansion(quoting)) add("expansion", script.slice(start, this.#at));
      else {
        const escapes = character === "\\" && !this.#variableAt(start + 1) &&
          (quoting === "none" || /["$`\\]/.test(script[start + 1] ?? ""));
        this.#at += escapes ? 2 : 1;
        add("character", script[this.#at - 1] ?? "");
      }
    }
  }

  /** Passes an expansion, if one starts here. */
  #expansion(quoting: Quoting): boolean {
    const { script } = this;
    const start = this.#at;
    const first = this.variables.length;
    if (this.#arithmetic("$((")) return true;
    if (script.startsWith("$(", start) || script[start] === "`") {
      this.#at += script[start] === "`" ? 1 : 2;
      this.list(script[start] === "`" ? "`" : ")");
      // Between backticks a backslash is read twice.
      if (script[start] === "`" && /\\["$`\\]/.test(script.slice(start, this.#at))) {
        this.#requote(first, "unsure");
      }
    } else if (script.startsWith("${", start)) {
      const head = this.#match(PARAMETER_AND_OPERATOR);
      this.#at += 2;
      this.#pieces([], "none", "}");
      this.#at++;
      const hasOddQuote = quoting !== "none" && script.slice(start, this.#at).includes("'");
      if (!head || hasOddQuote) this.#requote(first, "unsure");
    } else this.#at += this.#match(PARAMETER)?.length ?? 0;
    return this.#at > start;
  }

  #arithmetic(opener: string): boolean {
    const { script } = this;
    if (!script.startsWith(opener, this.#at)) return false;
    let end = this.#at + opener.length;
    for (let depth = 1; depth > 0 && end < script.length; end++) {
      if (script[end] === "(") depth++;
      else if (script[end] === ")") depth--;
    }
    if (script[end] !== ")") return false;
    for (this.#at += opener.length; this.#at < end; this.#at++) this.#pieces([], "arithmetic", ")");
    this.#at = end + 1;
    return true;
  }

  #requote(first: number, quoting: Quoting): void {
    for (const variable of this.variables.slice(first)) variable.quoting = quoting;
  }

  #variableAt(index: number): string | undefined {
    return VARIABLES.keys().find((name) => this.script.startsWith(name, index));
  }

  #match(shape: RegExp): string | undefined {
    shape.lastIndex = this.#at;
    return shape.exec(this.script)?.[0];
  }
}
