import { bold, dim, yellow } from "@std/fmt/colors";
import { formatHeadline } from "../../core/diagnostic.ts";
import { drain } from "../../core/execution.ts";
import { counted, printable } from "../../core/wording.ts";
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
const RESULT_WIDTH = 400;

export function explain(args: Arguments): number {
  const lang = programLang(args);
  const language = LANGUAGES[lang];
  if (!language.steps) {
    throw new UsageError(`explain shows rewrites, and ${lang} makes none; try \`wanda check\``);
  }
  chooseColour(args);
  const settings = settingsOf(args);
  settings.maxSteps ??= DEFAULT_MAX_STEPS;
  const show = args.count("show") ?? STEPS_SHOWN;
  const sources = readSources(args);

  let shown = 0;
  for (const step of language.steps(sources, settings, CONTEXT).take(show)) {
    write(stepLine(step, sources.length > 1));
    shown++;
  }

  // Running again from the start is quicker than stepping through the rest.
  let [head, tail] = ["", ""];
  const ending = drain(language.execute(sources, { ...settings, warn }), (text) => {
    const room = RESULT_WIDTH - head.length;
    head += text.slice(0, room);
    tail = (tail + text.slice(room)).slice(-RESULT_WIDTH);
  });
  if (ending.steps > shown) {
    write(`${dim(`      … ${counted(ending.steps - shown, "more step")}; --show N shows N`)}\n`);
  }
  const result = (tail.length < RESULT_WIDTH ? head + tail : `${head} … ${tail}`).trimEnd();
  const { diagnostic, stuck } = language.whyEnded(ending);
  const why = formatHeadline(diagnostic);
  write(
    `${shown > 0 ? "\n" : ""}after ${counted(ending.steps, "step")}: ${bold(printable(result))}\n`,
  );
  write(`${stuck || ending.status !== "halted" ? yellow(why) : why}\n`);
  return statusOf(ending);
}
