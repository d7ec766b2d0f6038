import type { ProgramError } from "./diagnostic.ts";
import type { Ending } from "./execution.ts";
import type { SourceLocation } from "./source.ts";

/**
 * One rewrite. The string was `left`, `redex`, `right`, and now has `replacement` for `redex`.
 * An integer of more than 10,000 digits appears as a note of its size.
 */
export interface Step {
  /** Counted from 1. */
  number: number;
  /** The rule that fired. */
  rule: StepRule;
  /** The symbols just left of the redex. */
  left: string[];
  /** The symbols that the rule matched. */
  redex: string[];
  /** What they became. */
  replacement: string[];
  /** The symbols just right of the redex. */
  right: string[];
  /** How many more symbols lie beyond `left`. */
  omittedLeft: number;
  /** How many more symbols lie beyond `right`. */
  omittedRight: number;
}

/** The rule behind a step. */
export interface StepRule {
  /** Whether the language has it from the start or the program defined it. */
  kind: "built-in" | "user";
  /** A built-in's name (`+`, `push`, `define`), or a user's rule as `pattern -> replacement`. */
  name: string;
  /** Where a user's rule was defined. */
  location?: SourceLocation;
}

/** A call in progress. */
export interface Call {
  name: string;
  values: [name: string, value: string][];
}

/** A step, with what only Woden's have: where its call is written, and the calls that it is inside. */
export interface PlacedStep extends Step {
  site?: SourceLocation;
  /** The innermost first, and only with `listsCalls`. */
  calls?: Call[];
}

/** Which steps are wanted. All that is set must hold. */
export interface StepFilter {
  /** A symbol that the redex holds. */
  word?: string;
  usersOnly?: boolean;
  /** Where the rule was defined. */
  rule?: Pick<SourceLocation, "line" | "column">;
}

/** A run that goes only forwards, a step at a time or at full speed. */
export interface Stepper {
  /** How many steps have been given or passed. */
  readonly steps: number;
  /** Set once there are no more. */
  readonly ending: Ending | ProgramError | undefined;
  next(): PlacedStep | undefined;
  /** Passes steps until this many have been. */
  skipTo(steps: number): void;
  /** The same, but it stops before any step that the filter may want. */
  skipUnwanted(filter: StepFilter, steps: number): void;
  /** Makes the next step and all that it leads to, and returns the count. The stepper is then spent. */
  finishNext(): number;
}

/** The wanted steps, up to the one with the number `last`. */
export function* wantedSteps(
  stepper: Stepper,
  filter: StepFilter = {},
  last = Infinity,
): Generator<PlacedStep> {
  const isFiltered = Object.values(filter).some(Boolean);
  for (;;) {
    if (isFiltered) stepper.skipUnwanted(filter, last);
    const step = stepper.steps < last ? stepper.next() : undefined;
    if (!step) return;
    if (isWanted(step.rule, step.redex, filter)) yield step;
  }
}

export function isWanted(
  { kind, location }: Omit<StepRule, "name">,
  redex: readonly string[],
  { word, usersOnly, rule }: StepFilter,
): boolean {
  return (word === undefined || redex.includes(word)) && (!usersOnly || kind === "user") &&
    (!rule || (location?.line === rule.line && location.column === rule.column));
}
