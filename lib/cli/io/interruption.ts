import type { Ending, Execution } from "../../core/execution.ts";
import { YieldTimer } from "../../core/yield_timer.ts";
import { write } from "./output.ts";
import { ClosedPipe, drained, startQueueing, stopQueueing } from "./streams.ts";

/** Each look costs a run about a millisecond. */
const MILLISECONDS_BETWEEN_LOOKS = 150;
/** A launcher passes Ctrl-C on, so one press arrives twice: from the terminal, and from it. */
const ECHO_MILLISECONDS = 100;

/** Takes the first of some signals as a request to stop. A second one ends the process, whatever it is doing. */
class Interruption {
  readonly #controller = new AbortController();
  readonly signal = this.#controller.signal;
  #echoHasPassed: Promise<void> | undefined;

  constructor(readonly names: readonly Deno.Signal[]) {
    for (const name of names) Deno.addSignalListener(name, this.#interrupt);
    startQueueing();
  }

  async close(): Promise<void> {
    await this.#echoHasPassed;
    this.#stopListening();
    await stopQueueing();
  }

  readonly #interrupt = (): void => {
    this.#controller.abort();
    this.#echoHasPassed ??= new Promise((resolve) => setTimeout(resolve, ECHO_MILLISECONDS))
      .then(() => this.#stopListening());
  };

  #stopListening(): void {
    for (const name of this.names) Deno.removeSignalListener(name, this.#interrupt);
  }
}

/** While the action runs, Ctrl-C and its kin abort its signal rather than end the process. */
export async function interruptibly<Value>(
  action: (signal: AbortSignal) => Promise<Value>,
): Promise<Value> {
  const others: Deno.Signal[] = Deno.build.os === "windows" ? [] : ["SIGTERM", "SIGHUP", "SIGQUIT"];
  const interruption = new Interruption(["SIGINT", ...others]);
  try {
    return await action(interruption.signal);
  } finally {
    await interruption.close();
  }
}

/** Drives a run and prints what it prints. At Ctrl-C, it leaves the run paused and gives nothing. */
export async function runUntilCtrlC(execution: Execution): Promise<Ending | undefined> {
  const interruption = new Interruption(["SIGINT"]);
  const yieldTimer = new YieldTimer(MILLISECONDS_BETWEEN_LOOKS);
  try {
    while (!interruption.signal.aborted) {
      const next = execution.next();
      if (next.done) return next.value;
      write(next.value);
      await drained();
      if (yieldTimer.isDue) await yieldTimer.yield();
    }
  } catch (error) {
    // Ctrl-C also ends the reader of a pipe, and that may be noticed first.
    if (error instanceof ClosedPipe) await yieldTimer.yield();
    if (!interruption.signal.aborted) throw error;
  } finally {
    await interruption.close();
  }
  return undefined;
}
