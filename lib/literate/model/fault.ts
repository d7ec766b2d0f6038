/** Why a test that should have run gave no answer. `reporters/reasons.ts` puts each into words. */
export type Fault =
  /** Its signal aborted. The runner knows whether that was a time-out. */
  | { kind: "aborted" }
  | { kind: "flooded" }
  /** The system refused something, such as a file or a process. */
  | { kind: "system-error"; message: string }
  | { kind: "output-held-by-job" }
  | { kind: "launcher-killed" }
  | { kind: "shell-did-not-start"; shell: string; hasExited: boolean }
  | { kind: "start-command-failed"; line: number }
  | { kind: "unfinished-command" }
  /** A `break` or `continue` left the rest of the command out. */
  | { kind: "jumped" }
  /** An earlier command has so changed the shell that this one was passed over. */
  | { kind: "passed-over" }
  | { kind: "ends-shell"; isBySetE: boolean }
  /** Under cram, nothing runs after the shell has ended. */
  | { kind: "shell-has-ended"; line: number }
  | { kind: "repl-did-not-start"; prompt: string; hasExited: boolean }
  /** The program that makes a terminal for a REPL is missing. */
  | { kind: "no-script-program" }
  | { kind: "line-too-long"; limit: number }
  | { kind: "unfinished-input" }
  | { kind: "ends-repl" };

/** Why a test is not run, and does not fail for that. */
export type SkipReason =
  | { kind: "marked" }
  | { kind: "shell-not-allowed" }
  | { kind: "not-in-library"; what: "shell" | "REPL" }
  | { kind: "no-implementation"; explanation: string }
  /** A shell asked for it, by its exit status. */
  | { kind: "requested"; status: number; file: string; line: number };
