import {
  type Executor,
  isMarked,
  type Outcome,
  type SpecTest,
  type TranscriptStep,
  withHint,
} from "../../literate/model.ts";
import { timeLimit } from "../../literate/running/watchdog.ts";
import { brokenBy } from "../commands/command_executor.ts";
import type { Driver, Input } from "./driver.ts";

/** Takes the steps of one document's transcripts in order, and starts a new process for one that is lost. */
export class TranscriptExecutor implements Executor {
  readonly isSerial = true;
  readonly name: string;
  readonly skipsAllOrNone: boolean | undefined;
  /** The index of the first step that has not been taken. */
  #next = 0;
  /** What keeps all the tests still to come from running. */
  #obstacle: Outcome | undefined;
  /** The line of the first command that did not simply run and end. Later results are in doubt. */
  #firstFault: number | undefined;
  /** The line of the last command that the process did not survive. */
  #lostAt: number | undefined;

  constructor(
    readonly steps: readonly TranscriptStep[],
    readonly driver: Driver,
    readonly timeoutSeconds: number,
  ) {
    this.name = driver.name;
    this.skipsAllOrNone = driver.skipsAllOrNone;
  }

  /** Takes the steps before the test's, unreported. */
  async prepare({ line, timeoutSeconds = 0 }: SpecTest, signal: AbortSignal): Promise<void> {
    try {
      while (!this.#obstacle) {
        if (!this.driver.isAlive) {
          await this.#start(Math.max(timeoutSeconds, this.timeoutSeconds), signal);
        }
        const step = this.steps[this.#next++];
        if (this.#obstacle || (step.kind === "command" && step.line === line)) return;
        if (step.kind === "file") this.driver.write?.(step.name, step.text);
        else if (step.kind === "command" && !isMarked(step.test, "skip", this.name)) {
          await this.#ask(step, timeLimit(step.test.timeoutSeconds ?? this.timeoutSeconds, signal));
        }
      }
    } catch (error) {
      this.#obstacle = brokenBy(error);
    }
  }

  async run(_: SpecTest, signal: AbortSignal): Promise<Outcome> {
    const hint = this.#lostAt === undefined
      ? undefined
      : `the ${this.driver.noun} is new since line ${this.#lostAt}, and lacks what earlier commands had set`;
    const flaw = this.#firstFault === undefined
      ? undefined
      : `it follows the command on line ${this.#firstFault}, which did not run to its end`;
    if (this.#obstacle) return withHint(this.#obstacle, this.skipsAllOrNone ? undefined : hint);
    const outcome = await this.#ask(this.steps[this.#next - 1] as Input, signal);
    return withHint(flaw ? { ...outcome, flaw } : outcome, hint);
  }

  close(signal: AbortSignal): Promise<string | undefined> {
    return this.driver.close(signal);
  }

  async #start(seconds: number, signal: AbortSignal): Promise<void> {
    this.#obstacle = await this.driver.start(timeLimit(seconds, signal));
    for (const step of this.steps) {
      if (this.#obstacle || step.kind !== "start") continue;
      const outcome = await this.#ask(step, timeLimit(seconds, signal));
      if (outcome.kind !== "broken" && outcome.process?.status === 0) continue;
      const text = `the start on line ${step.line} failed`;
      this.#obstacle ??= { kind: "broken", text, process: outcome.process };
    }
  }

  async #ask(input: Input, signal: AbortSignal): Promise<Outcome> {
    const outcome = await this.driver.ask(input, signal);
    if (outcome.isSkipped) this.#obstacle = outcome;
    if (outcome.kind === "broken") this.#firstFault ??= input.line;
    if (!this.driver.isAlive) this.#lostAt = input.line;
    return outcome;
  }
}
