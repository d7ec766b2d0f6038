import { diagnostic } from "../../../core/diagnostic.ts";
import { didYouMean } from "../../../core/suggest.ts";
import type { Executor, ShellDeclaration, Skipped, WrittenTest } from "../../../literate/model.ts";
import type { Job } from "../../../literate/running/run_tests.ts";
import { shellExecutor, shellName } from "../../../shell/command_executor.ts";
import { runShell } from "../../../shell/launcher.ts";
import { UsageError } from "../../failure.ts";
import { warn } from "../../io/output.ts";
import type { Suite } from "./suite.ts";

export interface PlanOptions {
  builtins: ReadonlyMap<string, Executor>;
  allowShell: boolean;
  shellTimeoutSeconds: number;
  /** Whether tests that nothing can run are skipped, rather than an error. */
  cavalier: boolean;
  signal: AbortSignal;
}

/** Pairs each test with each implementation of its functionality, before any test runs. */
export async function plan(suite: Suite, options: PlanOptions): Promise<Job<WrittenTest>[]> {
  const declared = Map.groupBy(suite.declarations, ({ functionality }) => functionality);
  const conditions = new Map<string, boolean>();
  const executors = new Map<string, (Executor | Skipped)[]>();

  async function holds({ condition, file, line }: ShellDeclaration): Promise<boolean> {
    if (condition === undefined) return true;
    if (!conditions.has(condition)) {
      const timeUp = AbortSignal.timeout(Math.ceil(options.shellTimeoutSeconds * 1000));
      const { code } = await runShell(condition, "", AbortSignal.any([timeUp, options.signal]));
      if (timeUp.aborted) {
        warn(diagnostic(`the condition at ${file}:${line} timed out, and counts as failed`));
      }
      conditions.set(condition, code === 0 && !timeUp.aborted);
    }
    return conditions.get(condition)!;
  }

  async function executorsOf(
    { functionality, file, line }: WrittenTest,
  ): Promise<(Executor | Skipped)[]> {
    const builtin = options.builtins.get(functionality);
    const declarations = declared.get(functionality) ?? [];
    const commands = new Set<string>();
    for (const declaration of declarations) {
      if (!options.allowShell || await holds(declaration)) commands.add(declaration.command);
    }
    const shell = Array.from(
      commands,
      (command) =>
        options.allowShell ? shellExecutor(command, options.shellTimeoutSeconds) : {
          name: shellName(command),
          skippedBecause: "shell commands run only with --allow-shell",
        },
    );
    if (builtin) return [builtin, ...shell];
    if (options.allowShell && shell.length > 0) return shell;

    const problem = shell.length > 0
      ? `"${functionality}" is implemented by a shell command, which runs only with --allow-shell`
      : declarations.length > 0
      ? `no implementation of "${functionality}": the condition of each one failed`
      : `no implementation of "${functionality}"` +
        (didYouMean(functionality, [...options.builtins.keys(), ...declared.keys()]) ||
          "; declare one, or also name the file that does");
    if (shell.length === 0 && (options.cavalier || options.signal.aborted)) {
      return [{ name: "none", skippedBecause: problem }];
    }
    throw new UsageError(`${file}:${line}: ${problem}`);
  }

  for (const test of suite.tests) {
    if (!executors.has(test.functionality)) {
      executors.set(test.functionality, await executorsOf(test));
    }
  }
  return suite.tests.flatMap((test) =>
    executors.get(test.functionality)!.map((executor) => ({ test, executor }))
  );
}
