import { isForShell } from "../../../literate/model/test.ts";
import { scan, textOf } from "../../../shell/commands/scan.ts";
import { documentFolder } from "../../io/paths.ts";
import type { Suite } from "./suite.ts";

const DOCUMENT_FOLDER = /%\(document-folder\)|\$TESTDIR\b|\$\{TESTDIR\}/g;

/** The words of a suite's commands that may be paths, such as an interpreter's. */
export function namedFiles({ declarations, tests }: Suite): Set<string> {
  const paths = new Set(declarations.flatMap(({ command, file }) => pathsIn(command, file)));
  const transcripts = new Map(tests.filter(isForShell).map((test) => [test.file, test.transcript]));
  for (const [file, { steps }] of transcripts) {
    const commands = steps.filter(({ kind }) => kind !== "file");
    for (const path of commands.flatMap(({ text }) => pathsIn(text, file))) {
      // Transcripts run in a scratch folder, so only an absolute path leads out of it.
      if (path.startsWith("/")) paths.add(path);
    }
  }
  return paths;
}

function pathsIn(command: string, file: string): string[] {
  let folder = "";
  return scan(command).commands.flatMap(({ words }) => {
    const texts = words.map(textOf);
    const paths = texts
      // A word may also be an option with a value, or a script for an inner shell.
      .flatMap((word) => [...new Set([word, ...word.split(/[\s=;'"<]+/)])])
      .map((word) => word.replace(DOCUMENT_FOLDER, () => documentFolder(file)))
      .map((word) => word.startsWith("/") ? word : folder + word);
    if (texts[0] === "cd") folder = `${paths[1]}/`;
    return paths;
  });
}
