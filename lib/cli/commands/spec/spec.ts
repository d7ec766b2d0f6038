import type { Diagnostic } from "../../../core/diagnostic.ts";
import { LIMITS } from "../../../core/limits.ts";
import { counted, printable, quoted } from "../../../core/wording.ts";
import { builtinExecutors, DEFAULT_TIMEOUT_SECONDS } from "../../../functionalities.ts";
import { staysFailed } from "../../../literate/model.ts";
import { withoutCommands } from "../../../literate/reporters/github.ts";
import { LISTINGS } from "../../../literate/reporters/list.ts";
import { REFUSALS, REPORTERS } from "../../../literate/reporters/mod.ts";
import { runTests } from "../../../literate/running/run_tests.ts";
import { ScratchFolders } from "../../../shell/processes/scratch_folders.ts";
import { Supervisor } from "../../../shell/processes/supervisor.ts";
import type { Arguments } from "../../arguments.ts";
import { EXIT, UsageError } from "../../failure.ts";
import { chooseColour } from "../../io/colour.ts";
import { environment } from "../../io/environment.ts";
import { interruption } from "../../io/interruption.ts";
import { ClosedPipe, filterErrors, flush, report, write, writeError } from "../../io/output.ts";
import { relativeTo } from "../../io/paths.ts";
import { Progress } from "../../io/progress.ts";
import { chosenLang } from "../../lang.ts";
import { settingsOf } from "../../program.ts";
import { withCramSettings } from "./cram_settings.ts";
import { chosenDialect } from "./dialect.ts";
import { namedFiles } from "./named_files.ts";
import { adviceWithoutTests } from "./no_tests.ts";
import { NO_SHELL, plan, type PlanOptions } from "./plan.ts";
import { rerunCommand } from "./rerun.ts";
import { loadSuite, type Suite, warnAt } from "./suite.ts";
import { findTargets } from "./targets.ts";
import { updateFiles } from "./update_files.ts";
import { watch, type Watcher } from "./watch.ts";

const DEFAULT_SHELL_TIMEOUT_SECONDS = 60;

interface Options extends PlanOptions {
  args: Arguments;
  /** About the settings. */
  warnings: Diagnostic[];
  reporter: string;
  lists: boolean;
  parallel: number;
  watcher?: Watcher;
}

export async function spec(given: Arguments): Promise<number> {
  const { args, warnings } = given.has("cram")
    ? withCramSettings(given)
    : { args: given, warnings: [] };
  chooseColour(args);
  const timeout = timeoutOf(args);
  const dialect = chosenDialect(args);
  const options: Options = {
    args,
    warnings,
    reporter: args.choice("reporter", Object.keys(REPORTERS)) ?? "pretty",
    lists: args.has("list") || args.has("dump"),
    parallel: args.count("jobs", 1) ?? 1,
    allowShell: args.has("allow-shell"),
    dialect,
    chosen: args.all("implementation").map(String),
    cavalier: args.has("cavalier"),
    transcriptShell: args.text("shell"),
    builtins: !dialect.hasBuiltins ? new Map() : builtinExecutors(
      chosenLang(args) ?? "wanda",
      settingsOf(args),
      timeout ?? DEFAULT_TIMEOUT_SECONDS,
    ),
    shellTimeoutSeconds: timeout ?? DEFAULT_SHELL_TIMEOUT_SECONDS,
  };
  filterErrors(options.reporter === "github" ? withoutCommands : String);
  if (options.lists && !(options.reporter in LISTINGS)) {
    throw new UsageError("--list needs the reporter pretty or json");
  }
  if (!args.has("watch")) return await runOrRefuse(options, interruption);
  const signal = interruption();
  await watch(
    args,
    dialect,
    (watcher) => runOrRefuse({ ...options, watcher }, () => signal),
    signal,
  );
  return EXIT.interrupted;
}

function timeoutOf(args: Arguments): number | undefined {
  const text = args.text("timeout");
  if (text === undefined) return undefined;
  if (Number(text) > 0) return Math.min(Number(text), LIMITS.timeoutSeconds);
  throw new UsageError(`--timeout needs a positive number of seconds, not ${quoted(text)}`);
}

function inRepository(file: string): string {
  return relativeTo(environment("GITHUB_WORKSPACE"), file);
}

/** Errors go to stderr, but a machine reads only the report. */
function refuse(errors: Diagnostic[], { reporter }: Options): number {
  write(REFUSALS[reporter]?.(errors, { inRepository }) ?? "");
  flush();
  return EXIT.usage;
}

async function runOrRefuse(options: Options, listen: () => AbortSignal): Promise<number> {
  try {
    return await runOnce(options, listen);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    report(error.diagnostic);
    return refuse([error.diagnostic], options);
  }
}

async function runOnce(options: Options, listen: () => AbortSignal): Promise<number> {
  const { args } = options;
  const filters = args.all("filter").map(String);
  const targets = findTargets(args, options.dialect);
  targets.warnings.push(...options.warnings);
  const suite = loadSuite(targets, filters, options);
  if (suite.errors.length > 0) return refuse(suite.errors, options);
  if (suite.tests.length === 0 && !args.has("cavalier")) {
    const paths = args.paths.length > 0 ? args.paths : options.dialect.defaultPaths;
    const where = `no tests found in ${paths.join(args.paths.length > 0 ? ", " : " or ")}${
      args.has("ignore") ? ", less what --ignore names" : ""
    }`;
    throw new UsageError(
      filters.length === 0
        ? [where, ...adviceWithoutTests(suite, options.dialect, paths)].join("; ")
        : `${where} that match ${filters.map((text) => quoted(text)).join(" or ")}`,
    );
  }
  const strictly = (status: number): number => {
    if (status !== EXIT.success || !args.has("strict") || suite.warnings.length === 0) {
      return status;
    }
    writeError(
      `wanda: --strict, and there ${suite.warnings.length === 1 ? "is" : "are"} ${
        counted(suite.warnings.length, "warning")
      }\n`,
    );
    return EXIT.fault;
  };
  if (options.lists) {
    write(LISTINGS[options.reporter](suite.tests));
    flush();
    return strictly(EXIT.success);
  }
  options.watcher?.follow(options.allowShell ? namedFiles(suite) : []);
  const supervisor = new Supervisor();
  const folders = new ScratchFolders(supervisor, args.has("keep-tmpdir"));
  try {
    return strictly(await runSuite(suite, options, folders, listen()));
  } catch (error) {
    // With no one left to read the verdicts, the run must not count as a pass.
    if (error instanceof ClosedPipe && !args.has("watch")) return EXIT.fault;
    throw error;
  } finally {
    await supervisor.close();
    for (const { file, folder } of folders.areKept ? folders.made : []) {
      writeError(`${printable(`kept the scratch folder of ${file}: ${folder}`)}\n`);
    }
  }
}

async function runSuite(
  suite: Suite,
  options: Options,
  folders: ScratchFolders,
  signal: AbortSignal,
): Promise<number> {
  const { args } = options;
  const { jobs, notes } = await plan(suite, options, folders, signal);
  const illustrations = args.has("verbose") ? suite.illustrations : [];
  const reporter = REPORTERS[options.reporter]({
    verbose: args.has("verbose"),
    warnings: suite.warnings,
    notes: [...illustrations.map((place) => `no test: the fence at ${place}`), ...notes],
    inRepository,
    updates: args.has("update"),
    jobs,
    rerun: (test) => rerunCommand(test, suite.declarations, args),
  });
  write(reporter.start?.() ?? "");
  const progress = new Progress(jobs.length);
  const results = await runTests(jobs, {
    parallel: options.parallel,
    matching: options.dialect.matching,
    failFast: args.has("fail-fast"),
    signal,
    onStart: ({ test }) => progress.started(test),
    onWarning(test, message) {
      progress.erase();
      warnAt(suite, test, message);
    },
    onResult(result) {
      progress.finished(result);
      const text = reporter.result?.(result);
      if (!text) return;
      progress.erase();
      write(text);
      flush();
    },
  }).finally(() => progress.stop());

  // A test that --fail-fast cut short was not heard on all its implementations.
  const cutShort = jobs[results.length]?.test;
  const hasFailures = results.some(({ status }) => status === "failed");
  const updates = args.has("update") && hasFailures && !signal.aborted
    ? await updateFiles(suite, results.filter(({ test }) => test !== cutShort), {
      matching: options.dialect.matching,
      folders,
      onWritten: options.watcher?.wrote,
    })
    : undefined;
  write(reporter.finish(results, signal.aborted, updates?.mended));
  flush();
  if (updates) writeError(updates.notes);

  if (signal.aborted) {
    writeError(`interrupted after ${results.length} of ${counted(jobs.length, "test")}\n`);
    return EXIT.interrupted;
  }
  const fails = cutShort !== undefined ||
    results.some((result) => staysFailed(result, updates?.mended));
  const needsShell = args.has("strict") && results.every(({ status }) => status === "skipped") &&
    results.some(({ outcome }) => outcome.text === NO_SHELL);
  if (needsShell) writeError("wanda: --strict, and no test ran; add --allow-shell\n");
  return fails || needsShell ? EXIT.fault : EXIT.success;
}
