const MILLISECONDS_BETWEEN_YIELDS = 25;

/** Tells long work when to stand aside, since timers and signal handlers only run between tasks. */
export class YieldTimer {
  /** `Date.now` is the cheaper clock, though it may be set back. */
  #last = Date.now();

  constructor(readonly milliseconds: number = MILLISECONDS_BETWEEN_YIELDS) {}

  get isDue(): boolean {
    return Math.abs(Date.now() - this.#last) > this.milliseconds;
  }

  async yield(): Promise<void> {
    await new Promise((resolve) => setTimeout(resolve));
    this.#last = Date.now();
  }
}

/** Drives a run, handing on what it prints, and gives it up once `signal` aborts. */
export async function drainUntilAborted<Result>(
  execution: Generator<string, Result, void>,
  write: (text: string) => void,
  signal: AbortSignal,
): Promise<Result | undefined> {
  const yieldTimer = new YieldTimer();
  while (!signal.aborted) {
    const next = execution.next();
    if (next.done) return next.value;
    write(next.value);
    if (yieldTimer.isDue) await yieldTimer.yield();
  }
  return undefined;
}
