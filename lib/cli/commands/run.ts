import { formatHeadline } from "../../core/diagnostic.ts";
import { drain } from "../../core/execution.ts";
import type { Language } from "../../core/language.ts";
import { execute } from "../../wanda/execute.ts";
import { Machine } from "../../wanda/machine/machine.ts";
import type { Arguments } from "../arguments.ts";
import { UsageError } from "../failure.ts";
import { report, warn, write, writeError } from "../io/output.ts";
import { langOfFile, readSources, settingsOf, statusOf } from "../program.ts";

const RUNAWAY = "is a base case missing or misspelled? `wanda check` may tell";

export async function run(args: Arguments): Promise<number> {
  const settings = { ...settingsOf(args), warn };
  const executor = await executorFor(args);
  const sources = readSources(args);
  const start = performance.now();
  const ending = drain(executor(sources, settings), write);
  const milliseconds = performance.now() - start;

  if (ending.status !== "halted") {
    const notes = ending.status === "size-limit" && Deno.stderr.isTerminal() ? [RUNAWAY] : [];
    report({ ...ending.reason().diagnostic, notes });
  } else if (Deno.stderr.isTerminal()) {
    const { diagnostic, stuck } = ending.reason();
    if (stuck) writeError(`${formatHeadline(diagnostic, "hint")}\n`);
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

/** The default language is reached directly, since loading all three would slow every start. */
async function executorFor(args: Arguments): Promise<Language["execute"]> {
  if (!args.has("lang") && args.paths.every((path) => langOfFile(path) === "wanda")) {
    return (sources, settings) => execute(new Machine(sources, settings));
  }
  const lang = (await import("../lang.ts")).programLang(args);
  const language = (await import("../../languages.ts")).LANGUAGES[lang];
  if (args.has("trace") && !language.steps) {
    throw new UsageError(`--trace shows rewrites, and ${lang} makes none`);
  }
  return language.execute;
}
