import { formatHeadline } from "../../core/diagnostic.ts";
import { cutShort, type Ending, type Execution } from "../../core/execution.ts";
import type { Language } from "../../core/language.ts";
import type { Arguments } from "../arguments.ts";
import { EXIT, UsageError } from "../failure.ts";
import { STDIN } from "../io/input.ts";
import { report, warn, write, writeError } from "../io/output.ts";
import { readSources, settingsOf, statusOf } from "../program.ts";

/** Most runs end sooner, and so never pay for listening to signals. */
const SHORT_RUN_MILLISECONDS = 100;

export async function run(args: Arguments): Promise<number> {
  const settings = { ...settingsOf(args), warn };
  const { execute } = await machineFor(args);
  const sources = readSources(args);
  const start = performance.now();
  const execution = execute(sources, settings);
  // Deno's first signal listener would undo `nohup`, so only a run that has a terminal gets one.
  const ownEnding =
    runFor(execution, Deno.stderr.isTerminal() ? SHORT_RUN_MILLISECONDS : Infinity) ??
      await (await import("../io/interruption.ts")).runUntilCtrlC(execution);
  const ending = ownEnding ?? cutShort(execution, "interrupted");
  const milliseconds = performance.now() - start;

  if (ending.status !== "halted" || Deno.stderr.isTerminal()) {
    const { diagnostic, stuck } = (await languageOf(args)).whyEnded(ending);
    if (ending.status !== "halted") report(diagnostic);
    else if (stuck) writeError(`${formatHeadline(diagnostic, "hint")}\n`);
  }
  if (args.has("stats")) {
    const { steps, compiledSteps } = ending;
    writeError(`steps: ${steps}\ntime: ${milliseconds.toFixed(1)} ms\n`);
    if (compiledSteps !== undefined) {
      // Rounded down, so that 100% means all.
      const percent = Math.floor(1000 * compiledSteps / (steps || 1)) / 10;
      writeError(`compiled: ${compiledSteps} (${percent}%)\n`);
    }
  }
  return ownEnding ? statusOf(ending) : EXIT.interrupted;
}

function runFor(execution: Execution, milliseconds: number): Ending | undefined {
  const deadline = performance.now() + milliseconds;
  while (performance.now() < deadline) {
    const next = execution.next();
    if (next.done) return next.value;
    write(next.value);
  }
  return undefined;
}

/** Loading every language, with its diagnosis, would make a short run a third longer. */
async function machineFor(args: Arguments): Promise<Pick<Language, "execute">> {
  const allEndIn = (extension: string): boolean =>
    !args.has("lang") && args.paths.every((path) => path === STDIN || path.endsWith(extension));
  if (allEndIn(".wanda")) {
    const [{ execute }, { Machine }] = await Promise.all([
      import("../../wanda/execute.ts"),
      import("../../wanda/machine/machine.ts"),
    ]);
    return { execute: (sources, settings) => execute(new Machine(sources, settings)) };
  }
  if (allEndIn(".woden") && !args.has("trace")) return await import("../../woden/execute.ts");
  return await languageOf(args);
}

async function languageOf(args: Arguments): Promise<Language> {
  const { LANGUAGES } = await import("../../languages.ts");
  const lang = (await import("../lang.ts")).programLang(args);
  if (args.has("trace") && !LANGUAGES[lang].rewrites) {
    throw new UsageError(`--trace shows rewrites, and ${lang} makes none`);
  }
  return LANGUAGES[lang];
}
