import { grouped, printable } from "../../core/wording.ts";
import type { Status } from "../../literate/model/result.ts";
import type { Test } from "../../literate/model/test.ts";
import { environment } from "./environment.ts";
import { writeError } from "./output.ts";

const REFRESH_MILLISECONDS = 250;
const ERASE_LINE = "\r\x1b[K";

/** One line on a terminal's stderr, which a quick run ends before showing. */
export class Progress {
  #done = 0;
  #failed = 0;
  #current = "";
  #isShown = false;
  readonly #timer = Deno.stderr.isTerminal() && environment("TERM") !== "dumb"
    ? setInterval(() => this.#draw(), REFRESH_MILLISECONDS)
    : undefined;

  constructor(readonly total: number) {}

  started({ file, line }: Test): void {
    this.#current = `${file}:${line}`;
  }

  finished(status: Status): void {
    this.#done++;
    if (status === "failed") this.#failed++;
  }

  /** Makes way for other output. */
  erase(): void {
    if (this.#isShown) writeError(ERASE_LINE);
    this.#isShown = false;
  }

  stop(): void {
    clearInterval(this.#timer);
    this.erase();
  }

  #draw(): void {
    const counts = `${grouped(this.#done)}/${grouped(this.total)}, ${this.#failed} failed`;
    // With wrapping off, a long line stays one line and can be erased.
    writeError(`${ERASE_LINE}\x1b[?7l${counts}  ${printable(this.#current)}\x1b[?7h`);
    this.#isShown = true;
  }
}
