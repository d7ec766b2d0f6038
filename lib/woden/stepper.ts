import { ProgramError } from "../core/diagnostic.ts";
import { drain, type Ending, sizeLimitReached } from "../core/execution.ts";
import { LimitReached } from "../core/limits.ts";
import { locate, type SourceLocation } from "../core/source.ts";
import {
  isWanted,
  type PlacedStep,
  type Step,
  type StepFilter,
  type Stepper,
  type StepRule,
} from "../core/stepping.ts";
import { callsInProgress } from "./machine/callers.ts";
import { Op } from "./bytecode/op.ts";
import { type Overload, signatureOf } from "./bytecode/overloads.ts";
import { printBriefly } from "./values/print.ts";
import type { Run } from "./run.ts";

/** A call is given only once its overload is chosen, unless its checks make more steps than this. */
const MOST_WAITING = 1000;
const MOST_CALLS_LISTED = 8;

/**
 * Shows a call as a rewrite: its arguments and name become the body of the overload that was chosen,
 * or a built-in's result. Left of it is the stack, `context` values at most.
 */
export class WodenStepper implements Stepper {
  ending: Ending | ProgramError | undefined;
  /** Steps that have been made and not yet given, and the calls among them that are still choosing. */
  #made: Step[] = [];
  #choosing: Step[] = [];
  readonly #locations = new Map<number, SourceLocation>();

  constructor(readonly run: Run, readonly context: number) {}

  get steps(): number {
    return this.run.steps - this.#made.length;
  }

  next(): Step | undefined {
    if (this.#made.length === 0) {
      this.#choosing = [];
      do this.#makeStep(); while (
        !this.ending && this.#choosing.length > 0 && this.#made.length < MOST_WAITING
      );
    }
    return this.#made.shift();
  }

  skipTo(steps: number): void {
    this.#made = this.#made.filter(({ number }) => number > steps);
    this.#reach(steps);
  }

  skipUnwanted(filter: StepFilter, steps: number): void {
    const { state } = this.run;
    if (this.#made.length > 0) return;
    const verdicts = new Map<number, boolean>();
    this.#reach(0);
    while (!this.ending && state.steps < steps) {
      const name = state.program.nameAt(this.#site());
      if (!verdicts.has(name.number)) {
        verdicts.set(
          name.number,
          name.overloads.some((each) => isWanted(ruleOf(each), [name.text], filter)),
        );
      }
      if (verdicts.get(name.number)) return;
      this.#attempt(() => {
        do this.run.executeInstruction(); while (!state.isBeforeStep && !state.isHalted);
      });
      if (state.isHalted || state.steps === this.run.settings.maxSteps) this.#reach(state.steps);
    }
  }

  finishNext(): number {
    const { state } = this.run;
    this.#reach(0);
    if (state.program.code.items[state.address] !== Op.Call) return state.steps + 1;
    const depth = state.returns.length;
    let chosen: Overload | undefined | false = false;
    state.onChoice = (overload) => state.returns.length === depth && (chosen = overload);
    while (chosen === false && !this.ending) this.#attempt(() => this.run.executeInstruction());
    state.onChoice = undefined;
    if (!chosen || givesResultAtOnce(chosen)) return state.steps;
    // The callee now returns to the `Halt` at address 0.
    state.returns.set(1, 0);
    this.run.dropLaterFiles();
    this.#reach(Infinity);
    return state.steps;
  }

  /** Goes to just before the step after this one. */
  #reach(steps: number): void {
    const { maxSteps = Infinity } = this.run.settings;
    this.#attempt(() => {
      const ending = drain(this.run.until(Math.min(steps, maxSteps)), () => {});
      if (ending.status === "halted" || ending.steps >= maxSteps) this.ending = ending;
    });
  }

  #attempt(action: () => void): void {
    try {
      if (!this.ending) action();
    } catch (error) {
      if (error instanceof LimitReached) this.ending = sizeLimitReached(this.run, error);
      else if (error instanceof ProgramError) this.ending = error;
      else throw error;
    }
  }

  #site(): number {
    const { program, address } = this.run.state;
    return program.sitesOfRounds.get(address) ?? address;
  }

  #locate(site: number): SourceLocation {
    if (!this.#locations.has(site)) {
      this.#locations.set(site, locate(this.run.state.program.places.get(site)!));
    }
    return this.#locations.get(site)!;
  }

  #makeStep(): void {
    const { state } = this.run;
    this.#reach(0);
    if (this.ending) return;
    const name = state.program.nameAt(this.#site()).text;
    const step: PlacedStep = {
      site: this.#locate(this.#site()),
      calls: this.run.settings.listsCalls ? callsInProgress(state, MOST_CALLS_LISTED) : undefined,
      number: state.steps + 1,
      rule: { kind: "built-in", name: "call" },
      ...this.#stackUnder(0),
      redex: [name],
      replacement: ["?"],
      right: [],
      omittedRight: 0,
    };
    this.#made.push(step);
    /** The step whose result the present instruction leaves above this height. */
    let pending: [Step, number] | undefined;
    if (state.program.code.items[state.address] === Op.Call) this.#choosing.push(step);
    else [step.rule.name, pending] = [`${name}, next`, [step, state.stack.length]];

    state.onChoice = (overload) => {
      const call = this.#choosing.pop();
      if (!call) return;
      const arity = overload?.parameters.length ?? 0;
      const height = call.redex[0] === "pack" && overload?.builtin
        ? state.floor
        : state.stack.length - arity;
      Object.assign(call, this.#stackUnder(state.stack.length - height));
      call.redex.unshift(
        ...this.#valuesFrom(Math.max(height, state.stack.length - arity - this.context)),
      );
      call.rule = overload ? ruleOf(overload) : { kind: "built-in", name: "too few values" };
      if (!overload || givesResultAtOnce(overload)) pending = [call, height];
      else call.replacement = overload.builtin ? ["…"] : overload.body.match(/\S+/g) ?? [];
    };
    do {
      this.#attempt(() => this.run.executeInstruction());
      if (pending && !this.ending) pending[0].replacement = this.#valuesFrom(pending[1]);
      pending = undefined;
    } while (!this.ending && !state.isBeforeStep && !state.isHalted);
    state.onChoice = undefined;
    this.#reach(0);
  }

  #stackUnder(count: number): Pick<Step, "left" | "omittedLeft"> {
    const end = this.run.state.stack.length - count;
    const start = Math.max(0, end - this.context);
    return { left: this.#valuesFrom(start, end), omittedLeft: start };
  }

  #valuesFrom(start: number, end = this.run.state.stack.length): string[] {
    const values = this.run.state.stack.items.slice(start, Math.min(end, start + MOST_WAITING));
    return [
      ...values.map((value) => printBriefly(value)),
      ...end - start > MOST_WAITING ? ["…"] : [],
    ];
  }
}

function givesResultAtOnce({ builtin }: Overload): boolean {
  return Boolean(builtin?.quick ?? builtin?.native);
}

export function ruleOf(overload: Overload): StepRule {
  const { name, place } = overload;
  return place
    ? { kind: "user", name: signatureOf(overload), location: locate(place) }
    : { kind: "built-in", name: name.text };
}
