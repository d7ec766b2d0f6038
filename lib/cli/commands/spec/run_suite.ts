import { diagnostic } from "../../../core/diagnostic.ts";
import { counted, printable } from "../../../core/wording.ts";
import type { Job } from "../../../literate/model/executor.ts";
import { type Result, statusOf, staysFailed } from "../../../literate/model/result.ts";
import type { Test } from "../../../literate/model/test.ts";
import { type Plan, plan } from "../../../literate/planning/plan.ts";
import type { Reporter } from "../../../literate/reporters/reporter.ts";
import { runJobs } from "../../../literate/running/run_jobs.ts";
import type { ShellHost } from "../../../shell/host.ts";
import { EXIT } from "../../failure.ts";
import { flush, warn, write, writeError } from "../../io/output.ts";
import { documentFolder, inRepository } from "../../io/paths.ts";
import { Progress } from "../../io/progress.ts";
import { ClosedPipe, drained, throwIfFailed } from "../../io/streams.ts";
import type { BaselineFile } from "./baseline_file.ts";
import { implementationsOf } from "./implementations.ts";
import type { SpecOptions } from "./options.ts";
import { rerunCommand } from "./rerun.ts";
import { addWarnings, type Suite, warnAt } from "./suite.ts";
import type { Updates } from "./update_files.ts";

const DEFAULT_SHELL_TIMEOUT_SECONDS = 60;

/** All that one run of a suite has. */
interface Run {
  suite: Suite;
  options: SpecOptions;
  /** Only with `--allow-shell`. */
  host: ShellHost | undefined;
  baselineFile: BaselineFile | undefined;
  signal: AbortSignal;
  onWritten: ((path: string) => void) | undefined;
}

/** Runs, reports and perhaps updates the suite, and gives the exit status. `onWritten` is told of each file that changes. */
export async function runSuite(
  suite: Suite,
  options: SpecOptions,
  signal: AbortSignal,
  onWritten?: (path: string) => void,
): Promise<number> {
  const baselineFile = await openBaseline(suite, options);
  const host = options.allowsShell ? await openHost(options, signal) : undefined;
  try {
    const status = await runAndReport({ suite, options, host, baselineFile, signal, onWritten });
    flush();
    await drained();
    return status;
  } catch (error) {
    // With no one left to read the verdicts, the run must not count as a pass.
    if (error instanceof ClosedPipe && !options.watches) return EXIT.fault;
    throw error;
  } finally {
    if (host) await closeHost(host);
  }
}

async function openBaseline(suite: Suite, options: SpecOptions): Promise<BaselineFile | undefined> {
  if (!options.baseline) return undefined;
  const { BaselineFile } = await import("./baseline_file.ts");
  return new BaselineFile(options.baseline.path, options.baseline.isRecorded, suite, options);
}

async function openHost(options: SpecOptions, signal: AbortSignal): Promise<ShellHost> {
  const { ShellHost } = await import("../../../shell/host.ts");
  return new ShellHost({
    ...options.dialect.shell,
    timeoutSeconds: options.timeoutSeconds ?? DEFAULT_SHELL_TIMEOUT_SECONDS,
    keepsScratchFolders: options.keepsScratchFolders,
    folderOf: documentFolder,
    warn: (message) => warn(diagnostic(message)),
    signal,
  });
}

async function closeHost(host: ShellHost): Promise<void> {
  await host.close();
  if (!host.folders.areKept) return;
  for (const { file, folder } of host.folders.made) {
    writeError(`${printable(`kept the scratch folder of ${file}: ${folder}`)}\n`);
  }
}

async function runAndReport(run: Run): Promise<number> {
  const { suite, options, host, signal } = run;
  const { jobs, leftOut } = await plan(suite.tests, implementationsOf(suite, options, host), {
    chosen: options.chosenImplementations,
    skipsUnimplemented: options.isCavalier,
    advice: "declare one, or also name the file that does",
    signal,
  });
  const reporter = options.format.create({
    jobs,
    isVerbose: options.isVerbose,
    willUpdate: options.updates,
    notes: notesOn(run, leftOut),
    inRepository,
    rerun: (test) => rerunCommand(test, suite.declarations, options.rerunFlags),
  });
  write(reporter.start?.() ?? "");
  const results = await runWithProgress(run, jobs, reporter);

  const isInterrupted = signal.aborted;
  const updates = await update(run, jobs, results);
  const updated = updates?.updated ?? new Set<Test>();
  const baselineNotes = isInterrupted ? [] : concludeBaseline(run, results);
  const summary = { results, warnings: suite.warnings, updated, isInterrupted };
  write(reporter.finish(summary));
  writeError(reporter.aside?.(summary) ?? "");
  for (const note of [...updates?.notes ?? [], ...baselineNotes]) {
    writeError(`${printable(note)}\n`);
  }

  if (isInterrupted) {
    writeError(`interrupted after ${results.length} of ${counted(jobs.length, "test")}\n`);
    return EXIT.interrupted;
  }
  if (options.isStrict && nothingRanForWantOfShell(results)) {
    writeError("wanda: --strict, and no test ran; add --allow-shell\n");
    return EXIT.fault;
  }
  const isGreen = results.length === jobs.length &&
    !results.some((result) => staysFailed(result, updated));
  return isGreen ? EXIT.success : EXIT.fault;
}

function notesOn({ suite, options }: Run, leftOut: Plan["leftOut"]): string[] {
  const illustrations = options.isVerbose ? suite.illustrations : [];
  const notes = illustrations.map((place) => `no test: the fence at ${place}`);
  for (const [name, { file, line }] of leftOut) {
    notes.push(`left out: ${name}, since its condition at ${file}:${line} fails`);
  }
  return notes;
}

async function runWithProgress(
  { suite, options, baselineFile, signal }: Run,
  jobs: readonly Job[],
  reporter: Reporter,
): Promise<Result[]> {
  const progress = new Progress(jobs.length);
  try {
    return await runJobs(jobs, {
      parallel: options.parallel,
      failFast: options.failsFast,
      matching: options.matching,
      knownFailures: baselineFile?.baseline,
      signal,
      onStart: ({ test }) => progress.started(test),
      onWarning(test, message) {
        progress.erase();
        warnAt(suite, test, message);
      },
      onResult(result) {
        throwIfFailed();
        progress.finished(statusOf(result));
        const text = reporter.result?.(result);
        if (!text) return;
        progress.erase();
        write(text);
        flush();
      },
    });
  } finally {
    progress.stop();
  }
}

async function update(
  { suite, options, host, signal, onWritten }: Run,
  jobs: readonly Job[],
  results: readonly Result[],
): Promise<Updates | undefined> {
  const hasFailures = results.some(({ verdict }) => verdict.kind === "fail");
  if (!options.updates || !hasFailures || signal.aborted) return undefined;
  // A test that --fail-fast cut short has not run on all its implementations.
  const cutShort = jobs[results.length]?.test;
  const complete = results.filter(({ test }) => test !== cutShort);
  const { updateFiles } = await import("./update_files.ts");
  const { usesPatterns } = options.dialect;
  return await updateFiles(suite, complete, { usesPatterns, host, onWritten });
}

/** Records the baseline, or else warns of its idle entries. It gives what to say after the report. */
function concludeBaseline(
  { suite, baselineFile, onWritten }: Run,
  results: readonly Result[],
): string[] {
  if (!baselineFile) return [];
  if (!baselineFile.isRecorded) {
    addWarnings(suite, baselineFile.warnings());
    return [];
  }
  const notes = baselineFile.record(results);
  onWritten?.(baselineFile.path);
  return notes;
}

function nothingRanForWantOfShell(results: readonly Result[]): boolean {
  const needsShell = ({ verdict }: Result): boolean =>
    verdict.kind === "skip" && verdict.reason.kind === "shell-not-allowed";
  return results.every((result) => statusOf(result) === "skipped") && results.some(needsShell);
}
