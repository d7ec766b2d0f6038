import type { Fault } from "./fault.ts";

/**
 * Every reason for `--update` to leave a failing test as it is. `updating/find_blocker.ts` decides which
 * holds, and `updating/describe_blocker.ts` puts it into words.
 */
export type UpdateBlocker = Misreading | UnsoundAnswer | Conflict | Unwritable;

/** The test may not be what its author meant. Naming it as `FILE:LINE` updates it all the same. */
export type Misreading =
  | { kind: "unclosed-fence"; line: number }
  | { kind: "indented-fence" }
  | { kind: "short-arrow"; arrow: string; line: number }
  | { kind: "illustration"; language: string };

/** The answer shows that something is broken, and not what the test should expect. */
type UnsoundAnswer =
  | { kind: "timed-out"; seconds: number; fault: Fault }
  | { kind: "broken"; fault: Fault }
  | { kind: "hit-limit" }
  | { kind: "crashed"; cause: string }
  | { kind: "not-found" }
  | { kind: "not-executable" }
  | { kind: "silent-error" }
  | { kind: "lost-input" }
  | { kind: "misplaced-file"; name: string }
  | { kind: "syntax-error" }
  | { kind: "stopped-at-prompt"; prompt: string }
  | { kind: "ends-shell" }
  | { kind: "ends-repl" }
  /** Each of these three gives the line of an earlier step of the transcript. */
  | { kind: "after-unfinished"; line: number }
  | { kind: "after-not-found"; line: number }
  | { kind: "after-repl-ended"; line: number }
  | { kind: "always-same-error" }
  | { kind: "error-of-broken-implementation"; implementation: string }
  | { kind: "one-answer-for-many"; count: number };

/** Writing the answer would lose something, or make another result wrong. */
type Conflict =
  | { kind: "disagreement"; answers: { implementation: string; isError: boolean; text: string }[] }
  | { kind: "xfail-would-pass"; implementation: string }
  | { kind: "prompt-lacks-space"; text: string };

/** The answer cannot stand in the document. */
type Unwritable =
  | { kind: "local-path" }
  | { kind: "raw-bytes" }
  | { kind: "not-in-encoding"; encoding: string }
  | { kind: "would-not-read-back"; asInput: boolean };
