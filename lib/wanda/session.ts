import type { Ending, Execution, Settings } from "../core/execution.ts";
import type { Session } from "../core/language.ts";
import type { Source } from "../core/source.ts";
import type { Stepper } from "../core/stepping.ts";
import type { Dialect } from "./builtins.ts";
import { Vocabulary } from "./diagnosis/vocabulary.ts";
import { execute, spellOut } from "./execute.ts";
import { WandaStepper } from "./stepper.ts";
import { MARKER } from "./string/cell.ts";
import type { MachineClass, Rewriter } from "./string/rewriter.ts";
import { type Definition, mapDefinition, ruleText } from "./syntax/definition.ts";
import { isDefinition, openDefinition, outline } from "./syntax/outline.ts";

/**
 * A REPL's string and rules. A line goes in just after the `$`, ahead of anything that was stuck
 * there, so it can supply what was missing. A line with a `$` of its own takes the place of the `$`.
 */
export class WandaSession implements Session {
  constructor(
    readonly dialect: Dialect,
    readonly Class: MachineClass,
    readonly settings: Settings,
    readonly left = "",
    readonly right = "",
    readonly rules: readonly Definition<string>[] = [],
  ) {}

  withSettings(settings: Settings): Session {
    return new WandaSession(this.dialect, this.Class, settings, this.left, this.right, this.rules);
  }

  isUnfinished(text: string): boolean {
    // `dup;` was meant as the end, and running it says what is wrong.
    return !/;\s*$/.test(text) &&
      openDefinition([{ text }]) !== undefined;
  }

  *enter(source: Source): Execution<{ ending: Ending; session: Session }> {
    const machine = this.#machineFor(source);
    const ending = yield* execute(machine);
    if (ending.status !== "halted") return { ending, session: this };
    const { tape } = machine;
    let marker = this.dialect === "main" ? 0 : tape.size;
    while (marker < tape.size && tape.at(marker) !== MARKER) marker++;
    const session = new WandaSession(
      this.dialect,
      this.Class,
      this.settings,
      [...spellOut(machine, 0, marker)].join(""),
      [...spellOut(machine, marker + 1)].join(""),
      machine.spelledDefinitions(),
    );
    return { ending, session };
  }

  stepper(source: Source, context: number): Stepper {
    return new WandaStepper(
      this.#machineFor(source, { ...this.settings, warn: undefined }),
      context,
    );
  }

  show(): string[] {
    return [[this.left, this.dialect === "main" ? "$" : "", this.right].filter(Boolean).join(" ")];
  }

  definitions(): string[] {
    return this.rules.map((rule) => {
      const lesson = lessonFor(rule);
      return lesson ? `${lesson.operands} $ ${lesson.words}` : written(rule);
    });
  }

  words(): string[] {
    const own = this.rules.flatMap(({ pattern }) => pattern);
    return [...new Vocabulary(this.dialect, this.settings.extensions ?? [], own).words];
  }

  asProgram(): string {
    // No step can put `;` left of the `$`, so the operands of `learn` wait there from the start.
    const operands = this.rules.flatMap((rule) => lessonFor(rule)?.operands ?? []).reverse();
    const start = this.dialect === "main" ? [this.left, ...operands, "$"].join(" ").trim() : "";
    const rules = this.rules.map((rule) => lessonFor(rule)?.words ?? written(rule));
    const end = this.dialect === "main" ? this.right : this.left;
    return `${[start, ...rules, end].filter(Boolean).join("\n")}\n`;
  }

  onOneLine(text: string): string {
    return text.replace(/\s*\n\s*/g, " ");
  }

  #machineFor(line: Source, settings = this.settings): Rewriter {
    const needsMarker = this.dialect === "main" &&
      !outline([line]).some((item) => !isDefinition(item) && item.text === "$");
    const left = { text: needsMarker ? `${this.left} $` : this.left };
    const machine = new this.Class([left, line, { text: this.right }], settings);
    for (const rule of this.rules) {
      machine.define(mapDefinition(rule, (spelling) => machine.symbols.intern(spelling)));
    }
    machine.earlierRules = this.rules.filter((rule) => !rule.isLearned).map(written).join("\n");
    return machine;
  }
}

function written(rule: Definition<string>): string {
  return `: ${ruleText(rule)} ;`;
}

/** How to learn a rule that cannot be written, because it holds a `;` or a `->`. */
function lessonFor(
  { pattern, replacement, isLearned }: Definition<string>,
): { operands: string; words: string } | undefined {
  const isPunctuation = (symbol: string): boolean => symbol === ";" || symbol === "->";
  if (!isLearned || ![...pattern, ...replacement].some(isPunctuation)) return undefined;
  const key = pattern.slice(0, -2);
  return {
    operands: [...key, replacement[1]].join(" "),
    words: `${key.length > 0 ? "learn-for" : "learn"} ${pattern.at(-1)}`,
  };
}
