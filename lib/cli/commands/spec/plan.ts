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
import { variablesIn } from "../../../literate/variables.ts";
import { commandExecutor } from "../../../shell/commands/command_executor.ts";
import type { ScratchFolders } from "../../../shell/processes/scratch_folders.ts";
import { objectionTo, substitute } from "../../../shell/commands/substitute.ts";
import { CramDriver } from "../../../shell/transcripts/cram_driver.ts";
import { ReplDriver } from "../../../shell/transcripts/repl_driver.ts";
import { ShellDriver } from "../../../shell/transcripts/shell_driver.ts";
import type { ShellKind } from "../../../shell/transcripts/shell_kind.ts";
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
  const declared = suite.declarations.filter((each) => isChosen(candidateOf(each)));
  const needsShell = (test: WrittenTest): unknown => test.transcript ?? ofKind(test, declared)[0];
  if (allowShell && Deno.build.os === "windows" && suite.tests.some(needsShell)) {
    throw new UsageError("shell commands need Linux, macOS or WSL; on Windows, drop --allow-shell");
  }
  // Loading it takes a fifth as long as all the rest, so only runs that need it wait for that.
  const launcher = allowShell && declared.length > 0
    ? new (await import("../../../shell/commands/launcher.ts")).Launcher(folders.supervisor)
    : undefined;
  const leftOut = new Map<string, string>();
  const kinds = new Map<string, ShellKind>();
  const conditions = new Map<string, boolean>();

  async function holds(declaration: ShellDeclaration): Promise<boolean> {
    const { condition, file, line } = declaration;
    if (condition === undefined) return true;
    const script = withFolder(condition, declaration);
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

  /** For tests of one kind, the REPLs or the plain commands that are declared. */
  async function declaredFor(test: WrittenTest): Promise<(Executor | Skipped)[]> {
    const distinct = new Map<string, Executor | Skipped>();
    for (const declaration of ofKind(test, declared)) {
      const { command, file, line } = declaration;
      const { name } = candidateOf(declaration);
      if (allowShell && !await holds(declaration)) {
        leftOut.set(name, `left out: ${name}, since its condition at ${file}:${line} fails`);
        continue;
      }
      const folder = command.includes(FOLDER) ? documentFolder(file) : "";
      distinct.set(
        `${name}\0${folder}\0${command}`,
        allowShell ? executorFor(declaration, test, folder) : { name, skippedBecause: NO_SHELL },
      );
    }
    return [...distinct.values()];
  }

  function executorFor(
    declaration: ShellDeclaration,
    { transcript }: WrittenTest,
    folder: string,
  ): Executor {
    const { command, repl, file, line } = declaration;
    const { name } = candidateOf(declaration);
    if (repl) {
      const driver = new ReplDriver(
        name,
        withFolder(command, declaration),
        repl,
        folders.supervisor,
      );
      return new TranscriptExecutor(transcript!.steps, driver, timeoutSeconds);
    }
    const objection = objectionTo(command);
    if (objection) {
      throw new UsageError(`${file}:${line}: ${objection}; use its -file form, or stdin`);
    }
    const own = { name, launcher: launcher!, documentFolder: folder, timeoutSeconds };
    return commandExecutor(command, { ...own, manners: options.dialect.shell });
  }

  function shellsFor(test: WrittenTest): (Executor | Skipped)[] {
    const [program, { file }, { steps }] = [shellFor(test, options), test, test.transcript!];
    if (!isChosen({ name: program })) return [];
    if (!allowShell) return [{ name: program, skippedBecause: NO_SHELL }];
    const { environment, isOneScript } = options.dialect.shell;
    const own = {
      program,
      environment,
      folders,
      steps,
      kinds,
      file,
      documentFolder: documentFolder(file),
    };
    return [
      new TranscriptExecutor(
        steps,
        new (isOneScript ? CramDriver : ShellDriver)(own),
        timeoutSeconds,
      ),
    ];
  }

  async function executorsOf(test: WrittenTest): Promise<(Executor | Skipped)[]> {
    const { functionality, file, line, transcript } = test;
    if (transcript?.style.isShell) return shellsFor(test);
    const builtin = transcript ? undefined : options.builtins.get(functionality);
    const shell = await declaredFor(test);
    if (builtin && isChosen(builtin)) return [builtin, ...shell];
    if (allowShell && shell.length > 0) return shell;
    const isDeclared = ofKind(test, declared).length > 0;
    if (!isDeclared && (builtin || ofKind(test, suite.declarations).length > 0)) return [];

    const names = [...options.builtins.keys(), ...declared.map((each) => each.functionality)];
    const problem = shell.length > 0
      ? `"${functionality}" is implemented by a ${
        transcript ? "REPL" : "shell command"
      }, which runs only with --allow-shell`
      : isDeclared
      ? `no implementation of "${functionality}": the condition of each one failed`
      : names.includes(functionality)
      ? `"${functionality}" has only a REPL; start this test's fence with its prompt, or declare a shell command too`
      : `no implementation of "${functionality}"` +
        (didYouMean(functionality, names) || "; declare one, or also name the file that does");
    if (shell.length === 0 && (options.cavalier || signal.aborted)) {
      return [{ name: "none", skippedBecause: problem }];
    }
    throw new UsageError(`${file}:${line}: ${problem}`);
  }

  const subjectOf = (test: WrittenTest): unknown => test.transcript?.steps ?? test.functionality;
  const executors = new Map<unknown, (Executor | Skipped)[]>();
  for (const [subject, tests] of Map.groupBy(suite.tests, subjectOf)) {
    executors.set(subject, await executorsOf(tests[0]));
  }
  const jobs = suite.tests.flatMap((test) =>
    executors.get(subjectOf(test))!.map((executor) => ({ test, executor }))
  );
  if (jobs.length > 0 || options.cavalier) return { jobs, notes: [...leftOut.values()] };
  throw new UsageError(`no test is for ${options.chosen.map(quoted).join(" or ")}`);
}

/** Transcripts run on their functionality's REPLs, and other tests on its plain commands. */
function ofKind(test: WrittenTest, declarations: readonly ShellDeclaration[]): ShellDeclaration[] {
  return declarations.filter(({ functionality, repl }) =>
    functionality === test.functionality && !repl === !test.transcript
  );
}

/** For a command that serves many tests, and so can have no variable but the folder. */
function withFolder(command: string, { file, line }: ShellDeclaration): string {
  if (!command.includes(FOLDER)) return command;
  const [other] = variablesIn(command).find(([name]) => name !== FOLDER) ?? [];
  if (other) {
    throw new UsageError(
      `${file}:${line}: ${other} belongs to a test, and has no value here`,
    );
  }
  return substitute(command, new Map([[FOLDER, documentFolder(file)]]));
}
