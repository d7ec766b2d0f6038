import { scan, textOf } from "../../../shell/commands/scan.ts";
import { documentFolder } from "../../io/paths.ts";
import type { Suite } from "./suite.ts";

const FOLDER = /%\(document-folder\)|\$TESTDIR\b|\$\{TESTDIR\}/g;

/** The words of a suite's commands that may be paths, such as an interpreter's. */
export function namedFiles({ declarations, tests }: Suite): string[] {
  const wordsOf = (command: string, file: string): string[] => {
    let folder = "";
    return scan(command).commands.flatMap(({ words }) => {
      const paths = words.map(textOf)
        // A word may also be an option with a value, or a script for an inner shell.
        .flatMap((word) => [...new Set([word, ...word.split(/[\s=;'"<]+/)])])
        .map((word) => word.replace(FOLDER, () => documentFolder(file)))
        .map((word) => word.startsWith("/") ? word : folder + word);
      if (textOf(words[0] ?? []) === "cd") folder = `${paths[1]}/`;
      return paths;
    });
  };
  const transcripts = new Map(
    tests.flatMap(({ transcript, file }) =>
      transcript?.style.isShell ? [[file, transcript.steps]] : []
    ),
  );
  return [
    ...new Set([
      ...declarations.flatMap(({ command, file }) => wordsOf(command, file)),
      // Transcripts run in a scratch folder, so only an absolute path leads out of it.
      ...[...transcripts].flatMap(([file, steps]) =>
        steps.flatMap(({ kind, text }) => kind === "file" ? [] : wordsOf(text, file))
      ).filter((word) => word.startsWith("/")),
    ]),
  ];
}
