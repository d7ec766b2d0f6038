import {
  type Alternative,
  type Repeat,
  ROOM_FOR_A_SAMPLE,
  runawayNotes,
  sampleRepeats,
} from "../../core/runaway.ts";
import { locate, placeLabel } from "../../core/source.ts";
import type { Step } from "../../core/stepping.ts";
import { WandaStepper } from "../stepper.ts";
import type { Rewriter } from "../string/rewriter.ts";
import { type Definition, ruleText } from "../syntax/definition.ts";
import { outline } from "../syntax/outline.ts";
import { isInteger } from "../syntax/tokens.ts";
import { misspeltRuleMessage, misspeltRules } from "./misspelt_rules.ts";

const MOST_BYTES_IN_A_SAMPLE = 2 ** 22;
const SYMBOLS_SEARCHED = 100;

/** Notes on what was repeating when a limit stopped the machine, which it runs a little further to see. */
export function whyRunaway(machine: Rewriter): string[] {
  const { tape, symbols: { bigs } } = machine;
  machine.settings = { ...machine.settings, maxSteps: undefined, warn: undefined };
  tape.maxSize += ROOM_FOR_A_SAMPLE;
  const stepper = new WandaStepper(machine, 1);
  const mostBytes = bigs.bytesStored + MOST_BYTES_IN_A_SAMPLE;
  const sampled = sampleRepeats(stepper, () => bigs.bytesStored > mostBytes);
  if (stepper.ending?.status === "halted") return [];
  const rules = machine.spelledDefinitions();
  const repeats = sampled.length > 0 ? sampled : pendingRecursion(machine, rules);

  const wordOf = ({ rule }: Repeat): string | undefined =>
    triggerOf(rule.name.split(" -> ")[0].split(" "));
  const alternativesTo = (repeat: Repeat): Alternative[] => {
    const word = wordOf(repeat);
    return rules.filter((rule) =>
      triggerOf(rule.pattern) === word && ruleText(rule) !== repeat.rule.name
    )
      .map(alternative);
  };
  const misspelt = misspeltRules(outline(machine.sources)).find(({ meant }) =>
    repeats.map(wordOf).includes(meant)
  );
  const notes = runawayNotes(repeats, alternativesTo);
  return misspelt
    ? [...notes, `at ${placeLabel(misspelt.typo)}, ${misspeltRuleMessage(misspelt)}`]
    : notes;
}

/** Where steps are too dear to sample, the recursive rules for the words that are next. */
function pendingRecursion(machine: Rewriter, rules: Definition<string>[]): Repeat[] {
  const { position, size } = machine.tape;
  const pending = machine.spellBriefly(position, Math.min(size, position + SYMBOLS_SEARCHED));
  return rules.filter(({ pattern, replacement }) =>
    [pending, replacement].every((symbols) => symbols.includes(pattern.at(-1)!))
  ).map((rule) => (
    {
      rule: { kind: "user", name: ruleText(rule), location: rule.place && locate(rule.place) },
      steps: [],
    }
  ));
}

/** The word after the `$`, or in the draft dialect the last. */
function triggerOf(pattern: readonly string[]): string | undefined {
  return pattern.includes("$") ? pattern[pattern.indexOf("$") + 1] : pattern.at(-1);
}

function alternative({ pattern, place }: Definition<string>): Alternative {
  const beforeWord = (symbols: readonly string[]): string | undefined =>
    symbols.filter((symbol) => symbol !== "$").at(-2);
  const isOnlyContext = pattern.filter((symbol) => symbol !== "$").length === 2;
  const number = beforeWord(pattern) ?? "";
  const argumentIn = ({ left, redex }: Step): string | undefined => beforeWord([...left, ...redex]);
  return {
    text: pattern.join(" "),
    location: place && locate(place),
    typo: isInteger(number) && String(BigInt(number)) !== number
      ? `matches by spelling, and arithmetic gives ${BigInt(number)}`
      : undefined,
    baseCase: isInteger(number) && isOnlyContext
      ? { value: Number(number), argumentIn }
      : undefined,
  };
}
