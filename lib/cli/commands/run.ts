import { formatHeadline } from "../../core/diagnostic.ts";
import { drain } from "../../core/execution.ts";
import type { Arguments } from "../arguments.ts";
import { UsageError } from "../failure.ts";
import { report, warn, write, writeError } from "../io/output.ts";
import { EXECUTORS, programLang } from "../lang.ts";
import { readSources, settingsOf, statusOf } from "../program.ts";

export async function run(args: Arguments): Promise<number> {
  const settings = { ...settingsOf(args), warn };
  const lang = programLang(args);
  if (args.has("trace") && lang === "woden") {
    throw new UsageError("--trace shows rewrites, and woden makes none");
  }
  const execute = await EXECUTORS[lang]();
  const sources = readSources(args);
  const start = performance.now();
  const ending = drain(execute(sources, settings), write);
  const milliseconds = performance.now() - start;

  if (ending.status !== "halted" || Deno.stderr.isTerminal()) {
    const { LANGUAGES } = await import("../../languages.ts");
    const { diagnostic, stuck } = LANGUAGES[lang].whyEnded(ending);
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
