import { type Ending, type Execution, type Settings, sizeLimitReached } from "../core/execution.ts";
import { LimitReached, LIMITS } from "../core/limits.ts";
import type { Source } from "../core/source.ts";
import { counted } from "../core/wording.ts";
import { print, printsWithin } from "./values/print.ts";
import { List } from "./values/values.ts";
import { type Run, startRun } from "./run.ts";

/** Runs files in order on one stack. Each sees its own definitions and those of earlier ones. */
export function* execute(sources: readonly Source[], settings: Settings): Execution {
  return yield* runAndPrint(startRun(sources, settings));
}

/** Prints what `putc` writes as it comes, and then the stack. */
export function* runAndPrint(run: Run): Execution<Ending> {
  const { maxSteps = Infinity, maxSize = 0 } = run.settings;
  try {
    const ending = yield* run.until(maxSteps);
    const result = new List(run.values);
    const printable = Math.max(maxSize, LIMITS.wodenSize);
    if (!printsWithin(result, printable)) {
      throw new LimitReached(`the result would print as more than ${counted(printable, "value")}`);
    }
    yield* print(result);
    yield "\n";
    return ending;
  } catch (error) {
    if (!(error instanceof LimitReached)) throw error;
    return sizeLimitReached(run, error);
  }
}
