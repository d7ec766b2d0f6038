import { YieldTimer } from "../../core/yield_timer.ts";
import {
  type Executor,
  normalised,
  type Outcome,
  type Result,
  satisfies,
  type Skipped,
  type SpecTest,
} from "../model.ts";

/** A test on one implementation. */
export interface Job<Test extends SpecTest> {
  test: Test;
  executor: Executor | Skipped;
}

export interface RunTestsOptions<Test extends SpecTest> {
  /** How many may run at once. */
  parallel?: number;
  failFast?: boolean;
  /** Ends the run early. Jobs that were cut short have no result. */
  signal?: AbortSignal;
  onStart?(job: Job<Test>): void;
  /** Called in the jobs' order, whatever order they finish in. */
  onResult?(result: Result<Test>): void;
}

const LONGEST_TIMER = 2 ** 31 - 1;

export async function runTests<Test extends SpecTest>(
  jobs: readonly Job<Test>[],
  { parallel = 1, failFast, signal, onStart, onResult }: RunTestsOptions<Test> = {},
): Promise<Result<Test>[]> {
  const finished = new Map<number, Result<Test>>();
  const results: Result<Test>[] = [];
  const running = new Map<number, AbortController>();
  const yieldTimer = new YieldTimer();
  let next = 0;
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

  async function work(): Promise<void> {
    while (next < end) {
      const index = next++;
      const controller = new AbortController();
      running.set(index, controller);
      onStart?.(jobs[index]);
      const result = await runJob(jobs[index], controller);
      running.delete(index);
      if (index >= end) return;
      finished.set(index, result);
      if (failFast && result.status === "failed") stopAt(index + 1);
      while (results.length < end && finished.has(results.length)) emit(results.length);
      if (yieldTimer.isDue) await yieldTimer.yield();
    }
  }

  signal?.addEventListener("abort", stop);
  // One worker's failure must not leave the others' commands running.
  const workers = Array.from(
    { length: Math.min(parallel, jobs.length) },
    () =>
      work().catch((error) => {
        stop();
        throw error;
      }),
  );
  const settled = await Promise.allSettled(workers);
  signal?.removeEventListener("abort", stop);
  for (const worker of settled) if (worker.status === "rejected") throw worker.reason;
  if (signal?.aborted) [...finished.keys()].sort((a, b) => a - b).forEach(emit);
  return results;
}

async function runJob<Test extends SpecTest>(
  { test, executor }: Job<Test>,
  controller: AbortController,
): Promise<Result<Test>> {
  const implementation = executor.name;
  if ("skippedBecause" in executor) {
    const outcome: Outcome = { kind: "broken", text: executor.skippedBecause };
    return { test, implementation, status: "skipped", outcome };
  }
  const { timeoutSeconds } = executor;
  const timer = setTimeout(
    () => controller.abort(),
    Math.min(timeoutSeconds * 1000, LONGEST_TIMER),
  );
  try {
    const raw = await executor.run(test, controller.signal);
    const outcome: Outcome = controller.signal.aborted
      ? { kind: "broken", text: `timed out after ${timeoutSeconds} s` }
      : { ...raw, text: normalised(raw.text) };
    return {
      test,
      implementation,
      status: satisfies(outcome, test) ? "passed" : "failed",
      outcome,
    };
  } finally {
    clearTimeout(timer);
  }
}
