import { diagnostic } from "../../../core/diagnostic.ts";
import { didYouMean } from "../../../core/suggest.ts";
import { quoted } from "../../../core/wording.ts";
import {
  type Executor,
  type ShellDeclaration,
  type Skipped,
  type WrittenTest,
} from "../../../literate/model.ts";
import type { Job } from "../../../literate/running/verdicts.ts";
import { timeLimit } from "../../../literate/running/watchdog.ts";
import { commandExecutor } from "../../../shell/commands/command_executor.ts";
import type { ScratchFolders } from "../../../shell/processes/scratch_folders.ts";
import { objectionTo, substitute } from "../../../shell/commands/substitute.ts";
import { CramDriver } from "../../../shell/transcripts/cram_driver.ts";
import { ShellDriver } from "../../../shell/transcripts/shell_driver.ts";
import { TranscriptExecutor } from "../../../shell/transcripts/transcript_executor.ts";
import { UsageError } from "../../failure.ts";
import { warn } from "../../io/output.ts";
import { documentFolder } from "../../io/paths.ts";
import { candidateOf, chooser, type ShellChoice, shellFor } from "./implementations.ts";
import type { Suite } from "./suite.ts";

export interface PlanOptions extends ShellChoice {
  builtins: ReadonlyMap<string, Executor>;
  allowShell: boolean;
  /** The texts of `--implementation`. */
  chosen: string[];
  shellTimeoutSeconds: number;
  /** Whether tests that nothing can run are skipped, rather than an error. */
  cavalier: boolean;
}

const FOLDER = "%(document-folder)";
export const NO_SHELL = "shell commands run only with --allow-shell";

/** Pairs each test with each implementation of its functionality, before any test runs. */
export async function plan(
  suite: Suite,
  options: PlanOptions,
  folders: ScratchFolders,
  signal: AbortSignal,
): Promise<{ jobs: Job<WrittenTest>[]; notes: string[] }> {
  const { allowShell, shellTimeoutSeconds: timeoutSeconds } = options;
  const isChosen = chooser(options.chosen, suite, options);
  const declared = Map.groupBy(
    suite.declarations.filter((each) => isChosen(candidateOf(each))),
    ({ functionality }) => functionality,
  );
  const needsShell = suite.tests.some(({ transcript, functionality }) =>
    transcript || declared.has(functionality)
  );
  if (allowShell && needsShell && Deno.build.os === "windows") {
    throw new UsageError("shell commands need Linux, macOS or WSL; on Windows, drop --allow-shell");
  }
  // Loading it takes a fifth as long as all the rest, so only runs that need it wait for that.
  const launcher = allowShell && declared.size > 0
    ? new (await import("../../../shell/commands/launcher.ts")).Launcher(folders.supervisor)
    : undefined;
  const leftOut = new Map<string, string>();
  const conditions = new Map<string, boolean>();

  async function holds({ condition, file, line }: ShellDeclaration): Promise<boolean> {
    if (condition === undefined) return true;
    const script = condition.includes(FOLDER)
      ? substitute(condition, new Map([[FOLDER, documentFolder(file)]]))
      : condition;
    if (!conditions.has(script)) {
      const timeUp = timeLimit(timeoutSeconds, signal);
      const { status } = await launcher!.run(script, "", timeUp);
      if (timeUp.aborted && !signal.aborted) {
        warn(diagnostic(`the condition at ${file}:${line} timed out, and counts as failed`));
      }
      conditions.set(script, status === 0 && !timeUp.aborted);
    }
    return conditions.get(script)!;
  }

  async function commandsFor(functionality: string): Promise<(Executor | Skipped)[]> {
    const distinct = new Map<string, Executor | Skipped>();
    for (const declaration of declared.get(functionality) ?? []) {
      const { command, file, line } = declaration;
      const { name } = candidateOf(declaration);
      if (allowShell && !await holds(declaration)) {
        leftOut.set(name, `left out: ${name}, since its condition at ${file}:${line} fails`);
        continue;
      }
      const objection = allowShell && objectionTo(command);
      if (objection) {
        throw new UsageError(`${file}:${line}: ${objection}; use its -file form, or stdin`);
      }
      const folder = command.includes(FOLDER) ? documentFolder(file) : "";
      const own = {
        name,
        launcher: launcher!,
        documentFolder: folder,
        timeoutSeconds,
        manners: options.dialect.shell,
      };
      distinct.set(
        `${name}\0${folder}\0${command}`,
        allowShell ? commandExecutor(command, own) : { name, skippedBecause: NO_SHELL },
      );
    }
    return [...distinct.values()];
  }

  async function executorsOf(tests: WrittenTest[]): Promise<(Executor | Skipped)[]> {
    const [{ functionality, file, line, transcript }] = tests;
    if (transcript) {
      const program = shellFor(tests[0], options);
      if (!isChosen({ name: program })) return [];
      if (!allowShell) return [{ name: program, skippedBecause: NO_SHELL }];
      const { environment, isOneScript } = options.dialect.shell;
      const own = { program, environment, folders, file, documentFolder: documentFolder(file) };
      const driver = new (isOneScript ? CramDriver : ShellDriver)({ ...own, steps: transcript });
      return [new TranscriptExecutor(transcript, driver, timeoutSeconds)];
    }
    const builtin = options.builtins.get(functionality);
    const shell = await commandsFor(functionality);
    if (builtin && isChosen(builtin)) return [builtin, ...shell];
    if (allowShell && shell.length > 0) return shell;
    const hasOthers = builtin ||
      suite.declarations.some((each) => each.functionality === functionality);
    if (hasOthers && !declared.has(functionality)) return [];

    const problem = shell.length > 0
      ? `"${functionality}" is implemented by a shell command, which runs only with --allow-shell`
      : declared.has(functionality)
      ? `no implementation of "${functionality}": the condition of each one failed`
      : `no implementation of "${functionality}"` +
        (didYouMean(functionality, [...options.builtins.keys(), ...declared.keys()]) ||
          "; declare one, or also name the file that does");
    if (shell.length === 0 && (options.cavalier || signal.aborted)) {
      return [{ name: "none", skippedBecause: problem }];
    }
    throw new UsageError(`${file}:${line}: ${problem}`);
  }

  const subjectOf = (test: WrittenTest): unknown => test.transcript ?? test.functionality;
  const executors = new Map<unknown, (Executor | Skipped)[]>();
  for (const [subject, tests] of Map.groupBy(suite.tests, subjectOf)) {
    executors.set(subject, await executorsOf(tests));
  }
  const jobs = suite.tests.flatMap((test) =>
    executors.get(subjectOf(test))!.map((executor) => ({ test, executor }))
  );
  if (jobs.length > 0 || options.cavalier) return { jobs, notes: [...leftOut.values()] };
  throw new UsageError(`no test is for ${options.chosen.map(quoted).join(" or ")}`);
}
