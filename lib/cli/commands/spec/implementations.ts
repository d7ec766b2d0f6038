import { builtinImplementations } from "../../../functionalities.ts";
import type { Declaration, Document } from "../../../literate/model/document.ts";
import {
  type CramCommand,
  isForShell,
  SHELL_FUNCTIONALITY,
  type ShellCommand,
  type Test,
} from "../../../literate/model/test.ts";
import type { Implementation } from "../../../literate/planning/implementation.ts";
import { FOLDER_VARIABLE } from "../../../literate/variables.ts";
import type { ShellHost } from "../../../shell/host.ts";
import { documentFolder } from "../../io/paths.ts";
import type { SpecOptions } from "./options.ts";

/** All that the tests might run on. Without a `host`, those that need a shell are known but do not run. */
export function implementationsOf(
  { declarations, tests }: Pick<Document, "declarations" | "tests">,
  options: SpecOptions,
  host?: ShellHost,
): Implementation[] {
  const { dialect, builtins: { lang, settings }, timeoutSeconds } = options;
  const shells = new Set(tests.filter(isForShell).map((test) => shellFor(test, options)));
  return [
    ...dialect.hasBuiltins ? builtinImplementations(lang, settings, timeoutSeconds) : [],
    ...declarations.map((declaration) => declared(declaration, host)),
    ...shells.values().map((program) => shell(program, options, host)),
  ];
}

function declared(declaration: Declaration, host: ShellHost | undefined): Implementation {
  const { functionality, command, repl, file } = declaration;
  const name = declaration.name ?? `${repl ? "REPL" : "shell command"} "${command}"`;
  const folder = command.includes(FOLDER_VARIABLE) ? documentFolder(file) : "";
  return {
    name,
    // The label that we print around a command is not searched.
    searchedTexts: [declaration.name ?? command, command],
    functionality,
    identity: [name, command, folder].join("\0"),
    accepts: ({ kind }) => kind === (repl ? "repl-input" : "example"),
    open: (test) => host?.openDeclared(declaration, name, test) ?? { kind: "not-allowed" },
  };
}

function shell(program: string, options: SpecOptions, host: ShellHost | undefined): Implementation {
  return {
    name: program,
    functionality: SHELL_FUNCTIONALITY,
    accepts: (test) => isForShell(test) && shellFor(test, options) === program,
    open: (test) =>
      host && isForShell(test)
        ? host.openShell(program, test)
        : { kind: "skipped", reason: { kind: "shell-not-allowed" } },
  };
}

/** Whether the test's shell was given by a relative path. Its name is then an absolute path, which differs between machines. */
export function hasLocalShell(test: Test, options: SpecOptions): boolean {
  if (!isForShell(test)) return false;
  const program = namedShell(test, options);
  return program.includes("/") && !program.startsWith("/");
}

/** A relative path is resolved, since the shell starts in a scratch folder. */
function shellFor(test: ShellCommand | CramCommand, options: SpecOptions): string {
  const program = namedShell(test, options);
  if (!hasLocalShell(test, options)) return program;
  const folder = options.transcriptShell ? Deno.cwd() : documentFolder(test.file);
  return `${folder}/${program}`;
}

function namedShell({ transcript }: ShellCommand | CramCommand, options: SpecOptions): string {
  return options.transcriptShell ?? transcript.shell ?? options.dialect.shell.program;
}
