import { type Expectation, normalised, type Outcome, type SpecTest, TRANSCRIPT } from "../model.ts";
import { align, type Fits, matchesAll } from "./alignment.ts";
import { escaped } from "./escapes.ts";
import { ANY_LINES, literal, type Pattern, patternOf } from "./patterns.ts";

export interface Matching {
  usesPatterns: boolean;
  ignoresTrailingSpaces?: boolean;
}

/** How an answer fails a test. */
export interface Mismatch {
  /** What would pass, keeping the patterns that match. */
  revised: Expectation;
  hint?: string;
}

/** The same, for one text. */
interface Revision {
  text: string;
  hint?: string;
}

// deno-lint-ignore no-control-regex
const UNWRITABLE = /[\0-\x08\x0a-\x1f\x7f\udc80-\udcff]/u;
/** Output that a transcript would take for a command, for any lines, or for the end of its fence. */
const MEANINGFUL = /^(?:\$[ \u00a0]|\.\.\.$| {0,3}(?:```|~~~))/;
const STATUS = /^\[(\d+)\]$/;

/** Nothing if the outcome, which is not "broken", is what the test expects. */
export async function judge(
  test: SpecTest,
  outcome: Outcome,
  matching: Matching,
): Promise<Mismatch | undefined> {
  const { expected, alsoExpected } = test;
  const kind = outcome.kind === "error" ? "error" : "output";
  if (test.functionality === TRANSCRIPT && outcome.process) {
    const revision = await reviseTranscript(expected, outcome.text, outcome.process.status!);
    return revision && { revised: { kind, expected: revision.text }, hint: revision.hint };
  }
  if (kind !== test.kind) {
    const lines = outcome.text.split("\n").map((line) => written(line, matching));
    return { revised: { kind, expected: lines.join("\n") } };
  }
  const first = await revise(expected, outcome.text, kind === "error", matching);
  const otherText = normalised(outcome.otherText ?? "");
  const second = alsoExpected === undefined
    ? undefined
    : await revise(alsoExpected, otherText, kind === "output", matching);
  if (!first && !second) return undefined;
  const also = second ? second.text || undefined : alsoExpected;
  return {
    revised: { kind, expected: first?.text ?? expected, alsoExpected: also },
    hint: first?.hint ?? second?.hint,
  };
}

/** An error is a part of the text, and output the whole. */
async function revise(
  expectation: string,
  actual: string,
  isPart: boolean,
  matching: Matching,
): Promise<Revision | undefined> {
  const expected = normalised(
    matching.ignoresTrailingSpaces ? withoutTrailingSpaces(expectation) : expectation,
  );
  if (isPart ? actual.toWellFormed().includes(expected) : actual === expected) return undefined;
  const texts = expected.split("\n");
  const patterns = await Promise.all(
    texts.map((text) => matching.usesPatterns ? patternOf(text) : literal(text)),
  );
  const lines = actual.split("\n");
  const fits: Fits = (pattern, index) => pattern.matches(lines[index]);
  if (matchesAll(isPart ? anywhere(patterns) : patterns, lines.length, fits)) return undefined;
  if (actual === "" && patterns.every(({ repeats }) => repeats)) return undefined;
  const revised = align(patterns, lines.length, fits)
    .map((each) => typeof each === "number" ? written(lines[each], matching) : each.text);
  return { text: revised.join("\n"), hint: hintAbout(patterns, texts, revised) };
}

/** Plain text at either edge of an error may be a part of a line. */
function anywhere(patterns: Pattern[]): Pattern[] {
  const loosened = patterns.map((pattern, i): Pattern => {
    if (pattern.isSpecial || (i > 0 && i < patterns.length - 1)) return pattern;
    const method = patterns.length === 1 ? "includes" : i === 0 ? "endsWith" : "startsWith";
    return { ...pattern, matches: (line) => line[method](pattern.text) };
  });
  return [ANY_LINES, ...loosened, ANY_LINES];
}

async function reviseTranscript(
  expected: string,
  output: string,
  status: number,
): Promise<Revision | undefined> {
  const linesOf = (text: string): string[] =>
    text === "" ? [] : text.replace(/\n$/, "").split("\n");
  const emptyAtEnd = (lines: string[]): number => lines.length - 1 - lines.findLastIndex(Boolean);
  const texts = linesOf(expected);
  const lines = linesOf(output);
  // Empty lines that the output does not end in set the next command apart.
  const statusLine = STATUS.exec(texts.findLast(Boolean) ?? "");
  const spare = emptyAtEnd(texts) - (statusLine ? 0 : emptyAtEnd(lines));
  const spacing = texts.splice(texts.length - Math.max(0, spare));
  if (statusLine) texts.pop();

  const patterns = await Promise.all(
    texts.map((text) => text === "..." ? ANY_LINES : patternOf(text)),
  );
  const unended = output.endsWith("\n") ? -1 : lines.length - 1;
  const fits: Fits = (pattern, index) =>
    pattern.matches(lines[index]) ||
    (index === unended && pattern.matches(`${lines[index]} (no-eol)`));
  if (Number(statusLine?.[1] ?? 0) === status && matchesAll(patterns, lines.length, fits)) {
    return undefined;
  }
  const revised = align(patterns, lines.length, fits).map((each, i) => {
    if (typeof each !== "number") return each.text;
    const line = lines[each];
    const isMeaningful = MEANINGFUL.test(line) || (i === 0 && /^>( |$)/.test(line));
    return isMeaningful || /\t/.test(line) || UNWRITABLE.test(line)
      ? escaped(line, isMeaningful)
      : line;
  });
  const endsLikeStatus = STATUS.test(revised.findLast(Boolean) ?? "");
  const hint = status === 0 && endsLikeStatus
    ? "a last line `[N]` is the exit status, so output like that needs `[0]` after it"
    : hintAbout(patterns, texts, revised);
  const ending = status !== 0 || endsLikeStatus ? [`[${status}]`] : [];
  return { text: [...revised, ...ending, ...spacing].map((line) => `${line}\n`).join(""), hint };
}

function written(line: string, { usesPatterns }: Matching): string {
  return usesPatterns && UNWRITABLE.test(line) ? escaped(line) : line;
}

function hintAbout(patterns: Pattern[], expected: string[], revised: string[]): string | undefined {
  const [before, after] = [expected.join("\n"), revised.join("\n")];
  if (before !== after && withoutTrailingSpaces(before) === withoutTrailingSpaces(after)) {
    return "only trailing spaces differ";
  }
  return expected.some((line) => /[)\]]\s+$|^\.\.\.\s+$/.test(line) && !revised.includes(line))
    ? "trailing spaces keep a line from being a pattern or a status"
    : patterns.find(({ fault }) => fault)?.fault;
}

function withoutTrailingSpaces(text: string): string {
  return text.split("\n").map((line) => line.trimEnd()).join("\n");
}
