import { FENCE_LANGUAGES } from "../../../functionalities.ts";
import type { Dialect } from "../../../literate/dialects.ts";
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
  /** Those that were asked for by their line. */
  named: Set<WrittenTest>;
  declarations: ShellDeclaration[];
  warnings: number;
  unknownLanguages: string[];
  /** Reads a document as those of the suite were read. */
  parse(file: string, text: string): Document;
}

/** Reports every problem in every document. Returns nothing if any was an error. */
export function loadSuite(
  targets: Targets,
  filters: readonly string[],
  { reader }: Dialect,
): Suite | undefined {
  let isSound = true;
  const reporting = <Value>(action: () => Value): Value[] => {
    try {
      return [action()];
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      report(error.diagnostic);
      isSound = false;
      return [];
    }
  };
  let declared: string[] = [];
  const parse = (name: string, text: string): Document =>
    parseDocument(name, text, { languages: FENCE_LANGUAGES, declared, reader });
  const loaded = [...targets].flatMap(([path, lines]) =>
    reporting(() => readText(path)).map((file) => ({
      file,
      lines,
      document: parse(file.name, file.text),
    }))
  );
  // A fence may be named after a functionality that another document declares.
  declared = loaded.flatMap(({ document }) =>
    document.declarations.map((each) => each.functionality)
  );
  for (const each of loaded) {
    if (declared.some((name) => each.document.unknownLanguages.has(name.toLowerCase()))) {
      each.document = parse(each.file.name, each.file.text);
    }
  }

  const named = new Set<WrittenTest>();
  const tests = loaded.flatMap(({ file, lines, document }) => {
    document.warnings.forEach(warn);
    for (const error of document.errors) report(error, "error");
    isSound &&= document.errors.length === 0;
    if (!lines) return document.tests;
    const chosen = reporting(() => testsAt(lines, document, file.name)).flat();
    for (const test of chosen) named.add(test);
    return chosen;
  });
  const documents = loaded.map(({ document }) => document);
  return !isSound ? undefined : {
    files: new Map(loaded.map(({ file }) => [file.name, file])),
    tests: tests.filter((test) =>
      filters.length === 0 || filters.some((text) => mentions(test, text))
    ),
    named,
    declarations: documents.flatMap(({ declarations }) => declarations),
    warnings: documents.reduce((sum, { warnings }) => sum + warnings.length, 0),
    unknownLanguages: documents.flatMap(({ unknownLanguages }) => [...unknownLanguages]),
    parse,
  };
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
