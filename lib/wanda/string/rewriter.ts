import { diagnostic, ProgramError } from "../../core/diagnostic.ts";
import { refuseOversized, type Settings } from "../../core/execution.ts";
import { LimitReached, LIMITS } from "../../core/limits.ts";
import type { Source } from "../../core/source.ts";
import type { Dialect } from "../builtins.ts";
import { type Definition, mapDefinition } from "../syntax/definition.ts";
import { tokens } from "../syntax/tokens.ts";
import { beyondTheHost } from "./big_integers.ts";
import { bigResult } from "./cell.ts";
import { Symbols } from "./symbols.ts";
import { Tape } from "./tape.ts";

/** The match that the next step will rewrite. */
export interface Redex {
  position: number;
  length: number;
  /** A built-in's name, or a user's rule. */
  rule: string | Definition;
}

export type MachineClass = new (sources: readonly Source[], settings: Settings) => Rewriter;

export type Progress = "running" | "halted" | "step-limit";

/** The work that one call of `advance` does, in plain steps: a few milliseconds. */
export const SLICE = 2 ** 18;

/** What the machines of both dialects have in common. */
export abstract class Rewriter {
  steps = 0;
  /** In a REPL, the text of the definitions that earlier lines made. */
  earlierRules = "";
  readonly tape: Tape;
  readonly symbols: Symbols;
  /** What is left of the current slice. Steps on large integers use up more than their share. */
  protected effort = 0;

  /** Leaves the whole program on the tape's left stack. */
  constructor(readonly sources: readonly Source[], public settings: Settings) {
    refuseOversized(sources);
    this.tape = new Tape(settings.maxSize ?? LIMITS.wandaSize);
    this.symbols = new Symbols(this.tape);
    for (const token of tokens(sources)) {
      try {
        this.tape.push(this.symbols.intern(token.text, token.source, token.offset));
      } catch (error) {
        if (!(error instanceof LimitReached)) throw error;
        throw new ProgramError("too-large", diagnostic(error.message, token));
      }
    }
  }

  abstract readonly dialect: Dialect;

  /** How many of the steps compiled code made. */
  get compiledSteps(): number {
    return 0;
  }

  /** Rewrites for a slice, or until `steps` reaches the limit. Throws `LimitReached`. */
  abstract advance(stepLimit: number): Progress;

  /** The next step's match, if there is one. */
  abstract peek(): Redex | undefined;

  /** Says which rules `makeCommonSteps` must stop at, now and as more are defined. */
  watch(_isWatched: (definition: Definition) => boolean): void {}

  /** Makes any number of steps by rules that are not watched, and by built-ins on plain integers. */
  makeCommonSteps(_stepLimit: number): void {}

  /** Puts a definition in force, as a step that reaches it does. */
  abstract define(definition: Definition): void;

  protected abstract definitions(): Definition[];

  /** The symbols between two positions, with huge integers given by their size. */
  spellBriefly(from: number, to: number): string[] {
    return Array.from(
      { length: to - from },
      (_, i) => this.symbols.spellBriefly(this.tape.at(from + i)),
    );
  }

  spelledDefinitions(): Definition<string>[] {
    return this.definitions().map((definition) =>
      mapDefinition(definition, (cell) => this.symbols.spell(cell))
    );
  }

  protected calculateExactly(operator: number, a: number, b: number): bigint {
    try {
      return bigResult(operator, this.symbols.valueOf(a), this.symbols.valueOf(b));
    } catch {
      throw beyondTheHost();
    }
  }
}
