import { ProgramError } from "../../../core/diagnostic.ts";
import type { Settings } from "../../../core/execution.ts";
import type { Finding } from "../../../core/finding.ts";
import { withoutPreamble } from "../../../core/preamble.ts";
import { clipped, quoted } from "../../../core/wording.ts";
import { completionsAt } from "../../../editing/completion.ts";
import {
  type Buffer,
  endOf,
  isWritten,
  type Lexeme,
  type LexemeKind,
  lexemes,
  wordAt,
} from "../../../editing/lexemes.ts";
import { type Definition, definitionsOf, wordsDefinedIn } from "../../../editing/rules.ts";
import { type Lang, LANGUAGES } from "../../../languages.ts";
import { diagnosticAt, type Problem, problemOf, rangeOf } from "./problem.ts";
import {
  type CompletionItem,
  type DiagnosticSeverity,
  type Hover,
  type Location,
  type Position,
  protocol,
  type SemanticTokens,
  type TextDocument,
} from "./protocol.ts";

const MOST_RULES_SHOWN = 20;
const LONGEST_RULE = 1000;

/** What a Wanda file with no `$` is taken to follow. The `)` is for any `sink`. */
const EARLIER_FILE = ") $";
const NO_MARKER = "this file has no `$` of its own, so it is checked as following one that has";

const TOKEN_TYPES: Record<LexemeKind, string | undefined> = {
  keyword: "keyword",
  marker: "macro",
  number: "number",
  string: "string",
  comment: "comment",
  builtin: "function",
  word: "variable",
  bracket: undefined,
};

export const TOKEN_LEGEND: string[] = Object.values(TOKEN_TYPES).flatMap((type) => type ?? []);

/** What the protocol can ask about a program. */
export class Program {
  readonly #buffer: Buffer;

  /** `neighbours` gives the other open programs of its language. */
  constructor(readonly document: TextDocument, lang: Lang, readonly neighbours: () => Program[]) {
    const whole = document.getText();
    // Spaces make up for the preamble, so that offsets are the document's.
    const text = withoutPreamble(whole).padStart(whole.length);
    this.#buffer = { text, lang, builtins: LANGUAGES[lang].builtins };
  }

  definedWords(): Set<string> {
    return wordsDefinedIn(this.#buffer);
  }

  problems(settings: Settings): Problem[] {
    const { check } = LANGUAGES[this.#buffer.lang];
    const source = { text: this.#buffer.text };
    try {
      const findings = check([source], settings);
      const noMarker = findings.find(({ code }) => code?.startsWith("may-be-"));
      if (!noMarker) return findings.map((each) => this.#problemOf(each));

      const asLaterFile = check([{ text: EARLIER_FILE }, source], settings);
      const notice = { ...noMarker, message: NO_MARKER, notes: noMarker.notes?.slice(0, 1) };
      return [
        this.#problemOf(notice, protocol.DiagnosticSeverity.Information),
        ...asLaterFile.map((each) => this.#problemOf(each)),
      ];
    } catch (error) {
      if (!(error instanceof ProgramError)) throw error;
      const { message } = error.diagnostic;
      return [problemOf(this.document, protocol.DiagnosticSeverity.Error, { message, notes: [] })];
    }
  }

  /** A token may not span lines, so a long comment or string is several. */
  semanticTokens(): SemanticTokens {
    const builder = new protocol.SemanticTokensBuilder();
    for (const { kind, offset, text } of lexemes(this.#buffer)) {
      const type = TOKEN_TYPES[kind];
      if (type === undefined) continue;
      for (const { index, 0: part } of text.matchAll(/[^\r\n]+/g)) {
        const { line, character } = this.document.positionAt(offset + index);
        builder.push(line, character, part.length, TOKEN_LEGEND.indexOf(type), 0);
      }
    }
    return { data: builder.build().data };
  }

  completions(position: Position): CompletionItem[] {
    const cursor = this.document.offsetAt(position);
    const found = completionsAt(this.#buffer, cursor);
    if (!found) return [];
    const own = new Set(found.options.map(({ label }) => label));
    const others = new Set(this.neighbours().flatMap((each) => [...each.definedWords()]));
    const options = [
      ...found.options,
      ...Array.from(others.difference(own), (label) => ({ label })),
    ];
    const range = rangeOf(this.document, found.from, cursor);
    return options.map((option) => ({ ...option, textEdit: { range, newText: option.label } }));
  }

  hover(position: Position): Hover | null {
    const buffer = this.#buffer;
    const word = wordAt(buffer, this.document.offsetAt(position));
    if (!word) return null;
    const builtins = buffer.builtins.filter((each) => isWritten(each) && each.name === word.text)
      .map(({ usage, meaning }) => `${usage}\n  ${meaning}`);
    const definitions = this.#definitionsOf(word);
    const rules = definitions.slice(0, MOST_RULES_SHOWN)
      .map(({ program, rule }) =>
        clipped(program.#buffer.text.slice(rule.start, rule.end), LONGEST_RULE)
      );
    if (definitions.length > rules.length) rules.push("…");
    const value = [...builtins, ...rules].join("\n");
    if (value === "") return null;
    const range = rangeOf(this.document, word.offset, endOf(word));
    return { contents: { kind: "plaintext", value }, range };
  }

  definitions(position: Position): Location[] {
    const word = wordAt(this.#buffer, this.document.offsetAt(position));
    if (!word) return [];
    return this.#definitionsOf(word).map(({ program: { document }, name }) => (
      { uri: document.uri, range: rangeOf(document, name.offset, endOf(name)) }
    ));
  }

  /** Other files are looked in only for a word that this one does not define. */
  #definitionsOf(word: Lexeme): (Definition & { program: Program })[] {
    const own = definitionsOf(word, this.#buffer).map((each) => ({ ...each, program: this }));
    if (own.length > 0) return own;
    const outsideAnyRule = { ...word, offset: -1 };
    return this.neighbours().flatMap((program) =>
      definitionsOf(outsideAnyRule, program.#buffer).map((each) => ({ ...each, program }))
    );
  }

  #problemOf(
    { place: { offset, length }, message, notes = [], fix }: Finding,
    severity: DiagnosticSeverity = protocol.DiagnosticSeverity.Error,
  ): Problem {
    const range = rangeOf(this.document, offset, offset + length);
    const diagnostic = diagnosticAt(range, severity, [message, ...notes]);
    if (fix === undefined) return { diagnostic };
    const title = fix === "" ? "Delete it" : `Write ${quoted(fix.replace(/\s+/g, " "))}`;
    return { diagnostic, quickFix: () => ({ title, edit: { range, newText: fix } }) };
  }
}
