import { type Diagnostic, ProgramError } from "../../mod.ts";
import { type PlacedStep, type Stepper, wantedSteps } from "../core/stepping.ts";
import { abridged } from "../core/wording.ts";
import { LANGUAGES } from "../languages.ts";
import type { Move, Program, Reply } from "./protocol.ts";

const CONTEXT = 30;
/** How many steps on either side come with the one that is asked for. */
const NEIGHBOURS = 60;
const WIDEST_PART = 1000;
/** An endless run is measured only this far, since going back means running there again. */
const MOST_MEASURED = 1e9;
const MOST_STEPS_OF_DEFINING = 2000;
const MILLISECONDS_IN_A_MEASURE = 60;

/** Finds any step of a program, by running to it from the start if need be. */
export class Navigator {
  #measurer: Stepper | undefined;
  #stride = 1000;
  #latest: Stepper | undefined;

  constructor(readonly program: Program) {}

  measure(): Reply {
    const measurer = this.#measurer ??= this.#start(MOST_MEASURED);
    const start = performance.now();
    measurer.skipTo(measurer.steps + this.#stride);
    const isQuick = performance.now() - start < MILLISECONDS_IN_A_MEASURE;
    this.#stride = Math.ceil(this.#stride * (isQuick ? 2 : 0.5));
    const { steps } = measurer;
    return {
      kind: "measured",
      steps,
      ending: this.#whyEnded(measurer),
      isEndless: steps === MOST_MEASURED,
    };
  }

  move(move: Move): Reply {
    const number = this.#destination(move);
    if (number === undefined) return { kind: "moved", number, steps: [] };
    const stepper = this.#after(Math.max(0, number - 1 - NEIGHBOURS));
    const steps = [...wantedSteps(stepper, {}, number + NEIGHBOURS).map(shortened)];
    return { kind: "moved", number: Math.min(number, stepper.steps), steps };
  }

  #destination(move: Move): number | undefined {
    if ("to" in move) return move.to;
    if ("pastDefinitions" in move) return this.#pastDefinitions();
    const stepper = this.#start(MOST_MEASURED + ("over" in move ? move.over : move.after));
    stepper.skipTo("over" in move ? move.over - 1 : move.after);
    return "over" in move
      ? stepper.finishNext() + 1
      : wantedSteps(stepper, move.filter).next().value?.number;
  }

  /** The step after the last definition that is read before any rule of the program's fires. */
  #pastDefinitions(): number {
    let [number, followsDefinition] = [1, false];
    for (const step of wantedSteps(this.#start(), {}, MOST_STEPS_OF_DEFINING)) {
      const defines = step.rule.kind === "built-in" && step.rule.name === "define";
      if (followsDefinition && !defines) number = step.number;
      if (step.rule.kind === "user") break;
      followsDefinition = defines;
    }
    return number;
  }

  #after(steps: number): Stepper {
    if (!this.#latest || this.#latest.steps > steps) this.#latest = this.#start();
    this.#latest.skipTo(steps);
    return this.#latest;
  }

  #start(maxSteps?: number): Stepper {
    const { source, lang, ext } = this.program;
    const settings = { extensions: ext, maxSteps, listsCalls: true };
    return LANGUAGES[lang].stepper([{ text: source }], settings, CONTEXT);
  }

  #whyEnded({ ending }: Stepper): Diagnostic | undefined {
    if (ending instanceof ProgramError) return ending.diagnostic;
    return ending && LANGUAGES[this.program.lang].whyEnded(ending).diagnostic;
  }
}

function shortened(step: PlacedStep): PlacedStep {
  const each = (symbols: string[]): string[] => symbols.flatMap((symbol) => abridged([symbol], 0));
  return {
    ...step,
    left: each(step.left),
    redex: abridged(each(step.redex), WIDEST_PART),
    replacement: abridged(each(step.replacement), WIDEST_PART),
    right: each(step.right),
  };
}
