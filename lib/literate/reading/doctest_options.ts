// Many REPL transcripts were written for Python's doctest, which takes options from a comment.

const OPTIONS = /#\s*doctest:([^\n'"]*)$/gm;

const PATTERNS_INSTEAD = "of doctest's options only +SKIP is known here; for text that varies, " +
  "end the line in ` (glob)` or ` (re)`, or write `...` for any lines";

/** What the options of an input mean here. The `hint` is for if it fails. */
export function doctestOptionsOf(input: string): { skips: boolean; hint: string } | undefined {
  const options = Array.from(input.matchAll(OPTIONS), ([, list]) => list);
  if (options.length === 0) return undefined;
  return { skips: options.some((list) => /\+SKIP\b/.test(list)), hint: PATTERNS_INSTEAD };
}
