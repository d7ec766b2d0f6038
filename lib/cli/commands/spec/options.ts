import type { Diagnostic } from "../../../core/diagnostic.ts";
import type { Settings } from "../../../core/execution.ts";
import { LIMITS } from "../../../core/limits.ts";
import { quoted } from "../../../core/wording.ts";
import type { Lang } from "../../../languages.ts";
import { cram, type Dialect, FALDERAL, MARKDOWN } from "../../../literate/dialects.ts";
import type { MatchingOptions } from "../../../literate/matching/options.ts";
import { REPORTER_NAMES, REPORTERS } from "../../../literate/reporters/registry.ts";
import type { ReportFormat } from "../../../literate/reporters/reporter.ts";
import type { Arguments } from "../../arguments.ts";
import { UsageError } from "../../failure.ts";
import { STDIN } from "../../io/input.ts";
import { chosenLang } from "../../lang.ts";
import { settingsOf } from "../../program.ts";
import { flagsToKeep } from "./rerun.ts";

/** What the flags of `wanda spec` say. They are declared in `lib/cli/flags.ts`, and read only here. */
export interface SpecOptions {
  dialect: Dialect;
  /** Files, `FILE:LINE` and folders. With none, the dialect's defaults run. */
  paths: readonly string[];
  ignored: readonly string[];
  filters: readonly string[];
  /** The functionality that each document starts with. */
  testsFor: string | undefined;
  /** The texts of `--implementation`. */
  chosenImplementations: readonly string[];
  /** Whether tests that nothing can run are skipped, and a run with none is accepted. */
  isCavalier: boolean;

  allowsShell: boolean;
  /** In place of the documents' own choice. */
  transcriptShell: string | undefined;
  keepsScratchFolders: boolean;
  /** Absent if each implementation has its default. */
  timeoutSeconds: number | undefined;
  builtins: { lang: Lang; settings: Settings };
  matching: MatchingOptions;
  parallel: number;
  failsFast: boolean;

  baseline: { path: string; isRecorded: boolean } | undefined;
  lists: boolean;
  updates: boolean;
  watches: boolean;
  isStrict: boolean;

  format: ReportFormat;
  isVerbose: boolean;
  /** The words that "run it again" repeats. */
  rerunFlags: readonly string[];
  /** About settings that did not come from the command line. */
  warnings: readonly Diagnostic[];
}

const MOST_CRAM_INDENT = 80;

export async function specOptions(
  args: Arguments,
  warnings: readonly Diagnostic[],
): Promise<SpecOptions> {
  const dialect = dialectOf(args);
  const reporter = args.choice("reporter", REPORTER_NAMES) ?? "pretty";
  const { format } = await REPORTERS[reporter]();
  const lists = args.has("list") || args.has("dump");
  if (lists && !format.list) {
    throw new UsageError(`--list needs the reporter ${(await listingReporters()).join(" or ")}`);
  }
  return {
    dialect,
    paths: args.paths,
    ignored: args.texts("ignore"),
    filters: args.texts("filter"),
    testsFor: args.text("tests-for"),
    chosenImplementations: args.texts("implementation"),
    isCavalier: args.has("cavalier"),

    allowsShell: args.has("allow-shell"),
    transcriptShell: args.text("shell"),
    keepsScratchFolders: args.has("keep-tmpdir"),
    timeoutSeconds: timeoutOf(args),
    builtins: { lang: chosenLang(args) ?? "wanda", settings: settingsOf(args) },
    matching: { usesPatterns: dialect.usesPatterns, spaceChange: spaceChangeOf(args) },
    parallel: args.count("jobs", 1) ?? 1,
    failsFast: args.has("fail-fast"),

    baseline: baselineOf(args),
    lists,
    updates: args.has("update"),
    watches: args.has("watch"),
    isStrict: args.has("strict"),

    format,
    isVerbose: args.has("verbose"),
    rerunFlags: flagsToKeep(args),
    warnings,
  };
}

async function listingReporters(): Promise<string[]> {
  const names: string[] = [];
  for (const [name, load] of Object.entries(REPORTERS)) {
    if ((await load()).format.list) names.push(name);
  }
  return names;
}

function dialectOf(args: Arguments): Dialect {
  if (args.has("cram") && args.has("falderal")) {
    throw new UsageError("--cram and --falderal read different files; choose one");
  }
  if (args.has("cram")) {
    if (args.has("tests-for")) throw new UsageError("--tests-for cannot be combined with --cram");
    return cram(args.count("indent", 0, MOST_CRAM_INDENT), args.has("preserve-env"));
  }
  const stray = (["indent", "preserve-env"] as const).find((name) => args.has(name));
  if (stray) throw new UsageError(`--${stray} needs --cram`);
  return args.has("falderal") ? FALDERAL : MARKDOWN;
}

function spaceChangeOf(args: Arguments): MatchingOptions["spaceChange"] {
  const tool = (["cram", "falderal"] as const).find((name) => args.has(name));
  if (!args.has("ignore-space-change")) return tool ? undefined : "hinted";
  if (tool) throw new UsageError(`--ignore-space-change cannot be combined with --${tool}`);
  return "ignored";
}

function baselineOf(args: Arguments): SpecOptions["baseline"] {
  const path = args.text("baseline");
  const isRecorded = args.has("record-baseline");
  if (path === undefined && !isRecorded) return undefined;
  if (path === undefined) throw new UsageError("--record-baseline needs --baseline FILE");
  if (path === "" || path === STDIN) throw new UsageError("--baseline needs the name of a file");
  const rival = (["update", "fail-fast", "list", "dump"] as const).find((name) => args.has(name));
  if (isRecorded && rival) {
    throw new UsageError(`--record-baseline cannot be combined with --${rival}`);
  }
  return { path, isRecorded };
}

function timeoutOf(args: Arguments): number | undefined {
  const text = args.text("timeout");
  if (text === undefined) return undefined;
  if (Number(text) > 0) return Math.min(Number(text), LIMITS.timeoutSeconds);
  throw new UsageError(`--timeout needs a positive number of seconds, not ${quoted(text)}`);
}
