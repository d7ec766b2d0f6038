// Learned rules, and the steps that make them, on a path. What cannot be done here is left to the machine.
import { EDGE, FORGET, hasAliases, LEARN, WORD } from "../string/cell.ts";
import { isLearnedAsData, type Word } from "../string/learned.ts";
import type { Rule, Rules } from "../string/rules.ts";
import { requireInteger, requireSmall } from "./arithmetic.ts";
import type { Question } from "./best_rule.ts";
import type { Effect } from "./instructions.ts";
import type { Path } from "./path.ts";
import type { Subject } from "./subject.ts";

/** Each written rule for a key costs a comparison wherever its word's table learns. */
const MOST_WRITTEN_KEYS = 1024;

/**
 * Fires a word's learned rule and pushes the value, unless the best written rule reaches further left.
 * Learning retracts a written rule with the same pattern, so one that still stands hides no learned rule.
 * A tie with a longer pattern is settled by age, which is left to the machine.
 */
export function recall(
  path: Path,
  word: Word,
  written: Rule | undefined,
  rules: Rules,
): "done" | "written" | "machine" | Question {
  for (const before of [1, 0]) {
    if (written && written.before > before) break;
    if (!(before === 1 ? word.hasTable : word.hasValue)) continue;
    if (written?.before === before) return written.after === 1 ? "written" : "machine";
    if (before === 1 && !requireSmall(path, path.left(0))) return "machine";
    const value = before === 1 ? path.entryOf(word.record) : path.valueOf(word.record);
    if (before === 1 && path.facts.constantOf(value) === EDGE) continue;
    if (before === 1 && path.facts.mayBe(value, EDGE)) return { value, keys: [EDGE] };
    const mayBeatPush = rules.root.value || rules.root.keys.some((key) => key < WORD);
    if (mayBeatPush || !requireInteger(path, value)) return "machine";
    path.applySteps(2, before, 1, -before);
    path.pushed.push(value);
    return "done";
  }
  return "written";
}

/**
 * Makes the step of `learn`, `learn-for` or `forget`. The machine must make a word's first rule of each
 * kind, and any step that retracts a written rule, since those discard code.
 */
export function learn(
  path: Path,
  verb: number,
  name: number,
  { rules, symbols }: Subject,
): "done" | "machine" | Effect {
  if (!isLearnedAsData(name)) return "machine";
  const word = rules.learned?.wordOf(name);
  const written = rules.writtenFor(name);
  if (verb === FORGET) {
    if (written || word?.hasTable) return "machine";
    path.applyBuiltin(0, undefined, 2);
    if (word) path.learn(word.record, { offset: EDGE });
    return "done";
  }

  const value = path.left(0);
  if (!word) return "machine";
  if (verb === LEARN) {
    if (!word.hasValue || written?.value) return "machine";
    path.applyBuiltin(1, undefined, 2);
    path.learn(word.record, value);
    return "done";
  }

  const key = path.left(1);
  if (!word.hasTable || !requireSmall(path, key)) return "machine";
  if (written && written.keys.length > MOST_WRITTEN_KEYS) return "machine";
  const taken = (written?.keys ?? []).filter((each) =>
    !hasAliases(each) && path.facts.mayBe(key, each) && written!.child(each, symbols)!.value
  );
  if (taken.length > 0) {
    if (key.variable === undefined || key.isSign) return "machine";
    path.giveUpAt(key.variable, taken.map((each) => each - key.offset));
  }
  path.applyBuiltin(2, undefined, 2);
  return { kind: "learn-for", record: word.record, key, value };
}
