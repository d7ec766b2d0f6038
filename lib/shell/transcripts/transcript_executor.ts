import type { Executor, RunContext } from "../../literate/model/executor.ts";
import { type Answer, type Broken, isAnswer, type NotRun } from "../../literate/model/outcome.ts";
import { isMarked, type TranscriptStep, type TranscriptTest } from "../../literate/model/test.ts";
import type { UpdateBlocker } from "../../literate/model/update_blocker.ts";
import { timeLimit } from "../../literate/running/watchdog.ts";
import { brokenBy } from "../processes/system_error.ts";
import type { Driver, Input } from "./driver.ts";

export interface TranscriptOptions {
  steps: readonly TranscriptStep[];
  /** The name that marks know it by. */
  implementation: string;
  timeoutSeconds: number;
}

/** Takes the steps of one document's transcripts in order, and starts a new process for one that is lost. */
export class TranscriptExecutor implements Executor<TranscriptTest> {
  readonly timeoutSeconds: number;
  /** The index of the first step that has not been taken. */
  #next = 0;
  /** What keeps all the tests still to come from running. */
  #obstacle: Broken | NotRun | undefined;
  /** Set once a step has left the process in a state that later answers cannot be trusted in. */
  #blockerOfLater: UpdateBlocker | undefined;
  /** The line of the last step that the process did not survive. */
  #lostAt: number | undefined;

  constructor(readonly driver: Driver, readonly options: TranscriptOptions) {
    this.timeoutSeconds = options.timeoutSeconds;
  }

  /** Takes the steps before the test's, unreported. */
  async prepare(test: TranscriptTest, context: RunContext): Promise<void> {
    const secondsToStart = Math.max(test.settings.timeoutSeconds ?? 0, this.timeoutSeconds);
    try {
      while (!this.#obstacle) {
        if (!this.driver.isAlive) await this.#start(secondsToStart, context);
        const step = this.options.steps[this.#next++];
        if (this.#obstacle || (step.kind === "test" && step.test === test)) return;
        await this.#takeUnreported(step, context);
      }
    } catch (error) {
      this.#obstacle = brokenBy(error);
    }
  }

  async run(
    test: TranscriptTest,
    context: RunContext,
  ): Promise<Answer | Broken | NotRun> {
    // These two are about earlier steps, so they are read before this one can change them.
    const lostAt = this.#lostAt;
    const blocker = this.#blockerOfLater;
    // `prepare` has stopped at the test's own step.
    const step = this.options.steps[this.#next - 1] as Input;
    let outcome = this.#obstacle ?? await this.#ask(step, context);
    if (blocker && isAnswer(outcome)) outcome = { ...outcome, updateBlocker: blocker };

    // Under cram there is no new shell.
    if (lostAt === undefined || outcome.kind === "not-run" || test.kind === "cram-command") {
      return outcome;
    }
    const hint =
      `the ${this.driver.noun} is new since line ${lostAt}, and lacks what earlier commands had set`;
    return { ...outcome, hints: [hint, ...outcome.hints ?? []] };
  }

  close(signal: AbortSignal): Promise<string | undefined> {
    return this.driver.close(signal);
  }

  async #start(seconds: number, context: RunContext): Promise<void> {
    this.#obstacle = await this.driver.start(timeLimit(seconds, context.signal));
    for (const step of this.options.steps) {
      if (this.#obstacle || step.kind !== "start") continue;
      const outcome = await this.#ask(step, forEarlierStep(context, seconds));
      if (outcome.kind === "not-run") return;
      if (outcome.kind === "broken" || outcome.process?.status !== 0) {
        const fault = { kind: "start-command-failed", line: step.line } as const;
        this.#obstacle = { kind: "broken", fault, process: outcome.process };
      }
    }
  }

  async #takeUnreported(step: TranscriptStep, context: RunContext): Promise<void> {
    if (step.kind === "file") this.driver.write?.(step.name, step.text);
    if (step.kind !== "test" || isMarked(step.test, "skip", this.options.implementation)) return;
    const seconds = step.test.settings.timeoutSeconds ?? this.timeoutSeconds;
    await this.#ask(step, forEarlierStep(context, seconds));
  }

  async #ask(input: Input, context: RunContext): Promise<Answer | Broken | NotRun> {
    const { line } = input;
    const outcome = await this.driver.ask(input, context);
    if (outcome.kind === "not-run") this.#obstacle = outcome;
    else if (outcome.kind === "broken") this.#blockerOfLater ??= { kind: "after-unfinished", line };
    else if (outcome.updateBlocker?.kind === "ends-repl") {
      this.#blockerOfLater ??= { kind: "after-repl-ended", line };
    }
    if (!this.driver.isAlive) this.#lostAt = line;
    return outcome;
  }
}

/** A step before the test's own has its own time. */
function forEarlierStep(context: RunContext, seconds: number): RunContext {
  return { ...context, signal: timeLimit(seconds, context.signal), isLast: false };
}
