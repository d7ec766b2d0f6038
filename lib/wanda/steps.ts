import { drain, type Ending } from "../core/execution.ts";
import type { Step, StepRule } from "../core/language.ts";
import { locate } from "../core/source.ts";
import { rewriteUntil } from "./execute.ts";
import type { Redex, Rewriter } from "./string/rewriter.ts";
import { mapDefinition, ruleText } from "./syntax/definition.ts";

/** Runs a machine one rewrite at a time, keeping `context` symbols on each side of the redex. */
export function* steps(machine: Rewriter, context: number): Generator<Step, Ending> {
  const { tape } = machine;
  for (;;) {
    const { steps: before } = machine;
    const { size } = tape;
    const match = machine.peek();
    const start = match?.position ?? 0;
    const end = start + (match?.length ?? 0);
    const redex = machine.spellBriefly(start, end);
    const ending = drain(rewriteUntil(machine, before + 1), () => {});
    if (match && machine.steps > before) {
      const newEnd = end + tape.size - size;
      const from = Math.max(0, start - context);
      const to = Math.min(tape.size, newEnd + context);
      yield {
        number: machine.steps,
        rule: describe(match.rule, machine),
        left: machine.spellBriefly(from, start),
        redex,
        replacement: machine.spellBriefly(start, newEnd),
        right: machine.spellBriefly(newEnd, to),
        omittedLeft: from,
        omittedRight: tape.size - to,
      };
    }
    if (ending) return ending;
  }
}

function describe(rule: Redex["rule"], { symbols }: Rewriter): StepRule {
  if (typeof rule === "string") return { kind: "built-in", name: rule };
  const name = ruleText(mapDefinition(rule, (cell) => symbols.spellBriefly(cell)));
  return rule.place ? { kind: "user", name, location: locate(rule.place) } : { kind: "user", name };
}
