import { counted, quoted } from "../../../core/wording.ts";
import { builtinExecutors, DEFAULT_TIMEOUT_SECONDS } from "../../../functionalities.ts";
import type { Executor } from "../../../literate/model.ts";
import { LISTINGS } from "../../../literate/reporters/list.ts";
import { REPORTERS } from "../../../literate/reporters/mod.ts";
import { runTests } from "../../../literate/running/run_tests.ts";
import type { Arguments } from "../../arguments.ts";
import { EXIT, UsageError } from "../../failure.ts";
import { chooseColour } from "../../io/colour.ts";
import { interruption } from "../../io/interruption.ts";
import { ClosedPipe, flush, write, writeError } from "../../io/output.ts";
import { Progress } from "../../io/progress.ts";
import { chosenLang } from "../../lang.ts";
import { settingsOf } from "../../program.ts";
import { plan } from "./plan.ts";
import { rerunCommand } from "./rerun.ts";
import { loadSuite, type Suite } from "./suite.ts";
import { findTargets, type Targets } from "./targets.ts";
import { updateFiles } from "./update_files.ts";
import { watch } from "./watch.ts";

const DEFAULT_SHELL_TIMEOUT_SECONDS = 60;
const LONGEST_TIMEOUT_SECONDS = 2_000_000;

interface Options {
  args: Arguments;
  reporter: string;
  lists: boolean;
  parallel: number;
  builtins: Map<string, Executor>;
  shellTimeoutSeconds: number;
}

export async function spec(args: Arguments): Promise<number> {
  chooseColour(args);
  const timeout = timeoutOf(args);
  const options: Options = {
    args,
    reporter: args.choice("reporter", Object.keys(REPORTERS)) ?? "pretty",
    lists: args.has("list") || args.has("dump"),
    parallel: args.count("jobs", 1) ?? 1,
    builtins: builtinExecutors(
      chosenLang(args) ?? "wanda",
      settingsOf(args),
      timeout ?? DEFAULT_TIMEOUT_SECONDS,
    ),
    shellTimeoutSeconds: timeout ?? DEFAULT_SHELL_TIMEOUT_SECONDS,
  };
  if (options.lists && !(options.reporter in LISTINGS)) {
    throw new UsageError("--list needs the reporter pretty or json");
  }
  if (!args.has("watch")) return await runOnce(findTargets(args.paths), options, interruption);
  const signal = interruption();
  await watch(
    () => findTargets(args.paths),
    (targets) => runOnce(targets, options, () => signal),
    signal,
  );
  return EXIT.interrupted;
}

function timeoutOf(args: Arguments): number | undefined {
  const text = args.text("timeout");
  if (text === undefined) return undefined;
  if (Number(text) > 0) return Math.min(Number(text), LONGEST_TIMEOUT_SECONDS);
  throw new UsageError(`--timeout needs a positive number of seconds, not ${quoted(text)}`);
}

async function runOnce(
  targets: Targets,
  options: Options,
  listen: () => AbortSignal,
): Promise<number> {
  const { args } = options;
  const filter = args.text("filter");
  const suite = loadSuite(targets, filter);
  if (!suite) return EXIT.usage;
  if (suite.tests.length === 0 && !args.has("cavalier")) {
    const where = args.paths.length > 0 ? args.paths.join(", ") : "README.md or spec/";
    const why = filter === undefined
      ? '; a fence needs a language or a `-> Tests for functionality "NAME"` before it'
      : ` that match ${quoted(filter)}`;
    throw new UsageError(`no tests found in ${where}${why}`);
  }
  if (options.lists) {
    write(LISTINGS[options.reporter](suite.tests));
    flush();
    return EXIT.success;
  }
  try {
    return await runSuite(suite, options, listen());
  } catch (error) {
    // With no one left to read the verdicts, the run must not count as a pass.
    if (error instanceof ClosedPipe && !args.has("watch")) return EXIT.fault;
    throw error;
  }
}

async function runSuite(suite: Suite, options: Options, signal: AbortSignal): Promise<number> {
  const { args } = options;
  const allowShell = args.has("allow-shell");
  const jobs = await plan(suite, {
    ...options,
    allowShell,
    cavalier: args.has("cavalier"),
    signal,
  });
  const reporter = REPORTERS[options.reporter]({
    verbose: args.has("verbose"),
    rerun: (test) => rerunCommand(test, suite.declarations, args),
  });
  write(reporter.start?.() ?? "");
  const progress = new Progress(jobs.length);
  const results = await runTests(jobs, {
    parallel: options.parallel,
    failFast: args.has("fail-fast"),
    signal,
    onStart: ({ test }) => progress.started(test),
    onResult(result) {
      progress.finished(result);
      const text = reporter.result?.(result);
      if (!text) return;
      progress.erase();
      write(text);
      flush();
    },
  }).finally(() => progress.stop());
  write(reporter.finish(results, signal.aborted));
  flush();

  if (signal.aborted) {
    writeError(`interrupted after ${results.length} of ${counted(jobs.length, "test")}\n`);
    return EXIT.interrupted;
  }
  if (results.every(({ status }) => status !== "failed")) return EXIT.success;
  // A test that --fail-fast cut short was not heard on all its implementations.
  const cutShort = jobs[results.length]?.test;
  const isMended = args.has("update") &&
    updateFiles(suite.files, results.filter(({ test }) => test !== cutShort));
  return isMended && cutShort === undefined ? EXIT.success : EXIT.fault;
}
