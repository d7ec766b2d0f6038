import type { Outcome, TranscriptStep } from "../../literate/model.ts";

/** A step that is typed at a prompt. */
export type Input = Extract<TranscriptStep, { kind: "start" | "command" }>;

/** Talks to the process that one document's transcripts run in. */
export interface Driver {
  /** The implementation's name, and what messages call its process. */
  readonly name: string;
  readonly noun: string;
  /** See `Executor`. */
  readonly skipsAllOrNone?: boolean;
  /** Whether there is a process that can take an input. */
  readonly isAlive: boolean;
  /** Starts a process. If none is to be had, it gives the outcome of all the tests still to come. */
  start(signal: AbortSignal): Promise<Outcome | undefined>;
  /** Must settle soon after `signal` aborts, and then the process is gone. */
  ask(input: Input, signal: AbortSignal): Promise<Outcome>;
  write?(name: string, text: string): void;
  /** See `Executor`. */
  close(signal: AbortSignal): Promise<string | undefined>;
}
