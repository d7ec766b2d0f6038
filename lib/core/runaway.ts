import { locationLabel, type SourceLocation } from "./source.ts";
import type { Step, Stepper, StepRule } from "./stepping.ts";
import { counted, quoted } from "./wording.ts";

/** Another rule for the same word as one that repeats. */
export interface Alternative {
  text: string;
  location: SourceLocation | undefined;
  /** Why it can never apply, if that is plain. */
  typo?: string;
  /** The number that it is for, and where a step has the number that is compared with that. */
  baseCase?: { value: number; argumentIn(step: Step): string | undefined };
}

export interface Repeat {
  rule: StepRule;
  steps: Step[];
}

/** How much further than its size limit a run may grow while it is sampled. */
export const ROOM_FOR_A_SAMPLE = 100_000;
const STEPS_IN_A_SAMPLE = 3000;
const MOST_RULES_NAMED = 4;

/** The user's rules that fire again and again in the next steps. None if the program soon halts. */
export function sampleRepeats(stepper: Stepper, isTooDear: () => boolean): Repeat[] {
  const sample: Step[] = [];
  for (let step; sample.length < STEPS_IN_A_SAMPLE && !isTooDear() && (step = stepper.next());) {
    sample.push(step);
  }
  if (stepper.ending && !("status" in stepper.ending && stepper.ending.status === "size-limit")) {
    return [];
  }
  const byRule = Map.groupBy(
    sample.filter(({ rule }) => rule.kind === "user"),
    ({ rule }) => rule.name,
  );
  return Array.from(byRule.values(), (steps) => ({ rule: steps[0].rule, steps }))
    .filter(({ steps }) => steps.length > 1)
    .sort((a, b) => b.steps.length - a.steps.length);
}

/** What is repeating, and the likely cause if there is one. */
export function runawayNotes(
  repeats: Repeat[],
  alternativesTo: (repeat: Repeat) => Alternative[],
): string[] {
  const named = repeats.slice(0, MOST_RULES_NAMED);
  const notes = named.map(({ rule }) => `repeating: ${quoted(rule.name)}${at(rule.location)}`);
  if (repeats.length > named.length) notes.push(`and ${repeats.length - named.length} more`);
  const alternatives = named.map(alternativesTo);
  const causes = named.flatMap(({ steps }, i) =>
    alternatives[i].flatMap((each) => missOf(each, steps) ?? [])
  );
  // One base case that will be reached is enough.
  const cause = causes.find(({ isAhead }) => isAhead) ?? causes[0];
  if (cause) return [...notes, cause.text];
  const isCircle = repeats.length > 0 && repeats.length === named.length && named.some(isRecursive);
  return isCircle && alternatives.flat().length === 0
    ? [...notes, "there is no base case to end it"]
    : notes;
}

/** A rule that only a loop such as `fmap` repeats needs no base case. */
function isRecursive({ steps: [step] }: Repeat, _: number, repeats: Repeat[]): boolean {
  const mentions = ({ steps: [other] }: Repeat): boolean =>
    step.replacement.some((piece) => piece.split(/[()[\]{}]/).includes(other.redex.at(-1)!));
  return !step || repeats.some(mentions);
}

/** Why a base case has not ended the run, and whether it yet will. */
function missOf(
  { text, location, typo, baseCase }: Alternative,
  steps: Step[],
): { text: string; isAhead?: boolean } | undefined {
  const base = `the base case ${quoted(text)}${at(location)}`;
  if (typo) return { text: `${base} ${typo}` };
  if (!baseCase || steps.length < 3) return undefined;
  const numbers = steps.map((step) => Number(baseCase.argumentIn(step)));
  const change = numbers[1] - numbers[0];
  if (!change || numbers.some((number, i) => i > 0 && number - numbers[i - 1] !== change)) {
    return undefined;
  }
  const rounds = (baseCase.value - numbers[0]) / change;
  const trend = `the number is ${numbers[0]}, and ${change < 0 ? "falls" : "rises"} by ${
    Math.abs(change)
  }`;
  if (rounds < 0) return { text: `${base} was stepped over, or never lay ahead: ${trend}` };
  if (!Number.isInteger(rounds)) return { text: `${base} will be stepped over: ${trend}` };
  const distance = counted(rounds, "round");
  return { text: `${base} is ${distance} away, so it may just need more steps`, isAhead: true };
}

function at(location: SourceLocation | undefined): string {
  return location ? ` at ${locationLabel(location)}` : "";
}
