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
import { linter } from "@codemirror/lint";
import {
  Compartment,
  EditorState,
  StateEffect,
  StateField,
  type Text,
  Transaction,
} from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers } from "@codemirror/view";
import type { Diagnostic, SourceLocation } from "../../mod.ts";
import type { PlacedStep, StepFilter } from "../core/stepping.ts";
import { colouring } from "./colouring.ts";
import { byId } from "./dom.ts";
import type { Embedded, Program } from "./protocol.ts";
import { withoutFlags } from "./remedies.ts";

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
    const language = new Compartment();
    const colours = ({ lang }: Choices): ReturnType<typeof colouring> =>
      colouring(lang, new Set(host.builtins[lang].map(({ name }) => name)));
    this.#view = new EditorView({
      parent: byId("editor"),
      extensions: [
        [choices, undoableChoices, firedLine, history(), language.of([]), EditorView.lineWrapping],
        EditorState.transactionExtender.of((transaction) =>
          isChosen(transaction)
            ? { effects: language.reconfigure(colours(transaction.state.field(choices))) }
            : null
        ),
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
            (await host.check(this.program)).flatMap(({ location, message, notes }) =>
              location
                ? {
                  ...rangeOf(doc, location),
                  severity: "error" as const,
                  message: [message, ...notes].map(withoutFlags).join("\n"),
                }
                : []
            ),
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
    const cursor = this.#view.state.selection.main.head;
    return this.#locate(this.#ruleStarts().findLast(([start]) => start <= cursor));
  }

  #clickLine(from: number, to: number): boolean {
    const starts = this.#ruleStarts().filter(([start]) => start <= to);
    const rule = this.#locate(starts.find(([start]) => start >= from) ?? starts.at(-1));
    if (rule) this.host.onRuleClick(rule);
    return true;
  }

  /** Where each definition starts, and the place by which steps know it: its `:`, or its name. */
  #ruleStarts(): [number, number][] {
    const { source, lang } = this.program;
    const starts = source.matchAll(lang === "woden" ? /\bdefine\b\s*/g : /(?<!\S)(?=:(?!\S))/g);
    return Array.from(starts, ({ index, 0: { length } }) => [index, index + length]);
  }

  #locate(start: [number, number] | undefined): StepFilter["rule"] {
    if (!start) return undefined;
    const { number, from, text } = this.#view.state.doc.lineAt(start[1]);
    return { line: number, column: [...text.slice(0, start[1] - from)].length + 1 };
  }

  #complete(context: CompletionContext): CompletionResult | null {
    const { source, lang } = this.program;
    const word = lang === "woden" ? /[\p{L}_][\p{L}\d_']*/gu : /\p{L}\S*/gu;
    const typed = context.matchBefore(new RegExp(`${word.source}$`, "u"));
    if (!typed && !context.explicit) return null;
    const from = typed?.from ?? context.pos;
    const options = new Map<string, string | undefined>();
    for (const { 0: text, index } of source.matchAll(word)) {
      if (index !== from) options.set(text, undefined);
    }
    for (const { name, usage } of this.host.builtins[lang]) {
      if (usage.includes(name)) options.set(name, usage);
    }
    return { from, options: Array.from(options, ([label, detail]) => ({ label, detail })) };
  }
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
