import { YieldTimer } from "../../core/yield_timer.ts";
import {
  type Executor,
  isMarked,
  normalised,
  type Outcome,
  type Result,
  type Revised,
  type Skipped,
  type SpecTest,
} from "../model.ts";
import { judge, type Matching, OUR_MATCHING } from "./judge.ts";
import { timeLimit, Watchdog } from "./watchdog.ts";

/** A test on one implementation. */
export interface Job<Test extends SpecTest> {
  test: Test;
  executor: Executor | Skipped;
}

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
  const inDoubt = new Set<number>();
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
    onResult?.(result);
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
      const result = heedingXfail(await runJob(jobs[index], controller, watchdog, matching));
      running.delete(index);
      if (index >= end) continue;
      finished.set(index, result);
      const { executor } = jobs[index];
      let first = index;
      if ("run" in executor && executor.skipsAllOrNone) {
        // A later command may still skip the whole file, so results are held back until its last.
        inDoubt.add(index);
        if (jobs[index + 1]?.executor === executor) continue;
        while (jobs[first - 1]?.executor === executor) first--;
      }
      for (let each = first; each <= index; each++) {
        const { status, outcome } = result.status === "skipped" ? result : finished.get(each)!;
        Object.assign(finished.get(each)!, { status, outcome });
        inDoubt.delete(each);
        if (failFast && status === "failed") stopAt(each + 1);
      }
      while (results.length < end && finished.has(results.length) && !inDoubt.has(results.length)) {
        emit(results.length);
      }
      if (lastJobs.get(executor) === jobs[index]) await close(jobs[index]);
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
  if (!mismatch) return result("passed", { kind: outcome.kind, text: outcome.text });
  return result("failed", { ...outcome, hint: mismatch.hint ?? outcome.hint }, mismatch.revised);
}

function heedingXfail<Test extends SpecTest>(result: Result<Test>): Result<Test> {
  const { test, implementation, status } = result;
  if (status === "skipped" || !isMarked(test, "xfail", implementation)) return result;
  const text = status === "failed"
    ? "marked `xfail`, and fails"
    : "it is marked `xfail`, but passes; take the mark away";
  const outcome: Outcome = { kind: "broken", text };
  const reversed = status === "failed" ? "skipped" : "failed";
  return { ...result, status: reversed, outcome, isMarked: true };
}

function timedOut({ kind, text, process, hint }: Outcome, seconds: number): Outcome {
  const cause = kind === "broken" && text ? `: ${text}` : "";
  return { kind: "broken", text: `timed out after ${seconds} s${cause}`, process, hint };
}
