import type { Ending, Execution } from "../../core/execution.ts";
import { YieldTimer } from "../../core/yield_timer.ts";
import { buffer, flushAsync } from "./output.ts";

/** Each look costs a run about a millisecond. */
const MILLISECONDS_BETWEEN_LOOKS = 150;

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
  let isInterrupted = false;
  const interrupt = (): void => {
    isInterrupted = true;
    // A second Ctrl-C then ends the process, whatever it is doing.
    Deno.removeSignalListener("SIGINT", interrupt);
  };
  Deno.addSignalListener("SIGINT", interrupt);
  const yieldTimer = new YieldTimer(MILLISECONDS_BETWEEN_LOOKS);
  try {
    while (!isInterrupted) {
      const next = execution.next();
      if (next.done) return next.value;
      if (buffer(next.value)) await flushAsync();
      if (yieldTimer.isDue) await yieldTimer.yield();
    }
    return undefined;
  } finally {
    Deno.removeSignalListener("SIGINT", interrupt);
  }
}
