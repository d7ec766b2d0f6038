import type { Diagnostic } from "./diagnostic.ts";
import type { Ending, Execution, Reason, Settings } from "./execution.ts";
import type { Source, SourceLocation } from "./source.ts";

/** What every command needs of a language. Several sources are one program. */
export interface Language {
  /** The name of its built-in functionality in literate specs. */
  functionality: string;
  execute(sources: readonly Source[], settings: Settings): Execution;
  whyEnded(ending: Ending): Reason;
  check(sources: readonly Source[], settings: Settings): Diagnostic[];
  /** Whether the text leaves something open that would take in the start of a following source. */
  spillsOver(text: string): boolean;
  /** Only for the languages that rewrite. `context` is the symbols kept on each side of a redex. */
  steps?(sources: readonly Source[], settings: Settings, context: number): Generator<Step, Ending>;
  newSession(settings: Settings): Session;
}

/** The state of a REPL. It never changes, so undoing a line is going back to the one before. */
export interface Session {
  /** Whether the text opens something that further lines should close. */
  isUnfinished(text: string): boolean;
  enter(source: Source): Execution<{ ending: Ending; session: Session }>;
  steps?(source: Source, context: number): Generator<Step, Ending>;
  /** The state, as a result is printed. */
  show(): Iterable<string>;
  /** The definitions in force, as they would be typed. */
  definitions(): string[];
}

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
