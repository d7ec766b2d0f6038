import { type Diagnostic, diagnostic, ProgramError } from "./diagnostic.ts";
import { LimitReached, LIMITS } from "./limits.ts";
import type { Source } from "./source.ts";
import { counted, grouped } from "./wording.ts";

/** Why a run ended: nothing was left to do, `maxSteps` were made, or something grew too large. */
export type RunStatus = "halted" | "step-limit" | "size-limit";

/** The name of one of Wanda's extensions. */
export type Extension = "float" | "learn";

export const EXTENSIONS: readonly Extension[] = ["float", "learn"];

/** What a language is told about a run. Each ignores what is not its own. */
export interface Settings {
  maxSteps?: number;
  maxSize?: number;
  /** Print the string after each of this many rewrites, and nothing else. */
  trace?: number;
  extensions?: readonly Extension[];
  /** Words that a Wanda program may end on, though they look like mistakes. */
  answers?: readonly string[];
  /** For `check`: words that are defined in files which it is not given. */
  definedElsewhere?: ReadonlySet<string>;
  /** Whether each of Woden's steps is to list the calls in progress. */
  listsCalls?: boolean;
  builtins?: "all" | "basic" | "none";
  /** Overrides the judgement of when compiling pays, so that tests can reach both engines. */
  compile?: "never" | "at-once";
  warn?: (warning: Diagnostic) => void;
}

export interface Ending<Machine = unknown> {
  steps: number;
  /** How many of them compiled code made, in a language that compiles what is hot. */
  compiledSteps?: number;
  status: RunStatus;
  /** Why it ended, unless that takes a look at the machine. */
  message?: string;
  /** As the run left it, for its language's `whyEnded`, which most runs never load. */
  machine: Machine;
}

export interface Reason {
  diagnostic: Diagnostic;
  /** Whether the program halted with work undone, which is worth a hint. */
  stuck: boolean;
}

/**
 * A run in progress. It yields what the command prints, and an empty string after every few
 * milliseconds of silent work, so that its driver can flush, time out or be interrupted without
 * the machines knowing of clocks or signals.
 */
export type Execution<Result = Ending> = Generator<string, Result, void>;

/** The ending's own message, if it has one, with notes on a limit. */
export function statedReason(
  { status, message }: Ending,
  whyRunaway: () => string[],
): Reason | undefined {
  if (message === undefined) return undefined;
  return {
    diagnostic: diagnostic(message, undefined, status === "halted" ? [] : whyRunaway()),
    stuck: false,
  };
}

export function stepLimitReached(machine: { steps: number }): Ending {
  const { steps } = machine;
  const message = `stopped at the limit of ${counted(steps, "step")}`;
  return { steps, status: "step-limit", message, machine };
}

export function sizeLimitReached(machine: { steps: number }, limit: LimitReached): Ending {
  const { steps } = machine;
  const message = `stopped after ${counted(steps, "step")}: ${limit.message}`;
  return { steps, status: "size-limit", message, machine };
}

export function refuseOversized(sources: readonly Source[]): void {
  let room: number = LIMITS.inputSize;
  for (const source of sources) {
    if (source.text.length > room) {
      const message = `the program is longer than ${grouped(LIMITS.inputSize)} characters`;
      throw new ProgramError("too-large", diagnostic(message, { source, offset: 0, length: 1 }));
    }
    room -= source.text.length;
  }
}

/** The same run, stopped at a size limit if it prints more than `limit` characters. */
export function* limitOutput(execution: Execution, limit: number): Execution {
  let printed = 0;
  let next = execution.next();
  for (; !next.done; next = execution.next()) {
    if ((printed += next.value.length) > limit) {
      return cutShort(execution, `the output is longer than ${counted(limit, "character")}`);
    }
    yield next.value;
  }
  return next.value;
}

/** Ends a run as a size limit would, so that it reports its steps. It prints nothing more. */
export function cutShort<Result>(execution: Execution<Result>, reason: string): Result {
  let next = execution.throw(new LimitReached(reason));
  while (!next.done) next = execution.next();
  return next.value;
}

/** Drives an execution to its end, handing on what it prints. */
export function drain<Result>(execution: Execution<Result>, write: (text: string) => void): Result {
  for (;;) {
    const next = execution.next();
    if (next.done) return next.value;
    write(next.value);
  }
}
