// Reading is a pipeline of plain values:
//   text → source lines → Markdown lines → code blocks of rows → entries → tests and declarations
import { type Diagnostic, diagnostic } from "../../core/diagnostic.ts";
import { LimitReached, LIMITS } from "../../core/limits.ts";
import { withoutPreamble } from "../../core/preamble.ts";
import type { Source } from "../../core/source.ts";
import { grouped, quoted } from "../../core/wording.ts";
import type { Declaration, Document } from "../model/document.ts";
import type { RegexEngine } from "../regex_engine.ts";
import { codeBlocks, falderalBlocks } from "./code_blocks.ts";
import { falderalEntries, indentedEntries } from "./entries.ts";
import { type Findings, noFindings } from "./findings.ts";
import { type MarkdownLine, placeLines, unplaced } from "./markdown.ts";
import { leftOut, nearMisses, startsWithArrow } from "./near_misses.ts";
import { firstOverNested } from "./nesting.ts";
import { type Problem, warning } from "./problem.ts";
import { replsOf } from "./prompts.ts";
import { readBlocks, type Reading } from "./read_blocks.ts";
import { indexAt, spacesAt, splitLines } from "./source_line.ts";
import { strayArrows } from "./stray_arrows.ts";
import { readTranscripts } from "./transcripts.ts";

export interface ParseOptions {
  /** The functionality that each built-in fence language stands for. */
  languages: ReadonlyMap<string, string>;
  /** The functionalities that can run examples without a declaration. */
  builtins: readonly string[];
  /** As though the document began with `Tests for functionality` and this name. */
  testsFor?: string;
  /** What all documents declare. A functionality's name is a language too. */
  declared?: readonly Declaration[];
  /** What `regexEngineFor` gives for the document. */
  regexEngine?: RegexEngine;
  /** By default, the reader of Markdown specs. */
  reader?: Reader;
}

/** One dialect's way from lines to tests. */
export interface Reader {
  /** Whether the lines must say where Markdown puts them. */
  needsMarkdown: boolean;
  /** Whether a `#!` line and front matter are passed over. */
  skipsPreamble: boolean;
  read(file: string, lines: readonly MarkdownLine[], options: ParseOptions): Findings;
}

export { regexEngineFor } from "./compile_prompt.ts";

export const MARKDOWN_READER: Reader = {
  needsMarkdown: true,
  skipsPreamble: true,
  read: readAsMarkdown,
};

export function parseDocument(file: string, text: string, options: ParseOptions): Document {
  const { needsMarkdown, skipsPreamble, read } = options.reader ?? MARKDOWN_READER;
  const source = { name: file, text: skipsPreamble ? withoutPreamble(text) : text };
  const lines = markdownLines(source, needsMarkdown);
  if (!Array.isArray(lines)) return { ...documentOf(noFindings(), source), errors: [lines] };
  return documentOf(read(file, lines, options), source);
}

function documentOf(findings: Findings, source: Source): Document {
  const { tests, declarations, unknownLanguages } = findings;
  const problems = findings.problems.toSorted((a, b) => a.line.number - b.line.number);
  const undeclaredLabels = new Map<Diagnostic, string>();
  const diagnostics = (wanted: Problem["severity"]): Diagnostic[] =>
    problems.filter(({ severity }) => severity === wanted)
      .slice(0, LIMITS.diagnostics)
      .map((problem) => {
        const found = diagnosticOf(problem, source);
        if (problem.undeclaredLabel) undeclaredLabels.set(found, problem.undeclaredLabel);
        return found;
      });
  const markedNames = findings.markedNames.slice(0, LIMITS.diagnostics).map(({ name, line }) => ({
    name,
    warning: diagnosticOf(warning(line, `no implementation is named ${quoted(name)}`), source),
  }));
  const illustrations = findings.untested.flatMap(({ fence }) =>
    fence && !fence.label.words.includes("prelude") ? [fence.opener.number] : []
  );
  return {
    tests,
    declarations,
    errors: diagnostics("error"),
    warnings: diagnostics("warning"),
    undeclaredLabels,
    markedNames,
    unknownLanguages,
    illustrations,
  };
}

/** Whether a document would be read differently if these declarations were known. */
export function dependsOn(
  document: Pick<Document, "unknownLanguages" | "declarations">,
  declarations: readonly Declaration[],
): boolean {
  const hasRepl = document.declarations.some(({ repl }) => repl);
  return declarations.some(({ functionality, repl }) =>
    hasRepl || repl || document.unknownLanguages.has(functionality.toLowerCase())
  );
}

export function readAsFalderal(
  file: string,
  lines: readonly MarkdownLine[],
  { regexEngine, testsFor }: ParseOptions,
): Findings {
  const reading = readBlocks(falderalBlocks(lines), {
    file,
    functionalityOf: () => undefined,
    indentedEntries: falderalEntries,
    repls: [],
    withOnlyRepls: new Set(),
    allowsTables: false,
    testsFor,
    regexEngine,
  });
  const problems = reading.problems.concat(leftOut(lines, reading.accountedFor));
  return { ...reading, tests: reading.examples, problems };
}

function readAsMarkdown(
  file: string,
  allLines: readonly MarkdownLine[],
  { languages, builtins, testsFor, declared = [], regexEngine }: ParseOptions,
): Findings {
  const lines = /\.lhs$/i.test(file) ? allLines.map(withoutHaskell) : allLines;
  const blocks = codeBlocks(lines);
  const readKnowing = (declarations: readonly Declaration[]): Reading => {
    const repls = replsOf(declarations);
    const withCommands = functionalitiesOf(declarations.filter(({ repl }) => !repl));
    return readBlocks(blocks, {
      file,
      functionalityOf: functionalityFinder(languages, declarations),
      indentedEntries,
      repls,
      withOnlyRepls: functionalitiesOf(repls).difference(withCommands).difference(
        new Set(builtins),
      ),
      allowsTables: true,
      testsFor,
      regexEngine,
    });
  };
  // A declaration may follow the fences that are named after it.
  const first = readKnowing(declared);
  const all = [...declared, ...first.declarations];
  const reading = dependsOn(first, first.declarations) ? readKnowing(all) : first;

  const transcripts = readTranscripts(file, blocks, reading.transcripts, reading.examples);
  const tests = [...reading.examples, ...transcripts.tests];
  if (transcripts.tests.length > 0) tests.sort((a, b) => a.line - b.line);

  const knownLanguages = [...languages.keys(), ...all.map(({ functionality }) => functionality)];
  const misses = nearMisses(lines, { ...reading, tests, knownLanguages, repls: replsOf(all) });
  const strays = strayArrows(lines, reading.untested).filter(({ line }) =>
    !reading.accountedFor.has(line) && !startsWithArrow(line)
  );
  const problems = [
    ...reading.problems,
    ...transcripts.problems,
    ...misses.take(LIMITS.diagnostics),
    ...strays,
  ];
  return { ...reading, tests, problems };
}

function functionalitiesOf(declared: readonly { functionality: string }[]): Set<string> {
  return new Set(declared.map(({ functionality }) => functionality));
}

/** In Literate Haskell, `>` starts code, whose guards would read as tests. */
function withoutHaskell(line: MarkdownLine): MarkdownLine {
  return line.quoteMargin > 0 ? unplaced({ ...line, source: "", plain: "" }) : line;
}

/** A fence's language is a built-in one, or a declared functionality's name, in any case. */
function functionalityFinder(
  languages: ParseOptions["languages"],
  declarations: readonly Declaration[],
): (language: string) => string | undefined {
  const names = declarations.map(({ functionality }) => functionality);
  const exact = new Set(names);
  const folded = new Map(names.map((name) => [name.toLowerCase(), name]));
  return (language) => {
    const lowered = language.toLowerCase();
    return languages.get(lowered) ?? (exact.has(language) ? language : folded.get(lowered));
  };
}

/** The lines, or why the document is beyond the limits. */
function markdownLines(source: Source, needsMarkdown: boolean): MarkdownLine[] | Diagnostic {
  const { text } = source;
  const refuse = (why: string, offset = 0): Diagnostic =>
    diagnostic(why, { source, offset, length: 1 });
  if (text.length > LIMITS.inputSize) {
    return refuse(`the document is longer than ${grouped(LIMITS.inputSize)} characters`);
  }
  const mayBeTooLong = text.length > LIMITS.markdownLines;
  if (mayBeTooLong && !text.matchAll(/\r\n?|\n/g).drop(LIMITS.markdownLines).next().done) {
    return refuse(`the document has more than ${grouped(LIMITS.markdownLines)} lines`);
  }
  const lines = splitLines(text, unplaced);
  if (!needsMarkdown) return lines;
  const tooDeep = `quotes and lists are nested more than ${LIMITS.markdownNesting} deep`;
  const overNested = firstOverNested(lines);
  if (overNested) return refuse(tooDeep, overNested.offset);
  try {
    return placeLines(lines);
  } catch (error) {
    if (error instanceof LimitReached) return refuse(tooDeep);
    // Regular expressions overflow their own stack on some blocks of many megabytes.
    if (error instanceof RangeError) return refuse("a block is too long for the Markdown parser");
    throw error;
  }
}

function diagnosticOf({ line, message, notes }: Problem, source: Source): Diagnostic {
  const start = indexAt(line, line.margin + spacesAt(line.plain, line.margin));
  const place = { source, offset: line.offset + start, length: line.source.length - start };
  return diagnostic(message, place, notes);
}
