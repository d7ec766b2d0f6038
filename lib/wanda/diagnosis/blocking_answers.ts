import { neverFinishing } from "../../core/endless_circles.ts";
import { quoted } from "../../core/wording.ts";
import { isDefinition, type WrittenDefinition } from "../syntax/outline.ts";
import type { Finding } from "./finding.ts";
import { type Item, type ProgramWords, textOf, wordsReadAhead } from "./program_words.ts";

/** For each answer, the first use of a word that is sure to leave it in front of more work. */
export function* blockingAnswers(
  words: ProgramWords,
  definitions: readonly WrittenDefinition[],
): Generator<Finding> {
  const answers = words.answers();
  if (answers.size === 0) return;
  const answerOf = answersLeft(words, definitions, answers);
  const reported = new Set<string>();
  const program = words.items.slice(words.items.findIndex((item) => textOf(item) === "$"));
  for (const items of [...definitions.map(({ replacement }) => replacement), program]) {
    for (const [index, item] of items.entries()) {
      if (isDefinition(item) || words.isOperand(items, index)) continue;
      const answer = answerOf.get(item.text);
      if (answer === undefined || reported.has(answer) || words.isAllowed(answer)) continue;
      if (!isWork(items[index + 1], answers)) continue;
      reported.add(answer);
      yield {
        place: item,
        message: `${quoted(item.text)} leaves the answer ${quoted(answer)}, ` +
          "which is never pushed, so it blocks all that follows",
        notes: [
          "use it last, or have it give a number",
          `if that is meant, check with --allow ${answer}`,
        ],
      };
    }
  }
}

/** A later `$` goes on by itself. */
function isWork(item: Item | undefined, answers: ReadonlySet<string>): boolean {
  return item !== undefined && textOf(item) !== "$" && !answers.has(textOf(item));
}

/** The words whose every rule leads to an answer, and one answer for each. */
function answersLeft(
  words: ProgramWords,
  definitions: readonly WrittenDefinition[],
  answers: ReadonlySet<string>,
): Map<string, string> {
  const uncertain = wordsReadAhead(definitions).union(words.learned);
  const rules = definitions.map(({ pattern, replacement }) => ({
    word: pattern.at(-1)!.text,
    calls: replacement.filter((_, i) => !words.isOperand(replacement, i)).map(({ text }) => text),
  })).filter(({ word }) => !uncertain.has(word) && !words.builtins.has(word));

  // The `$` never gets past an answer, so it counts as a word that calls itself for ever.
  const calls = new Map(Array.from(answers, (answer) => [answer, [[answer]]]));
  for (const [word, own] of Map.groupBy(rules, ({ word }) => word)) {
    calls.set(word, own.map((rule) => rule.calls));
  }
  const impassable = neverFinishing(calls);

  const callers = Map.groupBy(
    rules.filter(({ word }) => impassable.has(word))
      .flatMap(({ word, calls }) => calls.map((callee) => ({ word, callee }))),
    ({ callee }) => callee,
  );
  const answerOf = new Map(Array.from(answers, (answer) => [answer, answer]));
  for (const [callee, answer] of answerOf) {
    for (const { word } of callers.get(callee) ?? []) {
      if (!answerOf.has(word)) answerOf.set(word, answer);
    }
  }
  for (const answer of answers) answerOf.delete(answer);
  return answerOf;
}
