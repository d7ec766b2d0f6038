const MILLISECONDS_BETWEEN_BREATHS = 25;

/** Tells long work when to stand aside, since timers and signal handlers only run between tasks. */
export class Breather {
  #last = performance.now();

  get isDue(): boolean {
    return performance.now() - this.#last > MILLISECONDS_BETWEEN_BREATHS;
  }

  async breathe(): Promise<void> {
    await new Promise((resolve) => setTimeout(resolve));
    this.#last = performance.now();
  }
}

/** Drives a run, handing on what it prints, and gives it up once `signal` aborts. */
export async function drainUntilAborted<Result>(
  execution: Generator<string, Result, void>,
  write: (text: string) => void,
  signal: AbortSignal,
): Promise<Result | undefined> {
  const breather = new Breather();
  while (!signal.aborted) {
    const next = execution.next();
    if (next.done) return next.value;
    write(next.value);
    if (breather.isDue) await breather.breathe();
  }
  return undefined;
}
