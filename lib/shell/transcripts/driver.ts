import type { RunContext } from "../../literate/model/executor.ts";
import type { Answer, Broken, NotRun } from "../../literate/model/outcome.ts";
import type { TranscriptStep } from "../../literate/model/test.ts";

/** A step that is typed at a prompt. */
export type Input = Exclude<TranscriptStep, { kind: "file" }>;

/** Talks to the process that one document's transcripts run in. */
export interface Driver {
  /** What messages call its process. */
  readonly noun: "shell" | "REPL";
  /** Whether there is a process that can take an input. */
  readonly isAlive: boolean;
  /** Starts a process. If none is to be had, it gives the outcome of all the tests still to come. */
  start(signal: AbortSignal): Promise<Broken | undefined>;
  /** Must settle soon after the signal aborts, and then the process is gone. */
  ask(input: Input, context: RunContext): Promise<Answer | Broken | NotRun>;
  write?(name: string, text: string): void;
  /** See `Executor`. */
  close(signal: AbortSignal): Promise<string | undefined>;
}
