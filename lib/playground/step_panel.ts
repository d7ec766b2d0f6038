import type { Diagnostic, Step } from "../../mod.ts";
import { clipped, grouped } from "../core/wording.ts";
import { Channel } from "./channel.ts";
import { byId, element, prose } from "./dom.ts";
import type { Editor } from "./editor.ts";
import type { Program, Reply } from "./protocol.ts";

/** More steps are fetched when fewer than this lie ahead. */
const STEPS_AHEAD = 50;
const LONGEST_SYMBOL = 60;

/** Shows one rewrite at a time. Steps are made as they are needed, and kept for going back. */
export class StepPanel {
  readonly #channel: Channel;
  readonly #slider = byId<HTMLInputElement>("position");
  #steps: Step[] = [];
  #index = 0;
  #isWaiting = false;
  /** Why there are no more steps, once that is known. */
  #ending: Diagnostic | undefined;

  constructor(workerUrl: string, readonly editor: Editor) {
    this.#channel = new Channel(workerUrl, (reply) => this.#hear(reply));
    this.#slider.addEventListener("input", () => this.#goTo(this.#slider.valueAsNumber - 1));
    byId("back").addEventListener("click", () => this.#goTo(this.#index - 1));
    byId("forward").addEventListener("click", () => this.#goTo(this.#index + 1));
    document.addEventListener("keydown", ({ key, target }) => {
      const distance = key === "ArrowRight" ? 1 : key === "ArrowLeft" ? -1 : 0;
      const hasOwnArrows = (target as Element).matches("textarea, select, input");
      if (distance !== 0 && !hasOwnArrows) this.#goTo(this.#index + distance);
    });
  }

  /** Starts on a program, or goes one step on if it has started. */
  step(program: Program): void {
    if (this.#steps.length > 0) this.#goTo(this.#index + 1);
    else this.start(program);
  }

  start(program: Program): void {
    this.clear();
    this.#isWaiting = true;
    this.#channel.send({ kind: "steps", program });
  }

  clear(): void {
    this.#channel.stop();
    [this.#steps, this.#ending, this.#isWaiting] = [[], undefined, false];
    this.#goTo(0);
  }

  #hear(reply: Reply): void {
    if (reply.kind === "steps") this.#steps.push(...reply.steps);
    else if (reply.kind === "ended") this.#ending = reply.diagnosis.reason;
    else if (reply.kind === "failed") this.#ending = reply.error;
    this.#isWaiting = reply.kind === "steps" && reply.isLast;
    if (this.#ending) this.#channel.stop();
    this.#goTo(this.#index);
  }

  #goTo(index: number): void {
    const count = this.#steps.length;
    this.#index = Math.max(0, Math.min(index, count - 1));
    if (count > 0 && count - this.#index < STEPS_AHEAD && !this.#ending && !this.#isWaiting) {
      this.#isWaiting = true;
      this.#channel.send({ kind: "more" });
    }
    const step: Step | undefined = this.#steps[this.#index];
    const isLast = this.#index >= count - 1;
    byId("no-steps").hidden = step !== undefined || this.#ending !== undefined;
    byId("rewrite").hidden = step === undefined;
    byId("ending").replaceChildren(...isLast && this.#ending ? prose(this.#ending.message) : []);
    byId("counter").textContent = step
      ? `step ${grouped(step.number)} of ${grouped(count)}${this.#ending ? "" : "+"}`
      : "";
    // Not `disabled`, which would drop the focus at either end.
    byId("back").ariaDisabled = String(this.#index === 0);
    byId("forward").ariaDisabled = String(isLast);
    this.#slider.max = String(Math.max(1, count));
    this.#slider.value = String(this.#index + 1);
    this.editor.mark("fired", [step?.rule.location]);
    if (step) show(step);
  }
}

function show(step: Step): void {
  const { kind, name, location } = step.rule;
  const origin = kind === "built-in"
    ? "built-in rule"
    : `your rule${location ? ` on line ${location.line}` : ""}`;
  byId("rule").replaceChildren(`${origin} `, element("code", "", clipped(name, 120)));
  byId("before").replaceChildren(
    ...stringAround(step, element("mark", "redex", ...symbols(step.redex))),
  );
  byId("after").replaceChildren(
    ...stringAround(step, element("mark", "replacement", ...symbols(step.replacement))),
  );
}

function stringAround(
  { left, right, omittedLeft, omittedRight }: Step,
  middle: Node,
): (Node | string)[] {
  return [
    ...symbols(omittedLeft > 0 ? ["…", ...left] : left),
    " ",
    middle,
    " ",
    ...symbols(omittedRight > 0 ? [...right, "…"] : right),
  ];
}

function symbols(spellings: string[]): (Node | string)[] {
  return spellings
    .flatMap((
      spelling,
    ) => [
      " ",
      element("span", spelling === "$" ? "marker" : "", clipped(spelling, LONGEST_SYMBOL)),
    ])
    .slice(1);
}
