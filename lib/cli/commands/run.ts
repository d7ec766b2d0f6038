import { formatHeadline } from "../../core/diagnostic.ts";
import { drain } from "../../core/execution.ts";
import type { Language } from "../../core/language.ts";
import type { Arguments } from "../arguments.ts";
import { UsageError } from "../failure.ts";
import { STDIN } from "../io/input.ts";
import { report, warn, write, writeError } from "../io/output.ts";
import { readSources, settingsOf, statusOf } from "../program.ts";

export async function run(args: Arguments): Promise<number> {
  const settings = { ...settingsOf(args), warn };
  const { execute } = await machineFor(args);
  const sources = readSources(args);
  const start = performance.now();
  const ending = drain(execute(sources, settings), write);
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
  return statusOf(ending);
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
