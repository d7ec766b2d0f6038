// A symbol is one double, a "cell", so that a string is a Float64Array and arithmetic needs no
// unboxing. A plainly spelled safe integer stands for itself. Everything else is an index placed
// far above those, in one of four ranges, so that a single comparison tells kinds apart:
//
//   cell < BIG     a safe integer
//   cell < ODD     a larger integer, held by `BigIntegers`
//   cell < WORD    an integer with an odd spelling, such as 007
//   cell < COLON   a word
//   otherwise      a `:`, one cell for each in the source, so that definitions know their place

export const BIG = 2 ** 60;
export const ODD = 2 ** 61;
export const WORD = 2 ** 62;
export const COLON = 2 ** 63;

/** The distance between neighbouring doubles in the highest range. */
const STRIDE = 2048;

export function cellAt(range: number, index: number): number {
  return range + index * STRIDE;
}

export function indexIn(range: number, cell: number): number {
  return ((cell - range) * (1 / STRIDE)) | 0;
}

/**
 * The words whose cells are the same in every run. No symbol is empty, so the first is free. The order
 * matters, since a kind of word is recognised by the bounds below: first the punctuation, then the main
 * dialect's built-ins with the operators first and `sink` last, and then words that are plain by default.
 */
export const FIXED_WORDS: readonly string[] =
  " $ ) ; -> + - * sgn pop dup sink float swap learn learn-for forget"
    .split(" ");

function fixed(word: string): number {
  return cellAt(WORD, FIXED_WORDS.indexOf(word));
}

/** Lies beyond both ends of the string and matches nothing, which saves checking bounds. */
export const EDGE = fixed("");
export const MARKER = fixed("$");
export const BOTTOM = fixed(")");
export const SEMICOLON = fixed(";");
export const ARROW = fixed("->");
export const PLUS = fixed("+");
export const MINUS = fixed("-");
export const TIMES = fixed("*");
export const SGN = fixed("sgn");
export const POP = fixed("pop");
export const DUP = fixed("dup");
export const SINK = fixed("sink");
export const FLOAT = fixed("float");
export const SWAP = fixed("swap");
export const LEARN = fixed("learn");
export const FORGET = fixed("forget");

export const FIRST_OPERATOR = PLUS;
export const LAST_OPERATOR = TIMES;
/** The last built-in that acts when it is next to the `$`. */
export const LAST_DIRECT_BUILTIN = DUP;
/** A word after this one does only what rules or an extension make it do. */
export const LAST_BUILTIN = SINK;
const FIRST_LEARNING = LEARN;
const LAST_LEARNING = FORGET;

/** Whether different cells can have this one's spelling, so that `===` cannot match it. */
export function hasAliases(cell: number): boolean {
  return cell >= BIG && (cell < ODD || cell >= COLON);
}

export function isLearning(cell: number): boolean {
  return cell >= FIRST_LEARNING && cell <= LAST_LEARNING;
}

export function isOperator(cell: number): boolean {
  return cell >= FIRST_OPERATOR && cell <= LAST_OPERATOR;
}

/** `a operator b` on two integer cells, or NaN unless they and the result are all safe integers. */
export function smallResult(operator: number, a: number, b: number): number {
  if (a >= BIG || b >= BIG) return NaN;
  const result = operator === PLUS ? a + b : operator === MINUS ? a - b : a * b;
  // Rounding never carries an unsafe result back into the safe range.
  return Math.abs(result) <= Number.MAX_SAFE_INTEGER ? result : NaN;
}

export function bigResult(operator: number, a: bigint, b: bigint): bigint {
  return operator === PLUS ? a + b : operator === MINUS ? a - b : a * b;
}
