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
  const matching = {
    ...context.matching,
    ignoresTrailingSpaces: executor.ignoresTrailingSpaces,
    skipsDiff: context.knownFailures?.isListed(test, implementation),
  };
  const runContext: RunContext = {
    signal: context.controller.signal,
    isLast: context.isLast,
    passes: async (test, answer) => (await judge(test, answer, matching)).kind === "pass",
    isExpectedToFail: (test) =>
      isMarked(test, "xfail", implementation) ||
      (context.knownFailures?.isListed(test, implementation) ?? false),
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
  const kept = verdict.kind === "pass" ? withoutStreams(outcome) : outcome;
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
  return { kind: outcome.kind, text: outcome.text, warning: outcome.warning };
}
