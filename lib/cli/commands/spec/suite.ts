import { FENCE_LANGUAGES } from "../../../functionalities.ts";
import type { Document, ShellDeclaration, WrittenTest } from "../../../literate/model.ts";
import { parseDocument } from "../../../literate/reading/parse_document.ts";
import { UsageError } from "../../failure.ts";
import { readText, type TextFile } from "../../io/input.ts";
import { report, warn } from "../../io/output.ts";
import type { Targets } from "./targets.ts";

/** The documents of a run, and the tests chosen from them. */
export interface Suite {
  files: Map<string, TextFile>;
  tests: WrittenTest[];
  declarations: ShellDeclaration[];
}

/** Reports every problem in every document. Returns nothing if any was an error. */
export function loadSuite(targets: Targets, filter: string | undefined): Suite | undefined {
  const files = new Map<string, TextFile>();
  const tests: WrittenTest[][] = [];
  const declarations: ShellDeclaration[][] = [];
  let isSound = true;
  for (const [path, lines] of targets.files) {
    try {
      const file = readText(path);
      const document = parseDocument(file.name, file.text, FENCE_LANGUAGES);
      document.warnings.forEach(warn);
      for (const error of document.errors) report(error, "error");
      isSound &&= document.errors.length === 0;
      files.set(file.name, file);
      declarations.push(document.declarations);
      tests.push(lines ? testsAt(lines, document, file.name) : document.tests);
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      report(error.diagnostic);
      isSound = false;
    }
  }
  const chosen = tests.flat().filter((test) => filter === undefined || mentions(test, filter));
  return isSound ? { files, tests: chosen, declarations: declarations.flat() } : undefined;
}

/** The line of a declaration chooses no test: it names a file for its implementations alone. */
function testsAt(lines: number[], { tests, declarations }: Document, file: string): WrittenTest[] {
  const covers = (test: WrittenTest, line: number): boolean =>
    test.line <= line && line <= test.lastLine;
  for (const line of lines) {
    if (
      tests.some((test) => covers(test, line)) || declarations.some((each) => each.line === line)
    ) continue;
    const nearest = tests.find((test) => test.line > line) ?? tests.at(-1);
    const advice = nearest ? `; there is one at ${file}:${nearest.line}` : "";
    throw new UsageError(`no test at ${file}:${line}${advice}`);
  }
  return tests.filter((test) => lines.some((line) => covers(test, line)));
}

function mentions(
  { file, heading, paragraph, functionality, body }: WrittenTest,
  text: string,
): boolean {
  const sought = text.toLowerCase();
  return [file, heading, paragraph, functionality, body].some((part) =>
    part.toLowerCase().includes(sought)
  );
}
