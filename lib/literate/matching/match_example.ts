import type { Answer } from "../model/outcome.ts";
import type { Mismatch } from "../model/result.ts";
import type { Example, Expectation } from "../model/test.ts";
import { align, type Fits, matchesAll } from "./alignment.ts";
import { escaped } from "./escapes.ts";
import { normalised } from "./normalised.ts";
import type { MatchingOptions } from "./options.ts";
import { ANY_LINES, literal, type Pattern, patternsOf } from "./patterns.ts";
import { afterPreludes } from "./prelude_output.ts";
import { hintAbout, needsEscaping, withoutTrailingSpaces } from "./revision.ts";

/** What would pass in place of one text of an expectation. */
interface Revision {
  text: string;
  hint?: string;
}

/** Expected output must be all of its stream. An expected error need only be a part. */
type Extent = "whole" | "part";

const ORDER_HINTS = {
  error: "only the order is wrong: a run that fails has its error first, and then its output",
  output: "only the order is wrong: a run that succeeds has its output first, and then its error",
};

/** Nothing if the answer is what the example expects, with or without what its preludes print. */
export async function matchExample(
  { expectation, prelude }: Pick<Example, "expectation" | "prelude">,
  answer: Answer,
  options: MatchingOptions,
): Promise<Mismatch | undefined> {
  let mismatch = await matchAnswer(expectation, answer, options);
  if (!mismatch || !prelude) return mismatch;

  const stdout = answer.kind === "error" ? "otherText" : "text";
  const printed = prelude.tests.map((test) => test.expectation.text);
  for (const rest of await afterPreludes(printed, normalised(answer[stdout] ?? ""))) {
    mismatch = await matchAnswer(expectation, { ...answer, [stdout]: rest }, options);
    if (!mismatch) return undefined;
    mismatch.hint ??= "what the prelude prints is left out";
  }
  return mismatch;
}

async function matchAnswer(
  expectation: Expectation,
  answer: Answer,
  options: MatchingOptions,
): Promise<Mismatch | undefined> {
  const { kind, text, otherText } = expectation;
  if (answer.kind !== kind) return await ofOtherKind(expectation, answer, options);

  const [extent, otherExtent] = extentsAfter(kind);
  const first = await revise(text, answer.text, extent, options);
  const second = otherText === undefined
    ? undefined
    : await revise(otherText, normalised(answer.otherText ?? ""), otherExtent, options);
  if (!first && !second) return undefined;

  const revised = { kind, text: first?.text ?? text, otherText: second?.text ?? otherText };
  // If the other stream has nothing now, its lines go.
  if (second?.text === "") revised.otherText = undefined;
  return { revised, isNewError: false, hint: first?.hint ?? second?.hint };
}

/**
 * For a test that expected output and got an error, or the reverse. The old expectation is kept as
 * the second kind, if its stream still has text.
 */
async function ofOtherKind(
  expectation: Expectation,
  answer: Answer,
  options: MatchingOptions,
): Promise<Mismatch> {
  const { kind } = answer;
  const otherStream = normalised(answer.otherText ?? "");
  const hadBoth = expectation.otherText !== undefined;
  // With nothing on stderr, a command's output is its error text too.
  const isOneStream = answer.process !== undefined && normalised(answer.process.stderr) === "";
  const keepsBoth = otherStream !== "" && (hadBoth || (options.usesPatterns && !isOneStream));

  // Only an error that was already expected may stay as a part, and an empty one would match anything.
  const [extent, otherExtent] = extentsAfter(kind);
  const firstExtent = expectation.otherText ? extent : "whole";
  const secondExtent = expectation.text ? otherExtent : "whole";
  const oldFirst = expectation.otherText ?? (keepsBoth ? "" : expectation.text);
  const first = await revise(oldFirst, answer.text, firstExtent, options);
  const second = await revise(expectation.text, otherStream, secondExtent, options);

  const revised: Expectation = { kind, text: first?.text ?? oldFirst };
  if (keepsBoth) revised.otherText = second?.text ?? expectation.text;
  const hint = hadBoth && !first && !second ? ORDER_HINTS[kind] : undefined;
  return { revised, isNewError: kind === "error", hint };
}

/** For an expectation's `text` and `otherText`, after a run that ends so. */
function extentsAfter(kind: Expectation["kind"]): [Extent, Extent] {
  return kind === "output" ? ["whole", "part"] : ["part", "whole"];
}

/** Nothing if the text matches. */
async function revise(
  written: string,
  actual: string,
  extent: Extent,
  { usesPatterns, ignoresTrailingSpaces, skipsDiff }: MatchingOptions,
): Promise<Revision | undefined> {
  const expected = normalised(ignoresTrailingSpaces ? withoutTrailingSpaces(written) : written);
  const isPart = extent === "part";
  if (isPart ? actual.toWellFormed().includes(expected) : actual === expected) return undefined;

  const texts = expected.split("\n");
  const patterns = usesPatterns ? await patternsOf(texts) : texts.map(literal);
  const lines = actual.split("\n");
  const fits: Fits = (pattern, index) => pattern.matches(lines[index]);
  if (matchesAll(isPart ? anywhere(patterns) : patterns, lines.length, fits)) return undefined;
  if (actual === "" && patterns.every(({ isOptional }) => isOptional)) return undefined;
  if (skipsDiff) return { text: actual };

  const revised = align(patterns, lines, fits).map((each) => {
    if (typeof each !== "number") return each.text;
    return usesPatterns && needsEscaping(lines[each]) ? escaped(lines[each]) : lines[each];
  });
  return { text: revised.join("\n"), hint: hintAbout(patterns, revised) };
}

/** An error may have more lines, and its first line may end one of those, as its last may start one. */
function anywhere(patterns: Pattern[]): Pattern[] {
  const loosened = patterns.map((pattern, i): Pattern => {
    const { text, isSpecial } = pattern;
    const isFirst = i === 0;
    const isLast = i === patterns.length - 1;
    if (isSpecial) return pattern;
    if (isFirst) return { ...pattern, matches: (line) => line.endsWith(text) };
    if (isLast) return { ...pattern, matches: (line) => line.startsWith(text) };
    return pattern;
  });
  return [ANY_LINES, ...loosened, ANY_LINES];
}
