import { bold, dim, yellow } from "@std/fmt/colors";
import { formatHeadline, ProgramError } from "../../core/diagnostic.ts";
import { drain, type Ending, type Execution } from "../../core/execution.ts";
import { type Step, type StepFilter, type Stepper, wantedSteps } from "../../core/stepping.ts";
import { abridged, counted, printable } from "../../core/wording.ts";
import { LANGUAGES } from "../../languages.ts";
import type { Arguments } from "../arguments.ts";
import { UsageError } from "../failure.ts";
import { chooseColour } from "../io/colour.ts";
import { warn, write } from "../io/output.ts";
import { CONTEXT, stepLine, STEPS_SHOWN } from "../io/step_lines.ts";
import { programLang } from "../lang.ts";
import { readSources, settingsOf, statusOf } from "../program.ts";

/** A program that needs explaining may well be endless. */
const DEFAULT_MAX_STEPS = 100_000_000;
const LAST_STEPS_SHOWN = 20;
/** How much further back each search for the last wanted steps starts. */
const WIDENING = 256;
const RESULT_WIDTH = 800;

export function explain(args: Arguments): number {
  const language = LANGUAGES[programLang(args)];
  chooseColour(args);
  const from = args.count("from", 1);
  const last = args.count("last");
  const show = args.count("show");
  if (last !== undefined && from !== undefined) {
    throw new UsageError("give --from or --last, not both");
  }
  const first = show ?? (last === undefined ? STEPS_SHOWN : 0);
  const final = last ?? (show === undefined && from === undefined ? LAST_STEPS_SHOWN : 0);
  const filter = { word: args.text("only"), usersOnly: args.has("no-builtins") };
  const settings = settingsOf(args);
  settings.maxSteps ??= DEFAULT_MAX_STEPS + (from ?? 1) - 1;
  const sources = readSources(args);
  const stepperAfter = (steps: number): Stepper => {
    const stepper = language.stepper(sources, settings, CONTEXT);
    stepper.skipTo(steps);
    return stepper;
  };

  let shown = 0;
  const put = (step: Step): void => {
    write(stepLine(step, sources.length > 1));
    shown++;
  };
  const opening = stepperAfter((from ?? 1) - 1);
  wantedSteps(opening, filter).take(first).forEach(put);
  const passed = opening.steps;

  // Running again from the start is quicker than stepping through the rest.
  const { result, ending } = runToEnd(language.execute(sources, { ...settings, warn }));
  const total = ending instanceof ProgramError ? stepperAfter(Infinity).steps : ending.steps;
  const start = startOfLast(final, passed, total, filter, stepperAfter);
  if (start > passed) {
    const gap = counted(start - passed, "more step");
    write(`${dim(`      … ${gap}; --from N shows the steps from N`)}\n`);
  }
  if (start < total) wantedSteps(stepperAfter(start), filter).forEach(put);
  if (shown === 0 && first + final > 0 && total > 0) write(`${dim("      no such step")}\n`);

  write(`${shown > 0 ? "\n" : ""}after ${counted(total, "step")}: ${bold(result)}\n`);
  if (ending instanceof ProgramError) throw ending;
  const { diagnostic, stuck } = language.whyEnded(ending);
  const why = formatHeadline(diagnostic);
  write(`${stuck || ending.status !== "halted" ? yellow(why) : why}\n`);
  for (const note of diagnostic.notes) write(`  ${printable(note)}\n`);
  return statusOf(ending);
}

/** How many steps come before the last `count` that are wanted, but `passed` at least. */
function startOfLast(
  count: number,
  passed: number,
  total: number,
  filter: StepFilter,
  stepperAfter: (steps: number) => Stepper,
): number {
  if (count === 0 || (filter.word === undefined && !filter.usersOnly)) {
    return Math.max(passed, total - count);
  }
  for (let span = count * WIDENING;; span *= WIDENING) {
    const start = Math.max(passed, total - span);
    let numbers: number[] = [];
    for (const { number } of wantedSteps(stepperAfter(start), filter)) {
      if (numbers.push(number) > 2 * count) numbers = numbers.slice(-count);
    }
    if (numbers.length >= count) return numbers.at(-count)! - 1;
    if (start === passed) return passed;
  }
}

/** Keeps only the two ends of what is printed. */
function runToEnd(execution: Execution): { result: string; ending: Ending | ProgramError } {
  let head = "";
  let tail: string[] = [];
  let isWhole = true;
  let ending: Ending | ProgramError;
  try {
    ending = drain(execution, (text) => {
      if (head.length < RESULT_WIDTH) head += text;
      else if (text !== "" && tail.push(text) > 3) [tail, isWhole] = [tail.slice(1), false];
    });
  } catch (error) {
    if (!(error instanceof ProgramError)) throw error;
    [head, ending] = [`${head}${head && " "}(an error)`, error];
  }
  const symbols = `${head}${isWhole ? "" : " … "}${tail.join("")}`.trimEnd().split(/ +/);
  return {
    result: abridged(symbols, RESULT_WIDTH).join(" ").split("\n").map(printable).join("\n"),
    ending,
  };
}
