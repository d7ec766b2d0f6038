// Programs that are well formed, but cannot finish.
import { endlessCircles } from "../../core/endless_circles.ts";
import { quoted } from "../../core/wording.ts";
import { BUILTINS } from "../builtins.ts";
import { isDefinition, type WrittenDefinition } from "../syntax/outline.ts";
import { isInteger, type Token } from "../syntax/tokens.ts";
import type { Finding } from "./finding.ts";
import { wordsReadAhead } from "./program_words.ts";

/** By how much each built-in that cannot change the course of a run changes the stack's height. */
const HEIGHT_CHANGES = new Map(
  BUILTINS.main.flatMap(({ name, pattern, results }) =>
    results === undefined ? [] : [[name, results - pattern.indexOf("$")]]
  ),
);

/**
 * The words that are sure to come round again: each rule for one goes on to such a word, by nothing but
 * built-ins and words made of them, and without using up the stack. `excused` are words whose rules may change or be mistyped.
 */
export function* endlessRecursions(
  definitions: readonly WrittenDefinition[],
  excused: ReadonlySet<string>,
): Generator<Finding> {
  const byWord = Map.groupBy(definitions, ({ pattern }) => pattern.at(-1)!.text);
  const inLongerPatterns = wordsReadAhead(definitions);
  // A rule with nothing right of its `$` may end any word.
  if (byWord.has("$")) return;
  const plain = [...byWord].filter(([word, rules]) =>
    rules.some(({ pattern }) => pattern.length === 2) && !excused.has(word) &&
    !inLongerPatterns.has(word)
  );
  const changes = new Map(HEIGHT_CHANGES);
  for (const [word, [rule, other]] of plain) {
    const { call, height } = firstCall(rule, changes);
    if (!other && call === undefined) changes.set(word, height);
  }
  const callsOf = (rule: WrittenDefinition): string[] => {
    const { call, height } = firstCall(rule, changes);
    return call !== undefined && height >= 0 ? [call] : [];
  };
  for (
    const word of endlessCircles(new Map(plain.map(([word, rules]) => [word, rules.map(callsOf)])))
  ) {
    yield {
      place: byWord.get(word)![0].place,
      message: `${quoted(word)} always leads back to itself, so it never ends`,
      notes: [`give it a base case, such as ${quoted(`: 0 $ ${word} -> $ 1 ;`)}`],
    };
  }
}

/** The first word whose effect is not known, and by how much the stack's height has changed by then. */
function firstCall(
  { pattern, replacement }: WrittenDefinition,
  changes: ReadonlyMap<string, number>,
): { call?: string; height: number } {
  let height = 2 - pattern.length;
  for (let i = 1; i < replacement.length; i++) {
    const { text } = replacement[i];
    if (replacement[i + 1]?.text === "sink") return { call: "sink", height };
    if (!isInteger(text) && !changes.has(text)) return { call: text, height };
    height += changes.get(text) ?? 1;
  }
  return { height };
}

export function* sinkWithoutBottom(
  items: readonly (Token | WrittenDefinition)[],
): Generator<Finding> {
  const symbols = items.flatMap((item) => isDefinition(item) ? item.replacement : [item]);
  const sink = symbols.find(({ text }) => text === "sink");
  const hasOwnRule = items.some((item) =>
    isDefinition(item) && item.pattern.some(({ text }) => text === "sink")
  );
  if (!sink || hasOwnRule || symbols.some(({ text }) => text === ")")) return;
  yield { place: sink, message: "`sink` needs a `)` to sink to; start the program with `) $`" };
}
