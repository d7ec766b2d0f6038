import type { Pattern } from "./patterns.ts";

/** Whether a pattern matches the line with this index. */
export type Fits = (pattern: Pattern, index: number) => boolean;

/** The best alignment takes a table of patterns by lines. Past this, they are paired in order. */
const LARGEST_TABLE = 2 ** 23;
/** Past this size of table, lines are not compared for likeness. */
const LARGEST_TABLE_OF_LIKENESS = 2 ** 20;
const COMPARED_CHARACTERS = 200;

/**
 * Adding a line is cheapest, so that a line which still matches is kept. Replacing one, even by a line
 * unlike it, is cheaper than dropping it, so that a wildcard beside it does not hide the change.
 */
const COST = { add: 1000, replaceByLike: 1001, replaceByUnlike: 1500, drop: 1600 };

/** What becomes of a pattern, a line, or a pair of them. */
interface Move {
  kind: "match" | "replace" | "add" | "pass";
  pattern?: Pattern;
  line?: number;
}

/** Whether the patterns match all of `count` lines. It follows every possibility at once. */
export function matchesAll(patterns: readonly Pattern[], count: number, fits: Fits): boolean {
  const reach = (states: Set<number>, state: number): void => {
    while (!states.has(state) && states.add(state) && patterns[state]?.isOptional) state++;
  };
  let states = new Set<number>();
  reach(states, 0);
  for (let index = 0; index < count && states.size > 0; index++) {
    const next = new Set<number>();
    for (const state of states) {
      const pattern = patterns[state];
      if (pattern && fits(pattern, index)) reach(next, pattern.repeats ? state : state + 1);
    }
    states = next;
  }
  return states.has(patterns.length);
}

/**
 * The least change that makes the patterns match: those kept, and the indices of lines to write. It
 * checks as many lines as the patterns did, if there are that many.
 */
export function align(
  patterns: readonly Pattern[],
  lines: readonly string[],
  fits: Fits,
): (Pattern | number)[] {
  const moves = patterns.some(({ isSpecial }) => isSpecial)
    ? anchoredMoves(patterns, lines, fits)
    : pairedMoves(patterns, 0, lines.length, fits);
  const aligned: (Pattern | number)[] = [];
  let lastMatched: Pattern | undefined;
  for (const { kind, pattern, line } of withNoFewerChecks(moves)) {
    if (kind === "add" || kind === "replace") aligned.push(line!);
    else if (kind === "match") {
      // A wildcard is written once for each run of its lines.
      const whole = pattern!.first ?? pattern!;
      if (aligned.at(-1) !== whole) aligned.push(whole);
      lastMatched = whole;
    } else if (pattern!.isOptional && !pattern!.first && pattern !== lastMatched) {
      aligned.push(pattern!);
    }
  }
  return aligned;
}

/** Lines that match at either end need no table, which keeps it small for long output. */
function anchoredMoves(patterns: readonly Pattern[], lines: readonly string[], fits: Fits): Move[] {
  const holds = (i: number, j: number): boolean => !patterns[i].isOptional && fits(patterns[i], j);
  const most = Math.min(patterns.length, lines.length);
  let [head, tail] = [0, 0];
  while (head < most && holds(head, head)) head++;
  while (head + tail < most && holds(patterns.length - 1 - tail, lines.length - 1 - tail)) tail++;
  const middle = patterns.slice(head, patterns.length - tail);
  const end = lines.length - tail;
  return [
    ...pairedMoves(patterns.slice(0, head), 0, head, fits),
    ...(middle.length + 1) * (end - head + 1) > LARGEST_TABLE
      ? pairedMoves(middle, head, end, fits)
      : cheapestMoves(middle, lines, head, end, fits),
    ...pairedMoves(patterns.slice(patterns.length - tail), end, lines.length, fits),
  ];
}

function pairedMoves(patterns: readonly Pattern[], start: number, end: number, fits: Fits): Move[] {
  return Array.from({ length: end - start }, (_, i): Move => {
    const [pattern, line] = [patterns[i], start + i];
    const isKept = pattern && !pattern.isOptional && fits(pattern, line);
    return { kind: isKept ? "match" : "replace", pattern, line };
  });
}

/** An edit distance, from the patterns to the lines between `start` and `end`. */
function cheapestMoves(
  patterns: readonly Pattern[],
  lines: readonly string[],
  start: number,
  end: number,
  fits: Fits,
): Move[] {
  const width = end - start + 1;
  const costs = new Float64Array(width * (patterns.length + 1));
  const weighsLikeness = costs.length <= LARGEST_TABLE_OF_LIKENESS;
  const likenessTo = patterns.map(({ text }) => weighsLikeness ? likeness(text) : () => 0);
  const cell = (i: number, j: number): number => i * width + j - start;
  const kinds = ["match", "replace", "pass", "add"] as const;
  const costOf = (kind: Move["kind"], i: number, j: number): number => {
    const pattern = patterns[i];
    if (kind === "add") return j < end ? costs[cell(i, j + 1)] + COST.add : Infinity;
    if (!pattern) return Infinity;
    if (kind === "pass") return costs[cell(i + 1, j)] + (pattern.isOptional ? 0 : COST.drop);
    if (j === end) return Infinity;
    if (kind === "match") {
      return fits(pattern, j) ? costs[cell(pattern.repeats ? i : i + 1, j + 1)] : Infinity;
    }
    if (pattern.isOptional) return Infinity;
    const saving = (COST.replaceByUnlike - COST.replaceByLike) * likenessTo[i](lines[j]);
    return costs[cell(i + 1, j + 1)] + COST.replaceByUnlike - saving;
  };
  for (let i = patterns.length; i >= 0; i--) {
    for (let j = i === patterns.length ? end - 1 : end; j >= start; j--) {
      let least = Infinity;
      for (const kind of kinds) least = Math.min(least, costOf(kind, i, j));
      costs[cell(i, j)] = least;
    }
  }

  const moves: Move[] = [];
  for (let i = 0, j = start; i < patterns.length || j < end;) {
    const kind = kinds.find((kind) => costOf(kind, i, j) === costs[cell(i, j)])!;
    moves.push({ kind, pattern: patterns[i], line: j });
    if (kind !== "add" && !(kind === "match" && patterns[i].repeats)) i++;
    if (kind !== "pass") j++;
  }
  return moves;
}

/** From 0 to 1, the share of pairs of neighbouring characters that a line has in common with `text`. */
function likeness(text: string): (line: string) => number {
  const padded = (whole: string): string => `\n${whole.slice(0, COMPARED_CHARACTERS)}\n`;
  const pairAt = (whole: string, i: number): number =>
    whole.charCodeAt(i) << 16 | whole.charCodeAt(i + 1);
  const own = padded(text);
  const pairs = new Set(Array.from({ length: own.length - 1 }, (_, i) => pairAt(own, i)));
  return (line) => {
    const other = padded(line);
    let shared = 0;
    for (let i = 0; i < other.length - 1; i++) if (pairs.has(pairAt(other, i))) shared++;
    return shared / (Math.max(own.length, other.length) - 1);
  };
}

/** An update must not check fewer lines, so a line under a wildcard is written for each that is lost. */
function withNoFewerChecks(moves: Move[]): Move[] {
  const indicesOf = (test: (move: Move) => boolean): number[] =>
    moves.flatMap((move, i) => test(move) ? [i] : []);
  const dropped = indicesOf(({ kind, pattern }) => kind === "pass" && !pattern!.isOptional);
  const hidden = indicesOf(({ kind, pattern }) => kind === "match" && pattern!.isOptional);
  const taken = new Set<number>();
  for (const at of dropped.slice(indicesOf(({ kind }) => kind === "add").length)) {
    for (const index of hidden.splice(nearestTo(at, hidden), 1)) taken.add(index);
  }
  return moves.map((move, i) => taken.has(i) ? { ...move, kind: "add" } : move);
}

/** The index of the ascending number that is nearest to `target`. A tie goes to the later one. */
function nearestTo(target: number, ascending: readonly number[]): number {
  const after = ascending.findIndex((number) => number > target);
  if (after < 0) return ascending.length - 1;
  const isBeforeNearer = after > 0 && target - ascending[after - 1] < ascending[after] - target;
  return isBeforeNearer ? after - 1 : after;
}
