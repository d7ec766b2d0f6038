import { YieldTimer } from "../../core/yield_timer.ts";
import {
  isMarked,
  normalised,
  type Outcome,
  type Result,
  type Revised,
  type SpecTest,
  withHint,
} from "../model.ts";
import { judge, type Matching, OUR_MATCHING } from "./judge.ts";
import { groupsOf, type Job, settle } from "./verdicts.ts";
import { timeLimit, Watchdog } from "./watchdog.ts";

export interface RunTestsOptions<Test extends SpecTest> {
  /** How many may run at once. */
  parallel?: number;
  failFast?: boolean;
  /** How output is held against expectations. By default, as in Markdown specs. */
  matching?: Matching;
  /** Ends the run early. Jobs that were cut short have no result. */
  signal?: AbortSignal;
  onStart?(job: Job<Test>): void;
  /** Called in the jobs' order, whatever order they finish in. */
  onResult?(result: Result<Test>): void;
  /** For what is amiss, but fails no test. */
  onWarning?(test: Test, message: string): void;
}

export async function runTests<Test extends SpecTest>(
  jobs: readonly Job<Test>[],
  options: RunTestsOptions<Test> = {},
): Promise<Result<Test>[]> {
  const { parallel = 1, failFast, matching = OUR_MATCHING, signal, onStart, onResult } = options;
  const lastJobs = new Map(
    jobs.filter(({ executor }) => "close" in executor).map((job) => [job.executor, job]),
  );
  const finished = new Map<number, Result<Test>>();
  const unsettled = groupsOf(jobs);
  const results: Result<Test>[] = [];
  const running = new Map<number, AbortController>();
  const yieldTimer = new YieldTimer();
  const queue = batches(jobs, parallel);
  let end = signal?.aborted ? 0 : jobs.length;

  const stopAt = (index: number): void => {
    end = Math.min(end, index);
    for (const [other, controller] of running) if (other >= end) controller.abort();
  };
  const stop = (): void => stopAt(0);
  const emit = (index: number): void => {
    const result = finished.get(index)!;
    finished.delete(index);
    results.push(result);
    if (result.status === "passed" && result.outcome.warning) {
      options.onWarning?.(result.test, result.outcome.warning);
    }
    onResult?.(result);
  };
  const settleGroup = (members: number[]): void => {
    const heard = members.filter((index) => finished.has(index));
    if (heard.length > 0) settle(heard.map((index) => finished.get(index)!), jobs[heard[0]]);
    for (const index of members) {
      unsettled.delete(index);
      if (failFast && finished.get(index)?.status === "failed") stopAt(index + 1);
    }
  };
  const emitReady = (): void => {
    while (results.length < end && finished.has(results.length) && !unsettled.has(results.length)) {
      emit(results.length);
    }
  };

  async function close({ test, executor }: Job<Test>): Promise<void> {
    if (!("close" in executor) || !lastJobs.delete(executor)) return;
    const warning = await executor.close!(timeLimit(executor.timeoutSeconds, signal));
    if (warning && !signal?.aborted) options.onWarning?.(test, warning);
  }

  async function work(watchdog: Watchdog): Promise<void> {
    for (const index of queue.flatMap((batch) => batch).filter((index) => index < end)) {
      const controller = new AbortController();
      running.set(index, controller);
      onStart?.(jobs[index]);
      const result = await runJob(jobs[index], controller, watchdog, matching);
      running.delete(index);
      if (index >= end) continue;
      finished.set(index, result);
      const group = unsettled.get(index) ?? [index];
      if (index === group.at(-1)) settleGroup(group);
      emitReady();
      if (lastJobs.get(jobs[index].executor) === jobs[index]) await close(jobs[index]);
      if (yieldTimer.isDue) await yieldTimer.yield();
    }
  }

  signal?.addEventListener("abort", stop);
  // One worker's failure must not leave the others' commands running.
  const workers = Array.from(
    { length: Math.min(parallel, jobs.length) },
    async () => {
      const watchdog = new Watchdog();
      try {
        await work(watchdog);
      } catch (error) {
        stop();
        throw error;
      } finally {
        watchdog.stop();
      }
    },
  );
  const settled = await Promise.allSettled(workers);
  signal?.removeEventListener("abort", stop);
  for (const worker of settled) if (worker.status === "rejected") throw worker.reason;
  for (const members of unsettled.values()) settleGroup(members);
  emitReady();
  // After `failFast` too, a shell's own clean-up must run.
  for (const job of lastJobs.values()) await close(job);
  if (signal?.aborted) [...finished.keys()].sort((a, b) => a - b).forEach(emit);
  return results;
}

/** The jobs' indices, in runs that one worker takes. A lone worker takes all in order anyway. */
function batches(jobs: readonly Job<SpecTest>[], parallel: number): IteratorObject<number[]> {
  return Map.groupBy(jobs.keys(), (index) => {
    const { executor } = jobs[index];
    return parallel === 1 ? "all" : "isSerial" in executor ? executor : index;
  }).values();
}

async function runJob<Test extends SpecTest>(
  { test, executor }: Job<Test>,
  controller: AbortController,
  watchdog: Watchdog,
  matching: Matching,
): Promise<Result<Test>> {
  const implementation = executor.name;
  if ("skippedBecause" in executor || isMarked(test, "skip", implementation)) {
    const text = "skippedBecause" in executor ? executor.skippedBecause : "marked `skip`";
    const outcome: Outcome = { kind: "broken", text };
    return { test, implementation, status: "skipped", outcome, seconds: 0 };
  }
  if (executor.prepare) await executor.prepare(test, controller.signal);
  const start = performance.now();
  const timeoutSeconds = test.timeoutSeconds ?? executor.timeoutSeconds;
  watchdog.watch(controller, start + 1000 * timeoutSeconds);
  const raw = await executor.run(test, controller.signal);
  watchdog.release();
  const seconds = (performance.now() - start) / 1000;
  const result = (
    status: Result["status"],
    outcome: Outcome,
    revised?: Revised,
  ): Result<Test> => (
    { test, implementation, status, outcome, revised, seconds }
  );
  if (controller.signal.aborted) return result("failed", timedOut(raw, timeoutSeconds));
  if (raw.kind === "broken") return result(raw.isSkipped ? "skipped" : "failed", raw);

  const outcome = "transcript" in test ? raw : { ...raw, text: normalised(raw.text) };
  const { ignoresTrailingSpaces } = executor;
  const mismatch = await judge(test, outcome, { ...matching, ignoresTrailingSpaces });
  // Output of many megabytes would otherwise be kept twice for each test that passes.
  if (!mismatch) {
    return result("passed", { kind: outcome.kind, text: outcome.text, warning: outcome.warning });
  }
  return result("failed", withHint(outcome, mismatch.hint), mismatch.revised);
}

function timedOut({ kind, text, process, hint }: Outcome, seconds: number): Outcome {
  const cause = kind === "broken" && text ? `: ${text}` : "";
  return { kind: "broken", text: `timed out after ${seconds} s${cause}`, process, hint };
}
