import type { Fault } from "../model/fault.ts";
import type { Result } from "../model/result.ts";

/** Why a run's failures would make a misleading baseline. */
export interface Unrecordable {
  /** With "shared-name", the test fails on one implementation of that name, and not on another. */
  reason: "never-started" | "shared-name";
  result: Result;
}

const FAILED_STARTS: readonly Fault["kind"][] = [
  "system-error",
  "shell-did-not-start",
  "start-command-failed",
  "repl-did-not-start",
  "no-script-program",
];

/** What `python3`, `node` and their like say of a script that was never built. */
const MISSING_SCRIPT = /no such file|cannot find module|module not found/i;

export function findUnrecordable(results: readonly Result[]): Unrecordable | undefined {
  const ran = results.filter(({ verdict }) => verdict.kind !== "skip");
  const byImplementation = Map.groupBy(
    ran,
    ({ test, implementation }) => `${test.functionality}\0${implementation}`,
  );
  for (const own of byImplementation.values()) {
    const failures = own.filter(isRecorded);
    if (failures.length > 0 && own.every(couldNotStart)) {
      return { reason: "never-started", result: failures[0] };
    }
    const failing = new Set(failures.map(({ test }) => test));
    const twin = own.find((result) => failing.has(result.test) && !isRecorded(result));
    if (twin) return { reason: "shared-name", result: twin };
  }
  return undefined;
}

function isRecorded({ verdict }: Result): boolean {
  return verdict.kind === "known-failure" && verdict.source === "baseline";
}

/** In a transcript, a command that is not found is the test's own failure, since the shell did start. */
function couldNotStart({ test, outcome }: Result): boolean {
  if (outcome.kind === "not-run") return false;
  if ("fault" in outcome) return FAILED_STARTS.includes(outcome.fault.kind);
  const cause = outcome.updateBlocker?.kind;
  if (test.kind !== "example" || outcome.kind !== "error") return false;
  return cause === "not-found" || cause === "not-executable" || MISSING_SCRIPT.test(outcome.text);
}
