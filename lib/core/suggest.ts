const LONGEST_WORD = 64;
/** A generated program can have a million words, and a thousand mistakes to find advice for. */
const MOST_CANDIDATES = 2_000;

/** The candidate that `word` is most likely a typo for, if any is close enough. */
export function suggest(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > LONGEST_WORD) return undefined;
  const typed = word.toLowerCase();
  let best: string | undefined;
  let mostEdits = Math.min(2, Math.floor(word.length / 3));
  let count = 0;
  for (const candidate of candidates) {
    if (++count > MOST_CANDIDATES) break;
    if (candidate === word) continue;
    const meant = candidate.toLowerCase();
    // Only a closer one can now take its place.
    for (; isWithin(mostEdits, typed, meant, 0, 0); mostEdits--) best = candidate;
  }
  return best;
}

/** "; did you mean `x`?", or nothing. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const meant = suggest(word, candidates);
  return meant === undefined ? "" : `; did you mean \`${meant}\`?`;
}

/**
 * Whether so few edits turn `a` from index `i` on into `b` from `j` on. Exchanging two neighbours
 * counts as one, since it is the commonest typo.
 */
function isWithin(edits: number, a: string, b: string, i: number, j: number): boolean {
  if (Math.abs(a.length - i - (b.length - j)) > edits) return false;
  for (; i < a.length && j < b.length && a[i] === b[j]; i++) j++;
  if (i === a.length || j === b.length) return true;
  const left = edits - 1;
  return isWithin(left, a, b, i + 1, j + 1) ||
    isWithin(left, a, b, i + 1, j) ||
    isWithin(left, a, b, i, j + 1) ||
    (a[i] === b[j + 1] && a[i + 1] === b[j] && isWithin(left, a, b, i + 2, j + 2));
}
