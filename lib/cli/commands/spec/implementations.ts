import { didYouMean } from "../../../core/suggest.ts";
import { quoted } from "../../../core/wording.ts";
import { BUILT_IN } from "../../../functionalities.ts";
import type { Dialect } from "../../../literate/dialects.ts";
import type { Document, ShellDeclaration, WrittenTest } from "../../../literate/model.ts";
import { UsageError } from "../../failure.ts";
import { documentFolder } from "../../io/paths.ts";

/** What an implementation can be chosen by. */
export interface Candidate {
  name: string;
  /** Where a part of a text is looked for, if not in the name alone. */
  searched?: string[];
}

export interface ShellChoice {
  dialect: Dialect;
  /** In place of the documents' own choice. */
  transcriptShell: string | undefined;
}

export function candidateOf({ name, command, repl }: ShellDeclaration): Candidate {
  // `--implementation` matches the command only, not the label that we print around it.
  return name === undefined
    ? { name: `${repl ? "REPL" : "shell command"} "${command}"`, searched: [command] }
    : { name, searched: [name, command] };
}

/** The shell of a test's transcript. A relative path is resolved, since it starts in a scratch folder. */
export function shellFor({ transcript, file }: WrittenTest, choice: ShellChoice): string {
  const own = transcript!.steps.find(({ kind }) => kind === "shell")?.text;
  const shell = choice.transcriptShell ?? own ?? choice.dialect.shell.program;
  if (!shell.includes("/") || shell.startsWith("/")) return shell;
  return `${choice.transcriptShell ? Deno.cwd() : documentFolder(file)}/${shell}`;
}

/** All the implementations that the suite has. */
export function candidatesOf(
  { declarations, tests }: Pick<Document, "declarations" | "tests">,
  choice: ShellChoice,
): Candidate[] {
  const transcripts = new Map(tests.map((test) => [test.transcript?.steps, test]));
  return [
    ...declarations.map(candidateOf),
    ...choice.dialect.hasBuiltins ? [{ name: BUILT_IN }] : [],
    ...transcripts.values().filter(({ transcript }) => transcript?.style.isShell)
      .map((test) => ({ name: shellFor(test, choice) })),
  ];
}

/** Each text chooses those of that name, or failing any, those whose name or command holds it. */
export function chooser(
  texts: string[],
  suite: Pick<Document, "declarations" | "tests">,
  choice: ShellChoice,
): (candidate: Candidate) => boolean {
  if (texts.length === 0) return () => true;
  const all = candidatesOf(suite, choice);
  const tests = texts.map((text) => {
    const isNamed = ({ name }: Candidate): boolean => name === text;
    const holds = ({ name, searched = [name] }: Candidate): boolean =>
      searched.some((each) => each.includes(text));
    const test = [isNamed, holds].find((each) => all.some(each));
    if (test) return test;
    const names = [...new Set(all.map(({ name }) => name))];
    const advice = didYouMean(text, names) || `; there are ${names.map(quoted).join(", ")}`;
    throw new UsageError(`no implementation is named ${quoted(text)}${advice}`);
  });
  return (candidate) => tests.some((test) => test(candidate));
}
