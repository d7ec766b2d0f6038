import {
  normalised,
  type Outcome,
  type Revised,
  type SpecTest,
  type WrittenTest,
} from "../model.ts";
import { align, type Fits, matchesAll } from "./alignment.ts";
import { escaped } from "./escapes.ts";
import { ANY_LINES, literal, type Pattern, patternsOf } from "./patterns.ts";
import { afterPreludes } from "./prelude_output.ts";
import { reviseTranscript } from "./revise_transcript.ts";
import { hintAbout, needsEscaping, type Revision, withoutTrailingSpaces } from "./revision.ts";

export interface Matching {
  usesPatterns: boolean;
  ignoresTrailingSpaces?: boolean;
  /** Whether a line that an update would write can be made a ` (glob)` as it is. */
  mayBeGlob(line: string): boolean;
  reviseTranscript: typeof reviseTranscript;
}

export const OUR_MATCHING: Matching = {
  usesPatterns: true,
  mayBeGlob: (line) => !line.endsWith(" (esc)"),
  reviseTranscript,
};

/** How an answer fails a test. */
export interface Mismatch {
  revised: Revised;
  hint?: string;
}

const ORDER_HINTS = {
  error: "only the order is wrong: a run that fails has its error first, and then its output",
  output: "only the order is wrong: a run that succeeds has its output first, and then its error",
};

/** Nothing if the outcome, which is not "broken", is what the test expects. */
export async function judge(
  test: SpecTest & Partial<WrittenTest>,
  outcome: Outcome,
  matching: Matching,
): Promise<Mismatch | undefined> {
  if (test.transcript) {
    const revision = await matching.reviseTranscript(test, outcome.text, outcome.process?.status);
    if (!revision) return undefined;
    const { text, hint, isNewError } = revision;
    return { revised: { kind: "output", expected: text, isNewError }, hint };
  }
  let mismatch = await judgeExample(test, outcome, matching);
  if (!mismatch || !test.preludeOutput) return mismatch;
  const stdout = outcome.kind === "error" ? "otherText" : "text";
  for (const rest of await afterPreludes(test.preludeOutput, normalised(outcome[stdout] ?? ""))) {
    mismatch = await judgeExample(test, { ...outcome, [stdout]: rest }, matching);
    if (!mismatch) return undefined;
    mismatch.hint ??= "what the prelude prints is left out";
  }
  return mismatch;
}

async function judgeExample(
  test: SpecTest,
  outcome: Outcome,
  matching: Matching,
): Promise<Mismatch | undefined> {
  const { expected, alsoExpected } = test;
  const kind = outcome.kind === "error" ? "error" : "output";
  if (kind !== test.kind) return await ofOtherKind(test, kind, outcome, matching);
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

/**
 * For a test that expected output and got an error, or the reverse. The old expectation is kept as
 * the second kind, if its stream still has text.
 */
async function ofOtherKind(
  { expected, alsoExpected }: SpecTest,
  kind: SpecTest["kind"],
  outcome: Outcome,
  matching: Matching,
): Promise<Mismatch> {
  const otherText = normalised(outcome.otherText ?? "");
  // With nothing on stderr, a command's output is its error text too.
  const isOneStream = outcome.process && normalised(outcome.process.stderr) === "";
  const keepsBoth = otherText !== "" &&
    (alsoExpected !== undefined || (matching.usesPatterns && !isOneStream));
  // Only an error that was already expected may stay as a part, and an empty one would match anything.
  const old = alsoExpected ?? (keepsBoth ? "" : expected);
  const first = await revise(old, outcome.text, kind === "error" && !!alsoExpected, matching);
  const second = await revise(expected, otherText, kind === "output" && !!expected, matching);
  return {
    revised: {
      kind,
      isNewError: kind === "error",
      expected: first?.text ?? old,
      ...keepsBoth ? { alsoExpected: second?.text ?? expected } : {},
    },
    hint: alsoExpected !== undefined && !first && !second ? ORDER_HINTS[kind] : undefined,
  };
}

/** An expected error need only be a part of the text. Expected output must be all of it. */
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
  const patterns = matching.usesPatterns
    ? (await Promise.all(texts.map(patternsOf))).flat()
    : texts.map(literal);
  const lines = actual.split("\n");
  const fits: Fits = (pattern, index) => pattern.matches(lines[index]);
  if (matchesAll(isPart ? anywhere(patterns) : patterns, lines.length, fits)) return undefined;
  if (actual === "" && patterns.every(({ isOptional }) => isOptional)) return undefined;
  const revised = align(patterns, lines, fits)
    .map((each) => typeof each === "number" ? written(lines[each], matching) : each.text);
  return { text: revised.join("\n"), hint: hintAbout(patterns, revised) };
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

function written(line: string, { usesPatterns }: Matching): string {
  return usesPatterns && needsEscaping(line) ? escaped(line) : line;
}
