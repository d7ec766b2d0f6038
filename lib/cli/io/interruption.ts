import type { Ending, Execution } from "../../core/execution.ts";
import { YieldTimer } from "../../core/yield_timer.ts";
import { buffer, ClosedPipe, flushAsync } from "./output.ts";

/** Each look costs a run about a millisecond. */
const MILLISECONDS_BETWEEN_LOOKS = 150;
/** A launcher passes Ctrl-C on, so one press arrives twice: from the terminal, and from it. */
const ECHO_MILLISECONDS = 100;

/** From now on, Ctrl-C and its kin abort the signal rather than end the process. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  const others: Deno.Signal[] = Deno.build.os === "windows" ? [] : ["SIGTERM", "SIGHUP", "SIGQUIT"];
  for (const signal of ["SIGINT", ...others] as const) {
    Deno.addSignalListener(signal, () => controller.abort());
  }
  return controller.signal;
}

/** Drives a run and prints what it prints. At Ctrl-C, it leaves the run paused and gives nothing. */
export async function runUntilCtrlC(execution: Execution): Promise<Ending | undefined> {
  let interrupted: Promise<void> | undefined;
  const stopListening = (): void => Deno.removeSignalListener("SIGINT", interrupt);
  // Once nothing listens, a second Ctrl-C ends the process, whatever it is doing.
  const interrupt = (): void => {
    interrupted ??= new Promise((resolve) => setTimeout(resolve, ECHO_MILLISECONDS))
      .then(stopListening);
  };
  Deno.addSignalListener("SIGINT", interrupt);
  const yieldTimer = new YieldTimer(MILLISECONDS_BETWEEN_LOOKS);
  try {
    while (!interrupted) {
      const next = execution.next();
      if (next.done) return next.value;
      if (buffer(next.value)) await flushAsync();
      if (yieldTimer.isDue) await yieldTimer.yield();
    }
  } catch (error) {
    // Ctrl-C also ends the reader of a pipe, and that may be noticed first.
    if (error instanceof ClosedPipe) await yieldTimer.yield();
    if (!interrupted) throw error;
  } finally {
    await interrupted;
    stopListening();
  }
  return undefined;
}
