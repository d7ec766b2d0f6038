import { type Diagnostic, diagnostic } from "../../../core/diagnostic.ts";
import { didYouMean } from "../../../core/suggest.ts";
import { FENCE_LANGUAGES } from "../../../functionalities.ts";
import type { Document, ShellDeclaration, WrittenTest } from "../../../literate/model.ts";
import { dependsOn, parseDocument } from "../../../literate/reading/parse_document.ts";
import { UsageError } from "../../failure.ts";
import { readText, type TextFile } from "../../io/input.ts";
import { report, warn } from "../../io/output.ts";
import { candidatesOf, type ShellChoice } from "./implementations.ts";
import type { Targets } from "./targets.ts";

/** The documents of a run, and the tests chosen from them. */
export interface Suite {
  files: Map<string, TextFile>;
  tests: WrittenTest[];
  /** Those that were asked for by their line. */
  named: Set<WrittenTest>;
  declarations: ShellDeclaration[];
  /** If there are any, nothing may run. */
  errors: Diagnostic[];
  warnings: Diagnostic[];
  /** The places of fences that belong to a functionality, but hold no test. */
  illustrations: string[];
  unknownLanguages: string[];
  /** Reads a document as those of the suite were read. */
  parse(file: string, text: string): Document;
}

/** Reports every problem in every document. */
export function loadSuite(
  targets: Targets,
  filters: readonly string[],
  choice: ShellChoice,
): Suite {
  const errors: Diagnostic[] = [];
  targets.warnings.forEach(warn);
  const reporting = <Value>(action: () => Value): Value[] => {
    try {
      return [action()];
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      report(error.diagnostic);
      errors.push(error.diagnostic);
      return [];
    }
  };
  let declarations: ShellDeclaration[] = [];
  const parse = (name: string, text: string): Document =>
    parseDocument(name, text, {
      languages: FENCE_LANGUAGES,
      declared: declarations,
      reader: choice.dialect.reader,
    });
  const loaded = [...targets.documents].flatMap(([path, lines]) =>
    reporting(() => readText(path)).map((file) => ({
      file,
      lines,
      document: parse(file.name, file.text),
    }))
  );
  // A fence may be named after a functionality that another document declares.
  declarations = loaded.flatMap(({ document }) => document.declarations);
  for (const each of loaded) {
    const others = declarations.filter(({ file }) => file !== each.file.name);
    if (dependsOn(each.document, others)) each.document = parse(each.file.name, each.file.text);
  }

  const documents = loaded.map(({ document }) => document);
  if (documents.some(({ markedNames }) => markedNames.length > 0)) {
    const all = { declarations, tests: documents.flatMap(({ tests }) => tests) };
    const names = candidatesOf(all, choice).map(({ name }) => name);
    for (const document of documents) warnOfUnknownNames(document, names);
  }

  const named = new Set<WrittenTest>();
  const tests = loaded.flatMap(({ file, lines, document }) => {
    document.warnings.forEach(warn);
    for (const error of document.errors) report(error, "error");
    errors.push(...document.errors);
    if (!lines) return document.tests;
    const chosen = reporting(() => testsAt(lines, document, file.name)).flat();
    for (const test of chosen) named.add(test);
    return chosen;
  });
  return {
    files: new Map(loaded.map(({ file }) => [file.name, file])),
    tests: tests.filter((test) =>
      filters.length === 0 || filters.some((text) => mentions(test, text))
    ),
    named,
    declarations,
    errors,
    warnings: [targets, ...documents].flatMap(({ warnings }) => warnings),
    illustrations: loaded.flatMap(({ file, lines, document }) =>
      lines ? [] : document.illustrations.map((line) => `${file.name}:${line}`)
    ),
    unknownLanguages: documents.flatMap(({ unknownLanguages }) => [...unknownLanguages]),
    parse,
  };
}

/** Gives a warning that only running has brought out. It counts as the document's own. */
export function warnAt(suite: Suite, { file, line }: WrittenTest, message: string): void {
  const text = suite.files.get(file)!.text.split(/\r\n?|\n/, line).at(-1)!;
  const { location } = diagnostic(message, { source: { text }, offset: 0, length: text.length });
  suite.warnings.push({ message, location: { ...location!, file, line }, notes: [] });
  warn(suite.warnings.at(-1)!);
}

function warnOfUnknownNames({ markedNames, warnings }: Document, known: string[]): void {
  for (const { name, warning } of markedNames.filter(({ name }) => !known.includes(name))) {
    warnings.push({ ...warning, message: warning.message + didYouMean(name, known) });
  }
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
  { file, heading, paragraph, functionality, body, ownBody = body }: WrittenTest,
  text: string,
): boolean {
  const sought = text.toLowerCase();
  return [file, heading, paragraph, functionality, ownBody].some((part) =>
    part.toLowerCase().includes(sought)
  );
}
