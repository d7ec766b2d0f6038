import { YieldTimer } from "../../core/yield_timer.ts";
import type { MatchingOptions } from "../matching/options.ts";
import type { Executor, Job, RunnableJob } from "../model/executor.ts";
import { isAnswer } from "../model/outcome.ts";
import { type KnownFailures, type Result, statusOf } from "../model/result.ts";
import type { Test } from "../model/test.ts";
import { groupsOf, withMarksApplied } from "./groups.ts";
import { runJob } from "./run_job.ts";
import { timeLimit, Watchdog } from "./watchdog.ts";

export interface RunJobsOptions {
  /** How many may run at once. The default is 1. */
  parallel?: number;
  failFast?: boolean;
  matching: MatchingOptions;
  knownFailures?: KnownFailures;
  /** Ends the run early. Jobs that were cut short have no result. */
  signal?: AbortSignal;
  onStart?(job: Job): void;
  /** Called in the jobs' order, whatever order they finish in. */
  onResult?(result: Result): void;
  /** For what is wrong, but fails no test. */
  onWarning?(test: Test, message: string): void;
}

/** The results, in the jobs' order. There are fewer of them if the run ended early. */
export function runJobs(jobs: readonly Job[], options: RunJobsOptions): Promise<Result[]> {
  return new Pool(jobs, options).run();
}

/** Workers take jobs from one queue. A job is known by its index. */
class Pool {
  readonly #queue: IteratorObject<number[]>;
  readonly #running = new Map<number, AbortController>();
  /** Results that wait for their group, or for an earlier job, before they are reported. */
  readonly #finished = new Map<number, Result>();
  readonly #reported: Result[] = [];
  /** The groups whose verdicts are not final yet, by each of their jobs. */
  readonly #openGroups: Map<number, number[]>;
  /** The executors that are still to be closed, with the last job of each. */
  readonly #unclosed = new Map<Executor, RunnableJob>();
  readonly #yieldTimer = new YieldTimer();
  /** Jobs from this one on are not run, or not reported if they have run. */
  #end: number;

  constructor(readonly jobs: readonly Job[], readonly options: RunJobsOptions) {
    this.#queue = batchesOf(jobs, options.parallel ?? 1);
    this.#openGroups = groupsOf(jobs);
    this.#end = options.signal?.aborted ? 0 : jobs.length;
    for (const job of jobs) {
      if (job.kind === "run" && job.executor.close) this.#unclosed.set(job.executor, job);
    }
  }

  async run(): Promise<Result[]> {
    const { parallel = 1, signal } = this.options;
    const stop = (): void => this.#stopAt(0);
    signal?.addEventListener("abort", stop);
    const workerCount = Math.min(parallel, this.jobs.length);
    const workers = await Promise.allSettled(
      Array.from({ length: workerCount }, () => this.#work()),
    );
    signal?.removeEventListener("abort", stop);
    for (const worker of workers) if (worker.status === "rejected") throw worker.reason;

    for (const group of this.#openGroups.values()) this.#closeGroup(group);
    this.#reportReady();
    // After `failFast` too, a shell's own clean-up must run.
    for (const job of this.#unclosed.values()) await this.#closeExecutor(job);
    if (signal?.aborted) {
      for (const index of [...this.#finished.keys()].sort((a, b) => a - b)) this.#report(index);
    }
    return this.#reported;
  }

  async #work(): Promise<void> {
    const watchdog = new Watchdog();
    try {
      for (const batch of this.#queue) {
        for (const index of batch) if (index < this.#end) await this.#take(index, watchdog);
      }
    } catch (error) {
      // One worker's failure must not leave the others' commands running.
      this.#stopAt(0);
      throw error;
    } finally {
      watchdog.stop();
    }
  }

  async #take(index: number, watchdog: Watchdog): Promise<void> {
    const job = this.jobs[index];
    const { onStart, matching, knownFailures } = this.options;
    const controller = new AbortController();
    this.#running.set(index, controller);
    onStart?.(job);
    const isLast = job.kind === "run" && this.#unclosed.get(job.executor) === job;
    const result = await runJob(job, { controller, watchdog, matching, knownFailures, isLast });
    this.#running.delete(index);
    if (index >= this.#end) return;

    this.#finished.set(index, result);
    const group = this.#openGroups.get(index) ?? [index];
    if (index === group.at(-1)) this.#closeGroup(group);
    this.#reportReady();
    if (isLast) await this.#closeExecutor(job);
    if (this.#yieldTimer.isDue) await this.#yieldTimer.yield();
  }

  /** Makes the verdicts final, of those in the group that have run. */
  #closeGroup(group: number[]): void {
    for (const index of group) this.#openGroups.delete(index);
    const indices = group.filter((index) => this.#finished.has(index));
    if (indices.length === 0) return;
    const results = withMarksApplied(indices.map((index) => this.#finished.get(index)!));
    const { knownFailures, failFast } = this.options;
    indices.forEach((index, i) => {
      const marked = results[i];
      const verdict = knownFailures?.verdictOf(marked) ?? marked.verdict;
      const result = verdict === marked.verdict ? marked : { ...marked, verdict };
      this.#finished.set(index, result);
      if (failFast && statusOf(result) === "failed") this.#stopAt(index + 1);
    });
  }

  async #closeExecutor({ test, executor }: RunnableJob): Promise<void> {
    const { signal, onWarning } = this.options;
    this.#unclosed.delete(executor);
    const warning = await executor.close?.(timeLimit(executor.timeoutSeconds, signal));
    if (warning && !signal?.aborted) onWarning?.(test, warning);
  }

  #reportReady(): void {
    for (let next = this.#reported.length; next < this.#end; next++) {
      if (!this.#finished.has(next) || this.#openGroups.has(next)) return;
      this.#report(next);
    }
  }

  #report(index: number): void {
    const result = this.#finished.get(index)!;
    const { test, outcome, verdict } = result;
    this.#finished.delete(index);
    this.#reported.push(result);
    const job = this.jobs[index];
    const warning = (job.kind === "run" && job.executor.warningFor?.(test)) ||
      (verdict.kind === "pass" && isAnswer(outcome) && outcome.warningIfPassed);
    if (warning) this.options.onWarning?.(test, warning);
    this.options.onResult?.(result);
  }

  #stopAt(index: number): void {
    this.#end = Math.min(this.#end, index);
    for (const [other, controller] of this.#running) if (other >= this.#end) controller.abort();
  }
}

/** The jobs' indices, in runs that one worker takes in order. A transcript's jobs are one run. */
function batchesOf(jobs: readonly Job[], parallel: number): IteratorObject<number[]> {
  if (parallel === 1) return [[...jobs.keys()]].values();
  return Map.groupBy(jobs.keys(), (index) => {
    const job = jobs[index];
    return job.kind === "run" && job.test.kind !== "example" ? job.executor : index;
  }).values();
}
