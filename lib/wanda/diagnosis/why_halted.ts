import { type Diagnostic, diagnostic } from "../../core/diagnostic.ts";
import type { Reason } from "../../core/execution.ts";
import { LIMITS } from "../../core/limits.ts";
import { lineOf, type Place } from "../../core/source.ts";
import { quoted } from "../../core/wording.ts";
import { BUILTINS, operandKind } from "../builtins.ts";
import { COLON, EDGE, MARKER, SINK, WORD } from "../string/cell.ts";
import type { Rewriter } from "../string/rewriter.ts";
import { brokenRestriction, type Definition, mapDefinition } from "../syntax/definition.ts";
import {
  isDefinition,
  openDefinition,
  outline,
  type WrittenDefinition,
} from "../syntax/outline.ts";
import type { Token } from "../syntax/tokens.ts";
import { STRAY_ARROW, STRAY_SEMICOLON, UNREACHED_DEFINITION } from "./finding.ts";
import { misspeltRuleMessage, misspeltRules } from "./misspelt_rules.ts";
import { ProgramWords } from "./program_words.ts";
import { Vocabulary } from "./vocabulary.ts";

const MOST_PATTERNS_LISTED = 4;
const LONGEST_ANSWER = 10_000;
const BLOCKS =
  "; only integers are pushed, so it stays right of the `$` and blocks all that follows";

/** Says in one line why nothing matches in the string that a machine halted with. */
export function whyHalted(machine: Rewriter): Reason {
  const reason = reasonInString(machine);
  if (reason.stuck) return reason;
  // A definition with no `;` takes the rest of the program with it, and leaves no trace.
  const open = openDefinition(machine.sources);
  if (!open) return reason;
  const glued = [...open.pattern, ...open.replacement].find(({ text }) => text.includes(";"));
  const misprint = glued && new Vocabulary(machine.dialect, [], []).misprint(glued.text);
  return misprint ? stuck(misprint.message, glued) : stuck(
    "this definition is missing its `;`, so it took in the rest of the program",
    open.place,
  );
}

function reasonInString(machine: Rewriter): Reason {
  const { tape } = machine;
  const first = (test: (position: number) => boolean): number => {
    for (let position = 0; position < tape.size; position++) if (test(position)) return position;
    return -1;
  };
  if (machine.dialect === "draft") {
    const word = first((at) => tape.at(at) >= WORD);
    if (word < 0) return finished("only integers are left");
    const words = wordsOf(machine);
    return answerFrom(word, machine, words) ?? stuckOn(machine, word, word, words);
  }

  const marker = first((at) => tape.at(at) === MARKER);
  // The machine has warned of this one already.
  if (marker < 0) return finished("the program has no `$`");
  const blocked = first((at) =>
    tape.at(at) === MARKER && ![MARKER, EDGE].includes(tape.at(at + 1))
  );
  if (blocked < 0) return finished("nothing is left to the right of `$`");
  const colon = first((at) => tape.at(at) >= COLON);
  if (colon >= 0 && colon < marker) {
    return stuck(UNREACHED_DEFINITION, machine.symbols.placeOf(tape.at(colon)));
  }
  const isSinking = blocked === 0 && tape.at(2) === SINK;
  const words = wordsOf(machine);
  return answerFrom(blocked + 1, machine, words) ??
    stuckOn(machine, blocked + (isSinking ? 2 : 1), blocked, words);
}

function wordsOf(machine: Rewriter): ProgramWords {
  const { sources, dialect, settings, earlierRules } = machine;
  const all = [{ text: earlierRules }, ...sources];
  return new ProgramWords([...outline(all).take(LIMITS.tokens)], dialect, settings);
}

/** The run is over if the string has nothing but answers from this position on. */
function answerFrom(start: number, machine: Rewriter, words: ProgramWords): Reason | undefined {
  const { size } = machine.tape;
  if (size - start > LONGEST_ANSWER) return undefined;
  const [rest, answers] = [machine.spellBriefly(start, size), words.answers()];
  return rest.every((word) => answers.has(word))
    ? finished(`the answer is ${quoted(rest.join(" "))}`)
    : undefined;
}

function finished(why: string): Reason {
  return { diagnostic: diagnostic(`finished: ${why}`), stuck: false };
}

function stuck(message: string, place: Place | undefined, code?: Diagnostic["code"]): Reason {
  return { diagnostic: diagnostic(message, place, [], code), stuck: true };
}

/** The word at `position` does not fit with what stands left of `operandsEnd`. */
function stuckOn(
  machine: Rewriter,
  position: number,
  operandsEnd: number,
  words: ProgramWords,
): Reason {
  const [word] = machine.spellBriefly(position, position + 1);
  const rules = machine.spelledDefinitions();
  const vocabulary = new Vocabulary(
    machine.dialect,
    machine.settings.extensions ?? [],
    rules.flatMap((rule) => rule.pattern),
  );
  const { uses, definition } = mentionsOf(word, machine);
  if (!vocabulary.has(word)) {
    if (words.learned.has(word)) {
      return stuck(`no rule for ${quoted(word)}: it is not learned yet, or was forgotten`, uses[0]);
    }
    if (!definition) {
      const extension = vocabulary.extensionFor(word);
      const isMeant = words.answers().has(word) ||
        !(vocabulary.misprint(word) ?? vocabulary.advice(word));
      const blocks = isMeant && machine.dialect === "main" && position < machine.tape.size - 1;
      return stuck(
        blocks ? `no rule for ${quoted(word)}${BLOCKS}` : vocabulary.explainUnknown(word).message,
        uses[0],
        extension && `needs-${extension}`,
      );
    }
    const broken = brokenRestriction(mapDefinition(definition, (token) => token.text), "$");
    const where = `its definition on ${lineOf(definition.place, uses[0]?.source)}`;
    const fate = broken ? `was rejected, as ${broken}` : "has not been reached";
    return stuck(`no rule for ${quoted(word)}: ${where} ${fate}`, uses[0]);
  }
  const misspelt = misspeltRules(outline(machine.sources)).find(({ meant }) => meant === word);
  if (misspelt) return stuck(misspeltRuleMessage(misspelt), misspelt.typo);
  // Symbols do not carry their places, so a word that is written twice could be either.
  const place = uses.length === 1 ? uses[0] : undefined;
  const own = rules.filter((rule) => rule.pattern.includes(word));
  const message = builtinComplaint(word, machine, operandsEnd, position) ??
    patternComplaint(word, own, machine, operandsEnd, position);
  return stuck(message, place);
}

/** The first two places where the word is written outside a pattern, and a definition for it. */
function mentionsOf(
  word: string,
  machine: Rewriter,
): { uses: Token[]; definition?: WrittenDefinition } {
  const uses: Token[] = [];
  let definition: WrittenDefinition | undefined;
  for (const item of outline(machine.sources)) {
    if (isDefinition(item) && item.pattern.some(({ text }) => text === word)) definition ??= item;
    for (const token of isDefinition(item) ? item.replacement : [item]) {
      if (token.text === word && uses.length < 2) uses.push(token);
    }
  }
  return { uses, definition: machine.dialect === "main" ? definition : undefined };
}

function builtinComplaint(
  word: string,
  machine: Rewriter,
  operandsEnd: number,
  position: number,
): string | undefined {
  const needs = (count: number, kind: "integer" | "symbol"): string => {
    const fits = (cell: number): boolean => kind === "integer" ? cell < WORD : cell !== EDGE;
    const has = fits(machine.tape.at(operandsEnd - 1)) ? 1 : 0;
    const obstacle = operandsEnd - has - 1;
    const other = obstacle < 0 ? "" : machine.spellBriefly(obstacle, obstacle + 1)[0];
    return `${quoted(word)} needs ${count === 2 ? `two ${kind}s` : `one ${kind}`} on its left ` +
      `and has ${has ? "one" : "none"}${other && ` (${quoted(other)} is not an integer)`}`;
  };
  const { pattern = [], extension } = BUILTINS[machine.dialect].find(({ name }) => name === word) ??
    {};
  const isOn = !extension || machine.settings.extensions?.includes(extension);
  const operands = pattern.flatMap((symbol) => operandKind(symbol) ?? []);
  if (isOn && extension === "learn") {
    return `${quoted(word)} is used as ${
      quoted(pattern.join(" "))
    }, where each capital is any symbol but \`$\``;
  }
  if (!extension && word !== "sink" && pattern.includes(word) && operands.length > 0) {
    return needs(operands.length, operands[0]);
  }
  if (word === ";") return STRAY_SEMICOLON;
  if (word === "->") return STRAY_ARROW;
  if (machine.dialect === "draft") return undefined;
  if (word === ")") return "`)` marks the bottom for `sink`, and belongs left of the `$`";
  if (word === "float" && isOn) {
    return "`float` needs a `)` on its left, with a symbol after it and no `$` in between";
  }
  if (word !== "sink") return undefined;
  // An integer that has sunk all the way is then pushed, and is all that stands left of the `$`.
  const hasSunk = position === 2 && (operandsEnd === 0 || machine.tape.at(0) < WORD);
  return hasSunk
    ? "`sink` reached the left end without a `)`"
    : "`sink` needs the symbol to sink written just before it, as in `$ 7 sink`";
}

function patternComplaint(
  word: string,
  rules: Definition<string>[],
  machine: Rewriter,
  operandsEnd: number,
  position: number,
): string {
  const listed = rules.slice(0, MOST_PATTERNS_LISTED);
  const patterns = listed.map((rule) => quoted(rule.pattern.join(" ")));
  if (rules.length > listed.length) patterns.push(`${rules.length - listed.length} more`);
  // As much is shown on each side as the patterns read.
  let [from, to] = [operandsEnd, position + 1];
  for (const { pattern } of rules) {
    const index = pattern.indexOf(word, pattern.indexOf("$") + 1);
    if (index < 0) continue;
    from = Math.min(from, position - index);
    to = Math.max(to, position + pattern.length - index);
  }
  const found = machine.spellBriefly(Math.max(0, from), Math.min(to, machine.tape.size));
  return `no rule for ${quoted(word)} fits ${quoted(found.join(" "))}; ` +
    `its patterns are ${patterns.join(", ")}`;
}
