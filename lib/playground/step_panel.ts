import type { Diagnostic } from "../../mod.ts";
import type { PlacedStep, StepFilter } from "../core/stepping.ts";
import { grouped } from "../core/wording.ts";
import { Channel } from "./channel.ts";
import { byId, prose } from "./dom.ts";
import type { Editor } from "./editor.ts";
import type { Move, Program, Reply } from "./protocol.ts";
import { showStep } from "./step_view.ts";

const MILLISECONDS_A_STEP = 400;
const MOST_MILLISECONDS_MEASURING = 10_000;

/** Shows one step at a time, from anywhere in a run. A worker finds them, one request after another. */
export class StepPanel {
  readonly #channel: Channel;
  readonly #slider = byId<HTMLInputElement>("position");
  #program: Program | undefined;
  /** The number of the step that is wanted, and those near the last that was found. */
  #number = 1;
  #steps: PlacedStep[] = [];
  /** How many steps there are at least, and why there are no more, once that is known. */
  #count = 0;
  #ending: Diagnostic | undefined;
  #measuresUntil = 0;
  /** What the worker is busy with, and the latest move that has to wait for it. */
  #busyWith: Move | "measuring" | undefined;
  #waiting: Move | undefined;
  #notice = "";
  /** Whether to scroll to the next step that is shown. On a phone, that is below the fold. */
  #reveals = false;
  /** What is repeating in a run that seems endless. */
  #runaway = "";
  #player: ReturnType<typeof setInterval> | undefined;

  constructor(workerUrl: string, readonly editor: Editor, readonly onStart: () => void) {
    this.#channel = new Channel(workerUrl, (reply) => this.#receive(reply));
    const onClick = (id: string, action: () => void): void =>
      byId(id).addEventListener("click", action);
    this.#slider.addEventListener("input", () => this.#goTo(this.#slider.valueAsNumber));
    onClick("first", () => this.#goTo(1));
    onClick("back", () => this.#goTo(this.#number - 1));
    onClick("forward", () => this.#goTo(this.#number + 1));
    onClick("last", () => this.#goTo(this.#count));
    onClick("over", () => this.#move({ over: this.#number }));
    onClick("to-rule", () => this.runTo(editor.ruleAtCursor()));
    onClick("play", () => this.#play(this.#player === undefined));
    byId("go-to").addEventListener("submit", (event) => {
      event.preventDefault();
      const number = Number(byId<HTMLInputElement>("number").value.replace(/[\s,_]/g, ""));
      if (Number.isSafeInteger(number)) this.#goTo(number, this.#ending ? this.#count : Infinity);
    });
    document.addEventListener("keydown", ({ key, target }) => {
      const distance = Number(key === "ArrowRight") - Number(key === "ArrowLeft");
      const hasOwnArrows = (target as Element).matches("#source, select, input, #manual *");
      if (distance !== 0 && !hasOwnArrows) this.#goTo(this.#number + distance);
    });
  }

  /** Starts on the program, or goes one step on if it has started. */
  step(): void {
    if (this.#program) this.#goTo(this.#number + 1, this.#ending ? this.#count : Infinity);
    else this.start();
    this.#reveals = true;
    this.#draw();
  }

  start(): void {
    this.clear();
    this.onStart();
    this.#program = this.editor.program;
    this.#measuresUntil = performance.now() + MOST_MILLISECONDS_MEASURING;
    this.#move({ pastDefinitions: true });
  }

  runTo(rule: StepFilter["rule"]): void {
    const after = this.#program ? this.#number : 0;
    if (!this.#program) this.start();
    this.#reveals = true;
    if (rule) return this.#move({ after, filter: { rule } });
    this.#notice = "Put the cursor in a rule first, or click its line number.";
    this.#draw();
  }

  /** Gives up whatever takes long, and keeps the step that is shown. */
  stop(): void {
    this.#channel.stop();
    [this.#busyWith, this.#waiting, this.#measuresUntil] = [undefined, undefined, 0];
    if (!this.#shown) this.#number = this.#steps[this.#steps.length >> 1]?.number ?? 1;
    this.#play(false);
  }

  clear(): void {
    byId<HTMLInputElement>("number").value = "";
    this.#runaway = "";
    this.#program = undefined;
    this.#steps = [];
    this.#count = 0;
    this.#ending = undefined;
    this.#notice = "";
    this.stop();
  }

  get #shown(): PlacedStep | undefined {
    return this.#steps.find(({ number }) => number === this.#number);
  }

  #goTo(number: number, most = this.#count): void {
    this.#number = Math.max(1, Math.min(number, most));
    this.#notice = "";
    this.#waiting = undefined;
    if (this.#shown) this.#draw();
    else this.#move({ to: this.#number });
  }

  #move(move: Move): void {
    this.#notice = "";
    this.#waiting = move;
    this.#sendNext();
  }

  #sendNext(): void {
    const program = this.#program;
    const goesOnMeasuring = !this.#ending && performance.now() < this.#measuresUntil;
    if (program && !this.#busyWith && (this.#waiting || goesOnMeasuring)) {
      const move = this.#waiting;
      [this.#busyWith, this.#waiting] = [move ?? "measuring", undefined];
      this.#channel.send(move ? { kind: "move", program, move } : { kind: "measure", program });
    }
    this.#draw();
  }

  #receive(reply: Reply): void {
    const move = this.#busyWith;
    this.#busyWith = undefined;
    if (reply.kind === "failed") this.#ending = reply.error;
    else if (reply.kind === "measured") {
      this.#count = Math.max(this.#count, reply.steps);
      if (reply.isEndless) {
        [this.#measuresUntil, this.#runaway] = [0, reply.ending!.notes.join("; ")];
      } else this.#ending = reply.ending;
    } else if (reply.kind === "moved" && reply.number === undefined) {
      this.#notice = `That rule does not fire after step ${grouped(this.#number)}.`;
    } else if (reply.kind === "moved") {
      // The slider may have gone on meanwhile.
      const isOutdated = typeof move === "object" && "to" in move && move.to !== this.#number;
      this.#count = Math.max(this.#count, reply.steps.at(-1)?.number ?? 0);
      if (!isOutdated) this.#number = reply.number!;
      if (
        typeof move === "object" && "pastDefinitions" in move && this.#number > 1 && !this.#waiting
      ) {
        this.#notice = "The steps before this one read the definitions. First goes back to them.";
      }
      if (!isOutdated && reply.steps.length === 0 && reply.number! > 0) {
        this.#waiting ??= { to: reply.number! };
      } else if (!isOutdated || !this.#shown) this.#steps = reply.steps;
    }
    this.#sendNext();
  }

  #play(isOn: boolean): void {
    clearInterval(this.#player);
    const advance = (): void =>
      this.#number < this.#count ? this.#goTo(this.#number + 1) : this.#play(false);
    this.#player = isOn ? setInterval(advance, MILLISECONDS_A_STEP) : undefined;
    byId("play").textContent = isOn ? "Pause" : "Play";
    this.#draw();
  }

  #draw(): void {
    const step = this.#shown;
    const isLast = this.#number >= this.#count;
    const ending = isLast && this.#ending &&
      [this.#ending.message, ...this.#ending.notes].join("; ");
    const message = [this.#notice, ending || this.#runaway].filter(Boolean).join(" ");
    byId("no-steps").hidden = this.#program !== undefined;
    byId("rewrite").hidden = this.#steps.length === 0;
    byId("rewrite").ariaBusy = String(
      typeof this.#busyWith === "object" || this.#waiting !== undefined,
    );
    byId("ending").replaceChildren(...message ? prose(message) : []);
    byId("counter").textContent = this.#steps.length > 0
      ? `step ${grouped(this.#number)} of ${grouped(this.#count)}${this.#ending ? "" : "+"}`
      : "";
    // Not `disabled`, which would drop the focus at either end.
    for (const id of ["first", "back"]) byId(id).ariaDisabled = String(this.#number <= 1);
    for (const id of ["forward", "last"]) byId(id).ariaDisabled = String(isLast);
    this.#slider.max = String(Math.max(1, this.#count));
    this.#slider.value = String(this.#number);
    // The editor refuses a change while it is reporting one.
    queueMicrotask(() => this.editor.markStep(this.#shown));
    if (step) showStep(step);
    if (this.#reveals && (step || ending)) byId("stepper").scrollIntoView({ block: "nearest" });
    this.#reveals &&= !step && !ending;
  }
}
