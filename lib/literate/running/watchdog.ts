const LONGEST_TIMER = 2 ** 31 - 1;

/** Aborts one task after another when its time is up. A timer for each would cost more than most take. */
export class Watchdog {
  #controller: AbortController | undefined;
  #deadline = Infinity;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #timerIsDueAt = Infinity;

  /** In place of any earlier task. The deadline is by `performance.now()`. */
  watch(controller: AbortController, deadline: number): void {
    this.#controller = controller;
    this.#deadline = deadline;
    if (this.#deadline < this.#timerIsDueAt) this.#setTimer();
  }

  /** The task has ended. */
  release(): void {
    this.#controller = undefined;
  }

  /** There are no more tasks. */
  stop(): void {
    clearTimeout(this.#timer);
  }

  #setTimer(): void {
    clearTimeout(this.#timer);
    this.#timerIsDueAt = this.#deadline;
    this.#timer = setTimeout(() => {
      this.#timerIsDueAt = Infinity;
      if (performance.now() >= this.#deadline) this.#controller?.abort();
      else if (this.#controller) this.#setTimer();
    }, Math.min(Math.ceil(this.#deadline - performance.now()), LONGEST_TIMER));
  }
}

/** Aborts after that time, or when `signal` does. */
export function timeLimit(seconds: number, signal?: AbortSignal): AbortSignal {
  const timeUp = AbortSignal.timeout(Math.ceil(seconds * 1000));
  return signal ? AbortSignal.any([timeUp, signal]) : timeUp;
}
