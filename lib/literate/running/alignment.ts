import type { Pattern } from "./patterns.ts";

/** Whether a pattern matches the line with this index. */
export type Fits = (pattern: Pattern, index: number) => boolean;

/** The best alignment takes a table of patterns by lines. Past this, they are paired in order. */
const LARGEST_TABLE = 2 ** 23;

/** Whether the patterns match all of `count` lines. It follows every possibility at once. */
export function matchesAll(patterns: readonly Pattern[], count: number, fits: Fits): boolean {
  const reach = (states: Set<number>, state: number): void => {
    while (!states.has(state) && states.add(state) && patterns[state]?.repeats) state++;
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

/** The fewest changes that make the patterns match: those kept, and the indices of lines to add. */
export function align(
  patterns: readonly Pattern[],
  count: number,
  fits: Fits,
): (Pattern | number)[] {
  const width = count + 1;
  if (
    !patterns.some(({ isSpecial }) => isSpecial) || width * (patterns.length + 1) > LARGEST_TABLE
  ) {
    return Array.from(
      { length: count },
      (_, j) => patterns[j] && fits(patterns[j], j) ? patterns[j] : j,
    );
  }
  const cost = new Int32Array(width * (patterns.length + 1));
  const afterMatch = (i: number, j: number): number =>
    i < patterns.length && j < count && fits(patterns[i], j)
      ? cost[(patterns[i].repeats ? i : i + 1) * width + j + 1]
      : Infinity;
  const afterPassing = (i: number, j: number): number =>
    i < patterns.length ? cost[(i + 1) * width + j] + (patterns[i].repeats ? 0 : 1) : Infinity;
  for (let i = patterns.length; i >= 0; i--) {
    for (let j = i === patterns.length ? count - 1 : count; j >= 0; j--) {
      const afterAdding = j < count ? cost[i * width + j + 1] + 1 : Infinity;
      cost[i * width + j] = Math.min(afterMatch(i, j), afterPassing(i, j), afterAdding);
    }
  }

  const aligned: (Pattern | number)[] = [];
  for (let i = 0, j = 0; i < patterns.length || j < count;) {
    const isMatch = cost[i * width + j] === afterMatch(i, j);
    if (!isMatch && cost[i * width + j] !== afterPassing(i, j)) {
      aligned.push(j++);
      continue;
    }
    const pattern = patterns[i];
    if ((isMatch || pattern.repeats) && !aligned.includes(pattern, -1)) aligned.push(pattern);
    if (isMatch) j++;
    if (!isMatch || !pattern.repeats) i++;
  }
  return aligned;
}
