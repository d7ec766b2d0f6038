import {
  autocompletion,
  closeCompletion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import {
  defaultKeymap,
  history,
  historyKeymap,
  invertedEffects,
  isolateHistory,
} from "@codemirror/commands";
import { type Diagnostic as Underline, linter } from "@codemirror/lint";
import {
  type EditorState,
  StateEffect,
  StateField,
  type Text,
  Transaction,
} from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers } from "@codemirror/view";
import type { Diagnostic, SourceLocation } from "../../mod.ts";
import type { PlacedStep, StepFilter } from "../core/stepping.ts";
import { completionsAt } from "../editing/completion.ts";
import type { Buffer } from "../editing/lexemes.ts";
import { rulesIn, type WrittenRule } from "../editing/rules.ts";
import { colouring } from "./colouring.ts";
import { byId, element, prose } from "./dom.ts";
import type { Embedded, Program } from "./protocol.ts";

type Choices = Omit<Program, "source">;

export interface EditorHost {
  builtins: Embedded["builtins"];
  check(program: Program): Promise<Diagnostic[]>;
  onChange(): void;
  /** Told of a click on the number of a line that belongs to a rule. */
  onRuleClick(rule: NonNullable<StepFilter["rule"]>): void;
}

const CHECK_DELAY_MILLISECONDS = 400;

// The language is part of the editor's state, so that undoing the choice of an example restores it too.
const choose = StateEffect.define<Choices>();
const choices = StateField.define<Choices>({
  create: () => ({ lang: "wanda", ext: [] }),
  update: (old, { effects }) => effects.findLast((effect) => effect.is(choose))?.value ?? old,
});
const isChosen = ({ effects }: Transaction): boolean => effects.some((effect) => effect.is(choose));
const undoableChoices = invertedEffects.of((transaction) =>
  isChosen(transaction) ? [choose.of(transaction.startState.field(choices))] : []
);

/** Marks the line of the rule that a step used, and in Woden the call. */
const fire = StateEffect.define<PlacedStep | undefined>();
const firedLine = StateField.define({
  create: () => Decoration.none,
  update(old, { effects, newDoc, docChanged }) {
    const effect = effects.findLast((each) => each.is(fire));
    if (!effect) return docChanged ? Decoration.none : old;
    const { rule, site } = effect.value ?? {};
    const line = rule?.location && newDoc.line(Math.min(rule.location.line, newDoc.lines));
    const call = site && rangeOf(newDoc, site);
    return Decoration.set([
      ...line ? [Decoration.line({ class: "fired" }).range(line.from)] : [],
      ...call && call.to > call.from
        ? [Decoration.mark({ class: "called" }).range(call.from, call.to)]
        : [],
    ], true);
  },
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  readonly #view: EditorView;

  constructor(readonly host: EditorHost) {
    this.#view = new EditorView({
      parent: byId("editor"),
      extensions: [
        [choices, undoableChoices, firedLine, history(), EditorView.lineWrapping],
        colouring((state) => this.#bufferOf(state)),
        // The page runs the program on Ctrl-Enter.
        keymap.of([...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap]),
        lineNumbers({
          domEventHandlers: { click: (_, { from, to }) => this.#clickLine(from, to) },
        }),
        // Nothing is chosen at first, so that Enter after a word still starts a line.
        autocompletion({
          override: [(context) => this.#complete(context)],
          selectOnOpen: false,
          icons: false,
        }),
        linter(
          async ({ state: { doc } }) =>
            (await host.check(this.program)).flatMap((finding) => underline(finding, doc)),
          {
            delay: CHECK_DELAY_MILLISECONDS,
            needsRefresh: ({ transactions }) => transactions.some(isChosen),
          },
        ),
        EditorView.updateListener.of(({ docChanged, transactions }) => {
          if (docChanged || transactions.some(isChosen)) host.onChange();
        }),
        EditorView.contentAttributes.of({ id: "source", "aria-labelledby": "program-title" }),
      ],
    });
  }

  get program(): Program {
    const { state } = this.#view;
    return { source: state.doc.toString(), ...state.field(choices) };
  }

  /** Changes the language or extensions, and the text if that is given, as one thing to undo. */
  set({ source, lang, ext }: Choices & { source?: string }, isUndoable = true): void {
    this.#view.dispatch({
      changes: source === undefined
        ? []
        : { from: 0, to: this.#view.state.doc.length, insert: source },
      effects: choose.of({ lang, ext }),
      annotations: [isolateHistory.of("full"), Transaction.addToHistory.of(isUndoable)],
    });
  }

  markStep(step: PlacedStep | undefined): void {
    this.#view.dispatch({ effects: fire.of(step) });
  }

  /** While completions are offered, Escape goes to them. */
  closeCompletion(): void {
    closeCompletion(this.#view);
  }

  select(location: SourceLocation): void {
    const { from, to } = rangeOf(this.#view.state.doc, location);
    this.#view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.#view.focus();
  }

  /** The rule that the cursor is in or after. */
  ruleAtCursor(): StepFilter["rule"] {
    const { state } = this.#view;
    const cursor = state.selection.main.head;
    return this.#locate(rulesIn(this.#bufferOf(state)).findLast(({ start }) => start <= cursor));
  }

  #bufferOf(state: EditorState): Buffer {
    const { lang } = state.field(choices);
    return { text: state.doc.toString(), lang, builtins: this.host.builtins[lang] };
  }

  #clickLine(from: number, to: number): boolean {
    const rules = rulesIn(this.#bufferOf(this.#view.state)).filter(({ start }) => start <= to);
    const rule = this.#locate(rules.find(({ start }) => start >= from) ?? rules.at(-1));
    if (rule) this.host.onRuleClick(rule);
    return true;
  }

  #locate(rule: WrittenRule | undefined): StepFilter["rule"] {
    if (!rule) return undefined;
    const { number, from, text } = this.#view.state.doc.lineAt(rule.anchor);
    return { line: number, column: [...text.slice(0, rule.anchor - from)].length + 1 };
  }

  /** Unasked, it waits for a letter, since a sign is usually a whole word. */
  #complete(context: CompletionContext): CompletionResult | null {
    const completions = completionsAt(this.#bufferOf(context.state), context.pos);
    if (!completions) return null;
    const typed = context.state.sliceDoc(completions.from, context.pos);
    return context.explicit || /^[\p{L}_]/u.test(typed) ? completions : null;
  }
}

function underline({ location, message, notes }: Diagnostic, doc: Text): Underline[] {
  if (!location) return [];
  const renderMessage = (): Node =>
    element("span", "", ...[message, ...notes].map((line) => element("div", "", ...prose(line))));
  return [{ ...rangeOf(doc, location), severity: "error", message, renderMessage }];
}

/** The text may have been edited since the location was found. */
function rangeOf(
  doc: Text,
  { line, column, excerpt: [, marked] }: SourceLocation,
): { from: number; to: number } {
  const { from: start, to: end, text } = doc.line(Math.min(line, doc.lines));
  const from = start + [...text].slice(0, column - 1).join("").length;
  return { from, to: Math.min(end, from + marked.length) };
}
