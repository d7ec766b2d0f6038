import { drain, type Ending } from "../core/execution.ts";
import { locate } from "../core/source.ts";
import {
  isWanted,
  type Step,
  type StepFilter,
  type Stepper,
  type StepRule,
} from "../core/stepping.ts";
import { BUILTINS } from "./builtins.ts";
import { rewriteUntil } from "./execute.ts";
import type { Redex, Rewriter } from "./string/rewriter.ts";
import { type Definition, mapDefinition, ruleText } from "./syntax/definition.ts";
import { isInteger } from "./syntax/tokens.ts";

/** Its steps keep `context` symbols on each side of the redex. */
export class WandaStepper implements Stepper {
  ending: Ending | undefined;
  #watchedFor: StepFilter | undefined;

  constructor(readonly machine: Rewriter, readonly context: number) {}

  get steps(): number {
    return this.machine.steps;
  }

  next(): Step | undefined {
    const { machine, context, steps } = this;
    const { tape, tape: { size } } = machine;
    const match = this.ending ? undefined : machine.peek();
    const start = match?.position ?? 0;
    const end = start + (match?.length ?? 0);
    const redex = machine.spellBriefly(start, end);
    this.skipTo(steps + 1);
    if (!match || machine.steps === steps) return undefined;
    const newEnd = end + tape.size - size;
    const from = Math.max(0, start - context);
    const to = Math.min(tape.size, newEnd + context);
    return {
      number: machine.steps,
      rule: this.#describe(match.rule),
      left: machine.spellBriefly(from, start),
      redex,
      replacement: machine.spellBriefly(start, newEnd),
      right: machine.spellBriefly(newEnd, to),
      omittedLeft: from,
      omittedRight: tape.size - to,
    };
  }

  skipTo(steps: number): void {
    this.ending ??= drain(rewriteUntil(this.machine, steps), () => {});
  }

  skipUnwanted(filter: StepFilter, steps: number): void {
    const { machine } = this;
    const { word, usersOnly, rule } = filter;
    const wants = (definition: Definition): boolean =>
      isWanted(this.#describe(definition), this.#spelled(definition).pattern, filter);
    if (this.#watchedFor !== filter) machine.watch(wants);
    this.#watchedFor = filter;
    const isInCommonSteps = word !== undefined &&
      (isInteger(word) || BUILTINS.main.some(({ pattern }) => pattern.includes(word)));
    const limit = Math.min(steps, machine.settings.maxSteps ?? Infinity);
    while (!this.ending && machine.steps < limit) {
      if (usersOnly || rule || !isInCommonSteps) machine.makeCommonSteps(limit);
      const match = machine.peek();
      if (!match || machine.steps === limit) return;
      const redex = machine.spellBriefly(match.position, match.position + match.length);
      if (isWanted(this.#origin(match.rule), redex, filter)) return;
      this.skipTo(machine.steps + 1);
    }
  }

  /** With the rest of the string cut off, the run halts just when the replacement is used up. */
  finishNext(): number {
    const { tape } = this.machine;
    const match = this.machine.peek();
    const rest = match ? tape.size - match.position - match.length : 0;
    this.skipTo(this.steps + 1);
    if (typeof match?.rule !== "object" || rest >= tape.end - tape.right) return this.steps;
    tape.cutOff(rest);
    this.skipTo(Infinity);
    return this.steps;
  }

  #origin(rule: Redex["rule"]): Omit<StepRule, "name"> {
    if (typeof rule === "string") return { kind: "built-in" };
    return rule.place ? { kind: "user", location: locate(rule.place) } : { kind: "user" };
  }

  #describe(rule: Redex["rule"]): StepRule {
    const { kind, ...place } = this.#origin(rule);
    return {
      kind,
      name: typeof rule === "string" ? rule : ruleText(this.#spelled(rule)),
      ...place,
    };
  }

  #spelled(definition: Definition): Definition<string> {
    return mapDefinition(definition, (cell) => this.machine.symbols.spellBriefly(cell));
  }
}
