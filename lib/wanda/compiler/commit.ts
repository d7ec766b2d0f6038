import { FIRST_OPERATOR, isLearning, LAST_DIRECT_BUILTIN, SINK, WORD } from "../string/cell.ts";
import type { Rules, RuleTrie } from "../string/rules.ts";
import type { Commit, Effect, Value } from "./instructions.ts";
import type { Path } from "./path.ts";
import { type Phrases, slotOf } from "./phrases.ts";

/**
 * Ends a path. What it holds right of the `$` goes on the tape in as few cells as may be, and the
 * first of them names the routine to go on with. `wordAlone` keeps the rest of a tail out of that.
 */
export function commit(
  path: Path,
  rules: Rules,
  phrases: Phrases,
  wordAlone: boolean,
  effect?: Effect,
): Commit {
  const { steps, growth, peak, popped, facts, settled, leftCells, rightCells } = path;
  const tails: number[][] = [];
  for (let tail = path.tail; tail; tail = tail.under) tails.push(tail.symbols.slice(tail.from));
  let { consumed } = path;
  for (let cell; (cell = rightCells[consumed] && facts.constantOf(rightCells[consumed])) != null;) {
    tails.push([cell]);
    consumed++;
  }

  const cells: number[] = [];
  if (tails.length > 0) {
    const length = Math.max(1, patternLength(tails, rules, phrases));
    const first = length > 1 || wordAlone ? length : codeEnd(tails[0], phrases) || 1;
    cells.push(phrases.fold(take(tails, first)));
  }
  for (const tail of withLeavesJoined(tails)) {
    const end = codeEnd(tail, phrases);
    const start = end && tail.findIndex((cell) => !phrases.isData(cell));
    cells.push(...tail.slice(0, start));
    if (end > 0) cells.push(phrases.fold(tail.slice(start, end)));
    cells.push(...tail.slice(end));
  }

  // Wanda has no variables, so programs have a rule for each value: `1 $ f -> 1 1 $`, `2 $ f -> 2 2 $`.
  // Writing "the cell that was read" in place of 1 or 2 makes their code equal, so it can be merged.
  const found = settled === undefined ? undefined : { variable: settled, offset: 0 };
  const simplified = (value: Value): Value => {
    const cell = facts.constantOf(value);
    if (cell === undefined) return value;
    return found && cell === facts.constantOf(found) ? found : { offset: cell };
  };
  const top = path.pushed.at(-1) ?? leftCells[popped];
  return {
    op: "commit",
    steps,
    growth,
    peak,
    popped,
    pushed: path.pushed.map((value, i) =>
      value === leftCells[popped - 1 - i] ? undefined : simplified(value)
    ),
    top: top && simplified(top),
    consumed,
    written: cells.map((offset) => simplified({ offset })),
    next: cells.length > 0 ? slotOf(cells[0]) : undefined,
    lessons: Array.from(
      path.lessons.values(),
      (each) => ({ ...each, value: simplified(each.value) }),
    ),
    effect: effect?.kind === "learn-for"
      ? { ...effect, key: simplified(effect.key), value: simplified(effect.value) }
      : effect?.kind === "sink"
      ? { ...effect, value: simplified(effect.value) }
      : effect,
  };
}

/** How many of the symbols are the start of some pattern. A tape machine's state is just those. */
function patternLength(tails: number[][], rules: Rules, { symbols }: Phrases): number {
  let length = 0;
  let node: RuleTrie | undefined = rules.root;
  for (const tail of tails) {
    for (const cell of tail) {
      node = node.child(cell, symbols);
      if (!node) return length;
      length++;
    }
  }
  return length;
}

/** A recursion leaves many short tails that call nothing, and one routine can do for a run of them. */
function withLeavesJoined(tails: number[][]): number[][] {
  const joined: number[][] = [];
  let isOpen = false;
  for (const tail of tails) {
    const callsNothing = tail.every((cell) =>
      cell < WORD || (cell >= FIRST_OPERATOR && cell <= LAST_DIRECT_BUILTIN)
    );
    if (callsNothing && isOpen) joined.at(-1)!.push(...tail);
    else joined.push(tail);
    isOpen = callsNothing;
  }
  return joined;
}

/** Where the data at the end of a tail starts. A `sink`, and the name after `learn`, are code. */
function codeEnd(tail: readonly number[], phrases: Phrases): number {
  let end = tail.findLastIndex((cell) => !phrases.isData(cell)) + 1;
  while (end > 0 && end < tail.length && (tail[end] === SINK || isLearning(tail[end - 1]))) end++;
  return end;
}

/** Removes the first symbols, which may empty some tails. */
function take(tails: number[][], count: number): number[] {
  const taken: number[] = [];
  for (const tail of tails) taken.push(...tail.splice(0, count - taken.length));
  return taken;
}
