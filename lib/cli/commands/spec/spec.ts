// `wanda spec`. The stages of one run, each in its own file:
//   options → targets → suite → implementations → run_suite → update_files
// What only some runs need is imported when they do, since each module adds to the start-up time.
import type { Diagnostic } from "../../../core/diagnostic.ts";
import { counted } from "../../../core/wording.ts";
import { PlanError } from "../../../literate/planning/implementation.ts";
import type { Arguments } from "../../arguments.ts";
import { EXIT, UsageError } from "../../failure.ts";
import { chooseColour } from "../../io/colour.ts";
import { interruptibly } from "../../io/interruption.ts";
import { filterErrors, flush, report, write, writeError } from "../../io/output.ts";
import { inRepository } from "../../io/paths.ts";
import { type SpecOptions, specOptions } from "./options.ts";
import { runSuite } from "./run_suite.ts";
import { loadSuite, type Suite } from "./suite.ts";
import type { Watcher } from "./watch.ts";

export async function spec(given: Arguments): Promise<number> {
  const { args, warnings } = given.has("cram")
    ? (await import("./cram_settings.ts")).withCramSettings(given)
    : { args: given, warnings: [] };
  chooseColour(args);
  const options = await specOptions(args, warnings);
  filterErrors(options.format.filterStderr);
  if (!options.watches) return await runOnce(options);

  const { watch } = await import("./watch.ts");
  await interruptibly((signal) => watch(options, signal, (watcher) => runOnce(options, watcher)));
  return EXIT.interrupted;
}

async function runOnce(options: SpecOptions, watcher?: Watcher): Promise<number> {
  try {
    const suite = await loadSuite(options);
    if (suite.errors.length > 0) return refuse(suite.errors, options);
    if (suite.tests.length === 0 && !options.isCavalier) {
      const { whyNoTests } = await import("./no_tests.ts");
      throw new UsageError(whyNoTests(suite, options));
    }
    watcher?.follow(suite);
    const status = options.lists ? list(suite, options) : await run(suite, options, watcher);
    return status === EXIT.success && failsStrictly(suite, options) ? EXIT.fault : status;
  } catch (error) {
    if (!(error instanceof UsageError || error instanceof PlanError)) throw error;
    const { diagnostic } = error instanceof UsageError ? error : new UsageError(error.message);
    report(diagnostic);
    return refuse([diagnostic], options);
  }
}

function run(suite: Suite, options: SpecOptions, watcher?: Watcher): Promise<number> {
  if (watcher) return runSuite(suite, options, watcher.signal, watcher.wrote);
  return interruptibly((signal) => runSuite(suite, options, signal));
}

function list({ tests }: Suite, { format }: SpecOptions): number {
  write(format.list!(tests));
  flush();
  return EXIT.success;
}

/** The errors have gone to stderr, but a machine reads only the report. */
function refuse(errors: Diagnostic[], { format }: SpecOptions): number {
  write(format.refuse?.(errors, inRepository) ?? "");
  flush();
  return EXIT.usage;
}

/** If so, it says why. */
function failsStrictly({ warnings }: Suite, { isStrict }: SpecOptions): boolean {
  if (!isStrict || warnings.length === 0) return false;
  const verb = warnings.length === 1 ? "is" : "are";
  writeError(`wanda: --strict, and there ${verb} ${counted(warnings.length, "warning")}\n`);
  return true;
}
