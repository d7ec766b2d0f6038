import { diagnostic } from "../../../core/diagnostic.ts";
import { didYouMean } from "../../../core/suggest.ts";
import type { Dialect } from "../../../literate/dialects.ts";
import type { Executor, ShellDeclaration, Skipped, WrittenTest } from "../../../literate/model.ts";
import type { Job } from "../../../literate/running/run_tests.ts";
import { commandExecutor, shellName } from "../../../shell/command_executor.ts";
import type { ScratchFolders } from "../../../shell/scratch_folders.ts";
import { objectionTo, substitute } from "../../../shell/substitute.ts";
import { TranscriptExecutor } from "../../../shell/transcript_executor.ts";
import { UsageError } from "../../failure.ts";
import { warn } from "../../io/output.ts";
import { documentFolder } from "../../io/paths.ts";
import type { Suite } from "./suite.ts";

export interface PlanOptions {
  builtins: ReadonlyMap<string, Executor>;
  allowShell: boolean;
  dialect: Dialect;
  failFast: boolean;
  /** In place of the documents' own choice. */
  transcriptShell: string | undefined;
  shellTimeoutSeconds: number;
  /** Whether tests that nothing can run are skipped, rather than an error. */
  cavalier: boolean;
}

const FOLDER = "%(document-folder)";
const NO_SHELL = "shell commands run only with --allow-shell";

/** Pairs each test with each implementation of its functionality, before any test runs. */
export async function plan(
  suite: Suite,
  options: PlanOptions,
  folders: ScratchFolders,
  signal: AbortSignal,
): Promise<Job<WrittenTest>[]> {
  const { allowShell, failFast, shellTimeoutSeconds: timeoutSeconds } = options;
  const declared = Map.groupBy(suite.declarations, ({ functionality }) => functionality);
  const needsShell = suite.tests.some(({ transcript, functionality }) =>
    transcript || declared.has(functionality)
  );
  if (allowShell && needsShell && Deno.build.os === "windows") {
    throw new UsageError("shell commands need Linux, macOS or WSL; on Windows, drop --allow-shell");
  }
  // Loading it takes a fifth as long as all the rest, so only runs that need it wait for that.
  const launcher = allowShell && declared.size > 0
    ? new (await import("../../../shell/launcher.ts")).Launcher(folders.supervisor)
    : undefined;
  const conditions = new Map<string, boolean>();

  async function holds({ condition, file, line }: ShellDeclaration): Promise<boolean> {
    if (condition === undefined) return true;
    const script = condition.includes(FOLDER)
      ? substitute(condition, new Map([[FOLDER, documentFolder(file)]]))
      : condition;
    if (!conditions.has(script)) {
      const timeUp = AbortSignal.timeout(Math.ceil(timeoutSeconds * 1000));
      const { status } = await launcher!.run(script, "", AbortSignal.any([timeUp, signal]));
      if (timeUp.aborted) {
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
      if (allowShell && !await holds(declaration)) continue;
      const objection = allowShell && objectionTo(command);
      if (objection) {
        throw new UsageError(`${file}:${line}: ${objection}; use its -file form, or stdin`);
      }
      const folder = command.includes(FOLDER) ? documentFolder(file) : "";
      const own = {
        launcher: launcher!,
        documentFolder: folder,
        timeoutSeconds,
        dropsStrayBytes: options.dialect.shell.dropsStrayBytes,
      };
      distinct.set(
        `${folder}\0${command}`,
        allowShell
          ? commandExecutor(command, own)
          : { name: shellName(command), skippedBecause: NO_SHELL },
      );
    }
    return [...distinct.values()];
  }

  async function executorsOf(tests: WrittenTest[]): Promise<(Executor | Skipped)[]> {
    const [{ functionality, file, line, transcript }] = tests;
    if (transcript) {
      const program = shellFor(tests[0], options);
      if (!allowShell) return [{ name: program, skippedBecause: NO_SHELL }];
      const [manners, lastLine] = [options.dialect.shell, tests.at(-1)!.line];
      const own = { folders, manners, program, file, timeoutSeconds, failFast, lastLine };
      return [new TranscriptExecutor(transcript, { ...own, documentFolder: documentFolder(file) })];
    }
    const builtin = options.builtins.get(functionality);
    const shell = await commandsFor(functionality);
    if (builtin) return [builtin, ...shell];
    if (allowShell && shell.length > 0) return shell;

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
  return suite.tests.flatMap((test) =>
    executors.get(subjectOf(test))!.map((executor) => ({ test, executor }))
  );
}

/** A relative path is resolved here, since the shell starts in a scratch folder. */
function shellFor(
  { transcript, file }: WrittenTest,
  { transcriptShell, dialect }: PlanOptions,
): string {
  const own = transcript!.find(({ kind }) => kind === "shell")?.text;
  const shell = transcriptShell ?? own ?? dialect.shell.program;
  if (!shell.includes("/") || shell.startsWith("/")) return shell;
  return `${transcriptShell ? Deno.cwd() : documentFolder(file)}/${shell}`;
}
