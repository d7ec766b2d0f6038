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
  type LexemeKind,
  lexemes,
  wordAt,
} from "../../../editing/lexemes.ts";
import { definitionsOf } from "../../../editing/rules.ts";
import { type Lang, LANGUAGES } from "../../../languages.ts";
import { diagnosticAt, type Problem, problemOf, rangeOf } from "./problem.ts";
import {
  type CompletionItem,
  type Hover,
  type Location,
  type Position,
  protocol,
  type SemanticTokens,
  type TextDocument,
} from "./protocol.ts";

const MOST_RULES_SHOWN = 20;
const LONGEST_RULE = 1000;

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

  constructor(readonly document: TextDocument, lang: Lang) {
    const whole = document.getText();
    // Spaces make up for the preamble, so that offsets are the document's.
    const text = withoutPreamble(whole).padStart(whole.length);
    this.#buffer = { text, lang, builtins: LANGUAGES[lang].builtins };
  }

  problems(settings: Settings): Problem[] {
    const { text, lang } = this.#buffer;
    try {
      return LANGUAGES[lang].check([{ text }], settings).map((each) => this.#problemOf(each));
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
    const { from = cursor, options = [] } = completionsAt(this.#buffer, cursor) ?? {};
    const range = rangeOf(this.document, from, cursor);
    return options.map((option) => ({ ...option, textEdit: { range, newText: option.label } }));
  }

  hover(position: Position): Hover | null {
    const buffer = this.#buffer;
    const word = wordAt(buffer, this.document.offsetAt(position));
    if (!word) return null;
    const builtins = buffer.builtins.filter((each) => isWritten(each) && each.name === word.text)
      .map(({ usage, meaning }) => `${usage}\n  ${meaning}`);
    const definitions = definitionsOf(word, buffer);
    const rules = definitions.slice(0, MOST_RULES_SHOWN)
      .map(({ rule }) => clipped(buffer.text.slice(rule.start, rule.end), LONGEST_RULE));
    if (definitions.length > rules.length) rules.push("…");
    const value = [...builtins, ...rules].join("\n");
    if (value === "") return null;
    const range = rangeOf(this.document, word.offset, endOf(word));
    return { contents: { kind: "plaintext", value }, range };
  }

  definitions(position: Position): Location[] {
    const word = wordAt(this.#buffer, this.document.offsetAt(position));
    if (!word) return [];
    return definitionsOf(word, this.#buffer).map(({ name }) => (
      { uri: this.document.uri, range: rangeOf(this.document, name.offset, endOf(name)) }
    ));
  }

  #problemOf({ place: { offset, length }, message, notes = [], fix }: Finding): Problem {
    const range = rangeOf(this.document, offset, offset + length);
    const diagnostic = diagnosticAt(range, protocol.DiagnosticSeverity.Error, [message, ...notes]);
    if (fix === undefined) return { diagnostic };
    const title = fix === "" ? "Delete it" : `Write ${quoted(fix.replace(/\s+/g, " "))}`;
    return { diagnostic, quickFix: () => ({ title, edit: { range, newText: fix } }) };
  }
}
