import { judge } from "../matching/judge.ts";
import { normalised } from "../matching/normalised.ts";
import type { MatchingOptions } from "../matching/options.ts";
import type { Job, RunContext } from "../model/executor.ts";
import { isAnswer, type Outcome } from "../model/outcome.ts";
import type { KnownFailures, Result } from "../model/result.ts";
import { isMarked, type Test } from "../model/test.ts";
import type { Watchdog } from "./watchdog.ts";

export interface JobContext {
  /** Aborted by the watchdog when the job's time is up, or by the run when it ends early. */
  controller: AbortController;
  watchdog: Watchdog;
  matching: MatchingOptions;
  knownFailures: KnownFailures | undefined;
  /** Whether its executor is closed after it. */
  isLast: boolean;
}

/** Runs one job within its time, and judges it. Marks such as `xfail` are applied later. */
export async function runJob(job: Job, context: JobContext): Promise<Result> {
  const { test, implementation } = job;
  if (job.kind === "skip") {
    const { reason } = job;
    const outcome = { kind: "not-run", reason } as const;
    return { test, implementation, outcome, verdict: { kind: "skip", reason }, seconds: 0 };
  }
  const { executor } = job;
  const isListed = context.knownFailures?.isListed(test, implementation);
  const { ignoresTrailingSpaces } = executor;
  const matching = { ...context.matching, ignoresTrailingSpaces, skipsDiff: isListed };
  const runContext: RunContext = {
    signal: context.controller.signal,
    isLast: context.isLast,
    passes: async (test, answer) => (await judge(test, answer, matching)).kind === "pass",
  };
  if (executor.prepare) await executor.prepare(test, runContext);

  const start = performance.now();
  const limit = test.settings.timeoutSeconds ?? executor.timeoutSeconds;
  context.watchdog.watch(context.controller, start + 1000 * limit);
  const given = await executor.run(test, runContext);
  context.watchdog.release();
  const seconds = (performance.now() - start) / 1000;

  const outcome = runContext.signal.aborted ? timedOut(given, limit) : asCompared(test, given);
  const verdict = await judge(test, outcome, matching);
  const isShown = !isListed && !isMarked(test, "xfail", implementation);
  const kept = verdict.kind === "pass" ? withoutStreams(outcome) : withHints(outcome, isShown);
  return { test, implementation, outcome: kept, verdict, seconds };
}

function timedOut(outcome: Outcome, seconds: number): Outcome {
  if (outcome.kind === "not-run") return outcome;
  const fault = outcome.kind === "broken" ? outcome.fault : { kind: "aborted" } as const;
  return { kind: "timed-out", seconds, fault, process: outcome.process, hints: outcome.hints };
}

function asCompared(test: Test, outcome: Outcome): Outcome {
  if (test.kind !== "example" || !isAnswer(outcome)) return outcome;
  return { ...outcome, text: normalised(outcome.text) };
}

/** No report shows the streams of a test that passes, and each may be many megabytes. */
function withoutStreams(outcome: Outcome): Outcome {
  if (!isAnswer(outcome)) return outcome;
  const { kind, text, updateBlocker, warningIfPassed } = outcome;
  return { kind, text, updateBlocker, warningIfPassed };
}

/** `findHints` is dropped either way, since it may keep a whole machine alive. */
function withHints(outcome: Outcome, isShown: boolean): Outcome {
  if (!isAnswer(outcome) || !outcome.findHints) return outcome;
  return { ...outcome, findHints: undefined, hints: isShown ? outcome.findHints() : undefined };
}
