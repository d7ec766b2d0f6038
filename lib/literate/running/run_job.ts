import { judge } from "../matching/judge.ts";
import { normalised } from "../matching/normalised.ts";
import type { Job, RunnableJob } from "../model/executor.ts";
import { isAnswer, type Outcome } from "../model/outcome.ts";
import type { Result } from "../model/result.ts";
import type { Watchdog } from "./watchdog.ts";

export interface JobContext {
  /** Aborted by the watchdog when the job's time is up, or by the run when it ends early. */
  controller: AbortController;
  watchdog: Watchdog;
  usesPatterns: boolean;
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
  if (executor.prepare) await executor.prepare(test, context.controller.signal);
  const start = performance.now();
  const outcome = await outcomeOf(job, start, context);
  const seconds = (performance.now() - start) / 1000;

  const { usesPatterns } = context;
  const { ignoresTrailingSpaces = false } = executor;
  const verdict = await judge(test, outcome, { usesPatterns, ignoresTrailingSpaces });
  const kept = verdict.kind === "pass" ? withoutStreams(outcome) : outcome;
  return { test, implementation, outcome: kept, verdict, seconds };
}

async function outcomeOf(
  { test, executor }: RunnableJob,
  start: number,
  { controller, watchdog }: JobContext,
): Promise<Outcome> {
  const seconds = test.settings.timeoutSeconds ?? executor.timeoutSeconds;
  watchdog.watch(controller, start + 1000 * seconds);
  const outcome = await executor.run(test, controller.signal);
  watchdog.release();

  if (controller.signal.aborted && outcome.kind !== "not-run") {
    const fault = outcome.kind === "broken" ? outcome.fault : { kind: "aborted" } as const;
    return { kind: "timed-out", seconds, fault, process: outcome.process, hints: outcome.hints };
  }
  if (test.kind === "example" && isAnswer(outcome)) {
    return { ...outcome, text: normalised(outcome.text) };
  }
  return outcome;
}

/** No report shows the streams of a test that passes, and each may be many megabytes. */
function withoutStreams(outcome: Outcome): Outcome {
  if (!isAnswer(outcome)) return outcome;
  return { kind: outcome.kind, text: outcome.text, warning: outcome.warning };
}
