import { type Diagnostic, diagnostic } from "../../../core/diagnostic.ts";
import { didYouMean } from "../../../core/suggest.ts";
import { BUILT_IN_READING } from "../../../functionalities.ts";
import type { Declaration, Document } from "../../../literate/model/document.ts";
import type { Test } from "../../../literate/model/test.ts";
import {
  dependsOn,
  parseDocument,
  regexEngineFor,
} from "../../../literate/reading/parse_document.ts";
import { UsageError } from "../../failure.ts";
import { readText, type TextFile } from "../../io/input.ts";
import { report, warn } from "../../io/output.ts";
import { passesFilters, testsAt } from "./choose_tests.ts";
import { implementationsOf } from "./implementations.ts";
import type { SpecOptions } from "./options.ts";
import { findTargets, type Targets } from "./targets.ts";

/** The documents of a run, and the tests chosen from them. */
export interface Suite {
  files: Map<string, TextFile>;
  tests: Test[];
  /** Each document's tests, chosen or not. */
  allTests: Map<string, Test[]>;
  /** Those that were asked for by their line. */
  named: Set<Test>;
  declarations: Declaration[];
  /** If there are any, nothing may run. */
  errors: Diagnostic[];
  warnings: Diagnostic[];
  /** The places of fences that belong to a functionality, but hold no test. */
  illustrations: string[];
  unknownLanguages: string[];
  /** Reads a document as those of the suite were read. */
  parse(file: string, text: string): Document;
}

interface Loaded {
  file: TextFile;
  /** The lines asked for, or nothing for all its tests. */
  lines: number[] | undefined;
  document: Document;
}

/** Reads the documents, and reports every problem in every one. */
export async function loadSuite(options: SpecOptions): Promise<Suite> {
  const targets = findTargets(options);
  const suite: Suite = {
    files: new Map(),
    tests: [],
    allTests: new Map(),
    named: new Set(),
    declarations: [],
    errors: [],
    warnings: [],
    illustrations: [],
    unknownLanguages: [],
    parse: (file, text) =>
      parseDocument(file, text, {
        ...BUILT_IN_READING,
        testsFor: options.testsFor,
        declared: suite.declarations,
        regexEngine,
        reader: options.dialect.reader,
      }),
  };
  addWarnings(suite, [...targets.warnings, ...options.warnings]);
  const files = readFiles(suite, targets);
  const regexEngine = await regexEngineFor(files.map(({ file }) => file.text));
  const loaded = parseDocuments(suite, files);
  warnOfUnknownNames(loaded.map(({ document }) => document), suite.declarations, options);
  for (const each of loaded) addDocument(suite, each, options.filters);
  recordingErrors(suite, () => refuseUnknownTestsFor(suite.declarations, options));
  return suite;
}

/** Gives a warning that only running has brought out. It counts as the document's own. */
export function warnAt(suite: Suite, { file, line }: Test, message: string): void {
  const text = suite.files.get(file)!.text.split(/\r\n?|\n/, line).at(-1)!;
  const { location } = diagnostic(message, { source: { text }, offset: 0, length: text.length });
  addWarnings(suite, [{ message, location: { ...location!, file, line }, notes: [] }]);
}

export function addWarnings(suite: Suite, warnings: readonly Diagnostic[]): void {
  for (const warning of warnings) {
    warn(warning);
    suite.warnings.push(warning);
  }
}

/** Does the action. If the input is unusable, that is reported, and loading goes on. */
function recordingErrors(suite: Suite, action: () => void): void {
  try {
    action();
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    report(error.diagnostic);
    suite.errors.push(error.diagnostic);
  }
}

function readFiles(suite: Suite, targets: Targets): Omit<Loaded, "document">[] {
  const files: Omit<Loaded, "document">[] = [];
  for (const [path, lines] of targets.documents) {
    recordingErrors(suite, () => files.push({ file: readText(path), lines }));
  }
  return files;
}

/** Also gives the suite its declarations. */
function parseDocuments(suite: Suite, files: Omit<Loaded, "document">[]): Loaded[] {
  const loaded = files.map(({ file, lines }) => (
    { file, lines, document: suite.parse(file.name, file.text) }
  ));
  // A fence may be named after a functionality that another document declares.
  suite.declarations = loaded.flatMap(({ document }) => document.declarations);
  for (const each of loaded) {
    const { name, text } = each.file;
    const others = suite.declarations.filter(({ file }) => file !== name);
    if (dependsOn(each.document, others)) each.document = suite.parse(name, text);
  }
  return loaded;
}

function refuseUnknownTestsFor(declarations: Declaration[], options: SpecOptions): void {
  const { testsFor } = options;
  if (testsFor === undefined) return;
  const known = implementationsOf({ declarations, tests: [] }, options)
    .map(({ functionality }) => functionality);
  if (known.includes(testsFor)) return;
  const advice = didYouMean(testsFor, known) || "; declare one, or also name the file that does";
  throw new UsageError(`--tests-for: no implementation of "${testsFor}"${advice}`);
}

function warnOfUnknownNames(
  documents: Document[],
  declarations: Declaration[],
  options: SpecOptions,
): void {
  if (documents.every(({ markedNames }) => markedNames.length === 0)) return;
  const tests = documents.flatMap((document) => document.tests);
  const known = implementationsOf({ declarations, tests }, options).map(({ name }) => name);
  for (const { markedNames, warnings } of documents) {
    for (const { name, warning } of markedNames) {
      if (known.includes(name)) continue;
      warnings.push({ ...warning, message: warning.message + didYouMean(name, known) });
    }
  }
}

function addDocument(suite: Suite, loaded: Loaded, filters: readonly string[]): void {
  const { file, lines, document } = loaded;
  suite.files.set(file.name, file);
  suite.allTests.set(file.name, document.tests);
  suite.unknownLanguages.push(...document.unknownLanguages);
  addWarnings(suite, document.warnings);
  for (const error of document.errors) {
    report(error, "error");
    suite.errors.push(error);
  }
  if (!lines) {
    for (const line of document.illustrations) suite.illustrations.push(`${file.name}:${line}`);
  }
  recordingErrors(suite, () => {
    for (const test of lines ? testsAt(lines, document, file.name) : document.tests) {
      if (lines) suite.named.add(test);
      if (passesFilters(test, filters)) suite.tests.push(test);
    }
  });
}
