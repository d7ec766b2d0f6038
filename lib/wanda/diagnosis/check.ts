import { diagnostic, ProgramError } from "../../core/diagnostic.ts";
import { refuseOversized, type Settings } from "../../core/execution.ts";
import { LIMITS } from "../../core/limits.ts";
import { lineOf, type Source } from "../../core/source.ts";
import { counted, quoted } from "../../core/wording.ts";
import type { Dialect } from "../builtins.ts";
import { brokenRestriction, mapDefinition } from "../syntax/definition.ts";
import { LATER_MARKER, laterMarkers } from "../syntax/later_markers.ts";
import { isDefinition, outline, type WrittenDefinition } from "../syntax/outline.ts";
import { otherLanguage } from "../syntax/other_language.ts";
import { type Token, tokens } from "../syntax/tokens.ts";
import { blockingAnswers } from "./blocking_answers.ts";
import { withoutComments } from "./comments.ts";
import { endlessRecursions, sinkWithoutBottom } from "./dead_ends.ts";
import { deadRules } from "./dead_rules.ts";
import { type Finding, STRAY_ARROW, STRAY_SEMICOLON, UNREACHED_DEFINITION } from "./finding.ts";
import { misspeltRuleMessage, misspeltRules } from "./misspelt_rules.ts";
import { type Item, ProgramWords, textOf } from "./program_words.ts";

/** The mistakes that can be seen in a program without running it, in the order written. */
export function check(
  sources: readonly Source[],
  dialect: Dialect,
  settings: Settings,
): Finding[] {
  refuseOversized(sources);
  const characters = sources.reduce((sum, { text }) => sum + text.length, 0);
  const [excess] = characters > LIMITS.tokens ? tokens(sources).drop(LIMITS.tokens) : [];
  if (excess) {
    const limit = counted(LIMITS.tokens, "symbol");
    const message = `a program of more than ${limit} is too long to check`;
    throw new ProgramError("too-large", diagnostic(message, excess));
  }
  const wordsOf = (sources: readonly Source[]): ProgramWords =>
    new ProgramWords([...outline(sources)], dialect, settings);
  const asWritten = wordsOf(sources);
  const comments = withoutComments(sources, asWritten);
  const markers = dialect === "main" ? laterMarkers(comments.sources) : [];
  const findings: Finding[] = [
    ...comments.findings,
    ...markers.map((token) => ({ place: token, message: LATER_MARKER })),
    ...findingsIn(comments.findings.length > 0 ? wordsOf(comments.sources) : asWritten),
  ].slice(0, LIMITS.diagnostics);
  const indexOf = ({ source }: Token): number =>
    Math.max(sources.indexOf(source), comments.sources.indexOf(source));
  return findings
    .sort(({ place: a }, { place: b }) => indexOf(a) - indexOf(b) || a.offset - b.offset)
    .map((each) => ({ ...each, place: { ...each.place, source: sources[indexOf(each.place)] } }));
}

/** An extension that is not switched on is one mistake, so the rest is checked as if it were on. */
function findingsIn(words: ProgramWords): Finding[] {
  const { items, dialect, settings } = words;
  const findings = [...new Checker(words).findings().take(LIMITS.diagnostics)];
  for (const { place, message } of findings) {
    const extension = !words.vocabulary.has(place.text) &&
      words.vocabulary.extensionFor(place.text);
    if (!extension) continue;
    const extensions = [...settings.extensions ?? [], extension];
    return [
      { place, message, code: `needs-${extension}` },
      ...findingsIn(new ProgramWords(items, dialect, { ...settings, extensions })),
    ];
  }
  return findings;
}

class Checker {
  readonly items: readonly Item[];
  readonly dialect: Dialect;
  /** The index of the first `$` outside a definition. What precedes it is data. */
  readonly #marker: number;

  constructor(readonly words: ProgramWords) {
    const { items, dialect } = words;
    [this.items, this.dialect] = [items, dialect];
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
          ? [{ place: item.place, message: UNREACHED_DEFINITION }]
          : this.#faultsOf(item);
        yield* faults;
        passed.add(item);
        if (faults.length > 0) continue;
        sound.add(item);
        yield* this.#wordsOfReplacement(item.replacement);
      } else if (index < this.#marker || this.words.isOperand(items, index)) {
        yield* this.#misprints([item]);
      } else if (this.words.learned.has(item.text) || this.words.isAllowed(item.text)) continue;
      else if (!this.words.builtins.has(item.text)) yield* this.#topLevelWord(item, passed);
      else if (item.text === ";" || item.text === "->") yield* this.#strayPunctuation(item, index);
    }
    const excused = new Set(this.words.learned);
    for (const misspelt of misspeltRules(items)) {
      excused.add(misspelt.meant);
      yield { place: misspelt.typo, message: misspeltRuleMessage(misspelt), fix: misspelt.meant };
    }
    yield* deadRules(items, sound, this.dialect, this.words.settings.extensions ?? []);
    if (this.dialect === "draft") return;
    yield* sinkWithoutBottom(items);
    // A faulty definition may have been meant as the base case.
    for (const { pattern } of passed.difference(sound)) {
      for (const { text } of pattern) excused.add(text);
    }
    yield* endlessRecursions([...sound], excused);
    if (sound.size === passed.size) yield* blockingAnswers(this.words, [...sound]);
  }

  *#withoutMarker(): Generator<Finding> {
    const [first] = this.items;
    const token = isDefinition(first) ? first.place : first;
    const { code, advice } = otherLanguage([token.source]);
    const misprints = code === "may-be-woden"
      ? []
      : this.#misprints(this.items.filter((item): item is Token => !isDefinition(item)));
    yield* misprints;
    if (misprints.some(({ place }) => place.text.normalize("NFKC").includes("$"))) return;
    const notes = [advice, "a file that is to follow one with a `$` needs none"];
    yield {
      place: token,
      message: "the program has no `$` of its own, so it will not run",
      notes,
      code,
    };
  }

  /** One typo in a definition's punctuation has many symptoms, so only the first cause is given. */
  #faultsOf(definition: WrittenDefinition): Finding[] {
    const { place, pattern, replacement, hasArrow, isClosed, extraArrows } = definition;
    const symbols = [...pattern, ...replacement];
    const spelled = mapDefinition(definition, ({ text }) => text);
    const broken = this.dialect === "main" ? brokenRestriction(spelled, "$") : undefined;
    const isWellFormed = hasArrow && isClosed && extraArrows.length === 0 && !broken;
    const leftContext = pattern.slice(0, Math.max(0, spelled.pattern.indexOf("$")));
    const misprints = isWellFormed
      ? [...this.#misprints(leftContext, this.words.builtins), ...this.#misprints(symbols)]
      : this.#misprints(symbols, this.words.builtins);
    if (misprints.length > 0 || isWellFormed) return misprints;

    const colon = symbols.find(({ text }) => text === ":");
    if (!isClosed || (colon && extraArrows.length > 0)) {
      const end = colon ? `the \`:\` on ${lineOf(colon, place.source)}` : "the end of the program";
      return [{
        place,
        message: `this definition is missing its \`;\`, so it takes in ${end}`,
      }];
    }
    const shape = this.dialect === "main" ? ": $ double -> $ 2 * ;" : ": double -> 2 * ;";
    const notes = [`a definition looks like \`${shape}\``];
    if (!hasArrow) return [{ place, message: "this definition is missing its `->`", notes }];
    if (broken) {
      return [{ place, message: `this definition will be rejected: ${broken}`, notes }];
    }
    return [{ place: extraArrows[0], message: "a definition has one `->`; this one is dropped" }];
  }

  #misprints(tokens: readonly Token[], vocabulary = this.words.vocabulary): Finding[] {
    return tokens.filter(({ text }) => !vocabulary.has(text)).flatMap((token) => {
      const misprint = vocabulary.misprint(token.text);
      return misprint ? { place: token, ...misprint } : [];
    });
  }

  *#wordsOfReplacement(replacement: readonly Token[]): Generator<Finding> {
    for (const { token, role } of this.words.unknownIn(replacement)) {
      if (role === "answer") continue;
      const notes = role === "suspect"
        ? [`if it is an answer, check with --allow ${token.text}`]
        : [];
      yield { place: token, ...this.words.vocabulary.explainUnknown(token.text), notes };
    }
  }

  *#topLevelWord(token: Token, passed: Set<WrittenDefinition>): Generator<Finding> {
    const definer = this.words.definers.get(token.text);
    if (!definer) yield { place: token, ...this.words.vocabulary.explainUnknown(token.text) };
    else if (this.dialect === "main" && !passed.has(definer)) {
      const where = lineOf(definer.place, token.source);
      yield {
        place: token,
        message: `${quoted(token.text)} is used before its definition on ${where}`,
      };
    }
  }

  /** Reports a definition that lacks its `:` once, at its `->`. */
  *#strayPunctuation(token: Token, index: number): Generator<Finding> {
    if (token.text === "->") {
      yield { place: token, message: STRAY_ARROW };
      return;
    }
    let earlier = index - 1;
    while (earlier >= 0 && ![":", ";", "->"].includes(textOf(this.items[earlier]))) earlier--;
    if (earlier < 0 || textOf(this.items[earlier]) !== "->") {
      yield { place: token, message: STRAY_SEMICOLON };
    }
  }
}
