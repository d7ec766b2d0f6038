import type { Diagnostic } from "../../core/diagnostic.ts";
import type { Prompts } from "./prompt.ts";
import type { Test } from "./test.ts";

/** All that is read from one file. */
export interface Document {
  tests: Test[];
  declarations: Declaration[];
  /** Malformed blocks. */
  errors: Diagnostic[];
  /** Text that is not a test or a pragma, but may have been meant as one. */
  warnings: Diagnostic[];
  /** The warnings that would go if a fence's language were declared, each with that language. */
  undeclaredLabels: ReadonlyMap<Diagnostic, string>;
  /** Each name after `skip=` or `xfail=`, and the warning for if no implementation has it. */
  markedNames: { name: string; warning: Diagnostic }[];
  /** Fences' languages that stand for no functionality, in lower case. */
  unknownLanguages: ReadonlySet<string>;
  /** The first lines of the fences that belong to a functionality, but hold no test. */
  illustrations: number[];
}

/** A `Functionality ... is implemented by ...` pragma. */
export interface Declaration {
  file: string;
  line: number;
  functionality: string;
  /** What reports call it, in place of its command. */
  name?: string;
  command: string;
  /** A command that must succeed, or else this implementation is left out. */
  condition?: string;
  /** Only if the command starts a REPL. */
  repl?: Repl;
}

export interface Repl extends Prompts {
  /** Whether it repeats each line that it is sent. */
  echoes: boolean;
  /** Whether it runs on a pseudo-terminal, and not on pipes. */
  usesTerminal: boolean;
}
