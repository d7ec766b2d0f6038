import type { Ending, Execution, Extension, Reason, Settings } from "./execution.ts";
import type { Finding } from "./finding.ts";
import type { Source } from "./source.ts";
import type { Stepper } from "./stepping.ts";

/** What every command needs of a language. Several sources are one program. */
export interface Language {
  /** The name of its built-in functionality in literate specs. */
  functionality: string;
  /** Whether its steps are rewrites of a string. */
  rewrites: boolean;
  builtins: readonly BuiltinHelp[];
  execute(sources: readonly Source[], settings: Settings): Execution;
  whyEnded(ending: Ending): Reason;
  check(sources: readonly Source[], settings: Settings): Finding[];
  /** Whether the text leaves something open that would take in the start of a following source. */
  spillsOver(text: string): boolean;
  /** `context` is how many symbols or values each step keeps on either side of its redex. */
  stepper(sources: readonly Source[], settings: Settings, context: number): Stepper;
  newSession(settings: Settings): Session;
}

export interface BuiltinHelp {
  name: string;
  usage: string;
  meaning: string;
  /** Without this extension, it is not there. */
  extension?: Extension;
}

/** The state of a REPL. It never changes, so undoing a line is going back to the one before. */
export interface Session {
  readonly settings: Settings;
  /** The same state, going on under other settings. */
  withSettings(settings: Settings): Session;
  /** Whether the text opens something that further lines should close. */
  isUnfinished(text: string): boolean;
  enter(source: Source): Execution<{ ending: Ending; session: Session }>;
  stepper(source: Source, context: number): Stepper;
  /** The state, as a result is printed. */
  show(): Iterable<string>;
  /** The definitions in force, as they would be typed. */
  definitions(): string[];
  /** The names that mean something now. */
  words(): string[];
  /** A program that leads to this state. */
  asProgram(): string;
  /** An entry of several lines, as one that means the same. */
  onOneLine(text: string): string;
}
