import { type Diagnostic, diagnostic, ProgramError } from "../../core/diagnostic.ts";
import { type Extension, refuseOversized } from "../../core/execution.ts";
import { LIMITS } from "../../core/limits.ts";
import { lineOf, type Source } from "../../core/source.ts";
import { suggest } from "../../core/suggest.ts";
import { counted, quoted } from "../../core/wording.ts";
import { BUILTINS, type Dialect } from "../builtins.ts";
import { brokenRestriction, mapDefinition } from "../syntax/definition.ts";
import { LATER_MARKER, laterMarkers } from "../syntax/later_markers.ts";
import { isDefinition, outline, type WrittenDefinition } from "../syntax/outline.ts";
import { isInteger, type Token, tokens } from "../syntax/tokens.ts";
import { endlessRecursions, sinkWithoutBottom } from "./dead_ends.ts";
import { deadRules } from "./dead_rules.ts";
import { type Finding, STRAY_ARROW, STRAY_SEMICOLON, UNREACHED_DEFINITION } from "./finding.ts";
import { misspeltRuleMessage, misspeltRules } from "./misspelt_rules.ts";
import { Vocabulary } from "./vocabulary.ts";

type Item = Token | WrittenDefinition;

/** The mistakes that can be seen in a program without running it, in the order written. */
export function check(
  sources: readonly Source[],
  dialect: Dialect,
  extensions: readonly Extension[],
): Diagnostic[] {
  refuseOversized(sources);
  const [excess] = tokens(sources).drop(LIMITS.tokens);
  if (excess) {
    const message = `a program of more than ${
      counted(LIMITS.tokens, "symbol")
    } is too long to check`;
    throw new ProgramError("too-large", diagnostic(message, excess));
  }
  const markers = dialect === "main" ? laterMarkers(sources) : [];
  const findings: Finding[] = markers.map((token) => ({ token, message: LATER_MARKER }));
  for (const finding of new Checker([...outline(sources)], dialect, extensions).findings()) {
    if (findings.push(finding) === LIMITS.diagnostics) break;
  }
  const order = (a: Token, b: Token): number =>
    sources.indexOf(a.source) - sources.indexOf(b.source) || a.offset - b.offset;
  return findings
    .sort((a, b) => order(a.token, b.token))
    .map(({ message, token, notes }) => diagnostic(message, token, notes));
}

class Checker {
  readonly #vocabulary: Vocabulary;
  /** The same, without the program's own words. */
  readonly #builtins: Vocabulary;
  /** The first definition whose pattern has each word. */
  readonly #definers = new Map<string, WrittenDefinition>();
  /** The words whose rules are made or retracted while the program runs. */
  readonly #learned: Set<string>;
  /** The index of the first `$` outside a definition. What precedes it is data. */
  readonly #marker: number;

  constructor(
    readonly items: readonly Item[],
    readonly dialect: Dialect,
    readonly extensions: readonly Extension[],
  ) {
    for (const definition of items.filter(isDefinition)) {
      // Words after a missing `;` end up in a replacement, though they were meant as a pattern.
      const meantAsPattern = definition.extraArrows.length > 0 ? definition.replacement : [];
      for (const { text } of [...definition.pattern, ...meantAsPattern]) {
        if (!this.#definers.has(text)) this.#definers.set(text, definition);
      }
    }
    this.#learned = new Set(
      items.flatMap((
        item,
        index,
      ) => (isDefinition(item)
        ? item.replacement.filter((_, i) => this.#isName(item.replacement, i))
        : this.#isName(items, index)
        ? [item]
        : [])
      ).map(({ text }) => text),
    );
    this.#builtins = new Vocabulary(dialect, extensions, []);
    this.#vocabulary = new Vocabulary(dialect, extensions, [
      ...this.#definers.keys(),
      ...this.#learned,
    ]);
    this.#marker = dialect === "draft" ? -1 : items.findIndex((item) => textOf(item) === "$");
  }

  *findings(): Generator<Finding> {
    const { items } = this;
    if (this.dialect === "main" && this.#marker < 0 && items.length > 0) {
      yield* this.#withoutMarker();
      return;
    }
    const sound = new Set<WrittenDefinition>();
    const passed = new Set<WrittenDefinition>();
    for (const [index, item] of items.entries()) {
      if (isDefinition(item)) {
        const faults = index < this.#marker
          ? [{ token: item.place, message: UNREACHED_DEFINITION }]
          : this.#faultsOf(item);
        yield* faults;
        passed.add(item);
        if (faults.length > 0) continue;
        sound.add(item);
        yield* this.#wordsOfReplacement(item.replacement);
      } else if (index < this.#marker || this.#isOperand(items, index)) {
        yield* this.#misprints([item]);
      } else if (this.#learned.has(item.text)) continue;
      else if (!this.#builtins.has(item.text)) yield* this.#topLevelWord(item, passed);
      else if (item.text === ";" || item.text === "->") yield* this.#strayPunctuation(item, index);
    }
    const excused = new Set(this.#learned);
    for (const misspelt of misspeltRules(items)) {
      excused.add(misspelt.meant);
      yield { token: misspelt.slip, message: misspeltRuleMessage(misspelt) };
    }
    yield* deadRules(items, sound, this.dialect, this.extensions);
    if (this.dialect === "draft") return;
    yield* sinkWithoutBottom(items);
    // A faulty definition may have been meant as the base case.
    for (const { pattern } of passed.difference(sound)) {
      for (const { text } of pattern) excused.add(text);
    }
    yield* endlessRecursions([...sound], excused);
  }

  *#withoutMarker(): Generator<Finding> {
    const [first] = this.items;
    const misprints = this.#misprints(
      this.items.filter((item): item is Token => !isDefinition(item)),
    );
    yield* misprints;
    if (misprints.some(({ token }) => token.text.normalize("NFKC").includes("$"))) return;
    yield {
      token: isDefinition(first) ? first.place : first,
      message: "the program has no `$` of its own, so it will not run",
      notes: [
        "start it with `$`, unless it is to follow a file that has one",
        "if it is in the draft dialect, use --lang wanda-draft",
      ],
    };
  }

  /** One slip in a definition's punctuation has many symptoms, so only the first cause is given. */
  #faultsOf(definition: WrittenDefinition): Finding[] {
    const { place, pattern, replacement, hasArrow, isClosed, extraArrows } = definition;
    const symbols = [...pattern, ...replacement];
    const spelled = mapDefinition(definition, ({ text }) => text);
    const broken = this.dialect === "main" ? brokenRestriction(spelled, "$") : undefined;
    const isWellFormed = hasArrow && isClosed && extraArrows.length === 0 && !broken;
    const leftContext = pattern.slice(0, Math.max(0, spelled.pattern.indexOf("$")));
    const misprints = isWellFormed
      ? [...this.#misprints(leftContext, this.#builtins), ...this.#misprints(symbols)]
      : this.#misprints(symbols, this.#builtins);
    if (misprints.length > 0 || isWellFormed) return misprints;

    const colon = symbols.find(({ text }) => text === ":");
    if (!isClosed || (colon && extraArrows.length > 0)) {
      const end = colon ? `the \`:\` on ${lineOf(colon, place.source)}` : "the end of the program";
      return [{
        token: place,
        message: `this definition is missing its \`;\`, so it takes in ${end}`,
      }];
    }
    const shape = this.dialect === "main" ? ": $ double -> $ 2 * ;" : ": double -> 2 * ;";
    const notes = [`a definition looks like \`${shape}\``];
    if (!hasArrow) return [{ token: place, message: "this definition is missing its `->`", notes }];
    if (broken) {
      return [{ token: place, message: `this definition will be rejected: ${broken}`, notes }];
    }
    return [{ token: extraArrows[0], message: "a definition has one `->`; this one is dropped" }];
  }

  #misprints(tokens: readonly Token[], vocabulary = this.#vocabulary): Finding[] {
    return tokens.flatMap((token) => {
      const message = vocabulary.has(token.text) ? undefined : vocabulary.misprint(token.text);
      return message === undefined ? [] : { token, message };
    });
  }

  /** Words that end a replacement which computes nothing are an answer (`$ halted`), or may be. */
  *#wordsOfReplacement(replacement: readonly Token[]): Generator<Finding> {
    const vocabulary = this.#vocabulary;
    const lastKnown = replacement.findLastIndex(({ text }) => vocabulary.has(text));
    const computes = replacement.some(({ text }) =>
      vocabulary.has(text) && !isInteger(text) && text !== "$" && text !== "pop"
    );
    for (const [index, token] of replacement.entries()) {
      if (vocabulary.has(token.text) || this.#isOperand(replacement, index)) continue;
      const isCapitalised =
        suggest(token.text, vocabulary.words)?.toLowerCase() === token.text.toLowerCase() &&
        !this.#builtins.has(token.text.toLowerCase());
      if (
        computes || index < lastKnown || (vocabulary.advice(token.text) !== "" && !isCapitalised)
      ) {
        yield { token, message: vocabulary.explainUnknown(token.text) };
      }
    }
  }

  *#topLevelWord(token: Token, passed: Set<WrittenDefinition>): Generator<Finding> {
    const definer = this.#definers.get(token.text);
    if (!definer) yield { token, message: this.#vocabulary.explainUnknown(token.text) };
    else if (this.dialect === "main" && !passed.has(definer)) {
      const where = lineOf(definer.place, token.source);
      yield { token, message: `${quoted(token.text)} is used before its definition on ${where}` };
    }
  }

  /** Reports a definition that lacks its `:` once, at its `->`. */
  *#strayPunctuation(token: Token, index: number): Generator<Finding> {
    if (token.text === "->") {
      yield { token, message: STRAY_ARROW };
      return;
    }
    let earlier = index - 1;
    while (earlier >= 0 && ![":", ";", "->"].includes(textOf(this.items[earlier]))) earlier--;
    if (earlier < 0 || textOf(this.items[earlier]) !== "->") {
      yield { token, message: STRAY_SEMICOLON };
    }
  }

  /** Whether the symbol is the `W` of `learn` or its kin. */
  #isName(items: readonly Item[], index: number): boolean {
    const word = index > 0 ? textOf(items[index - 1]) : "";
    return this.extensions.includes("learn") &&
      BUILTINS[this.dialect].some(({ name, extension }) => extension === "learn" && name === word);
  }

  /** Whether a built-in takes the symbol as data, so that it needs no rule. */
  #isOperand(items: readonly Item[], index: number): boolean {
    const [next, afterNext] = items.slice(index + 1, index + 3).map(textOf);
    if (this.dialect === "main") return next === "sink" || this.#isName(items, index);
    return next === "dup" || next === "swap" || afterNext === "swap";
  }
}

function textOf(item: Item): string {
  return isDefinition(item) ? ":" : item.text;
}
