// Reading is a pipeline of plain values:
//   text → source lines → Markdown lines → code blocks of rows → entries → tests and declarations
import { type Diagnostic, diagnostic } from "../../core/diagnostic.ts";
import { LimitReached, LIMITS } from "../../core/limits.ts";
import { withoutPreamble } from "../../core/preamble.ts";
import type { Source } from "../../core/source.ts";
import { grouped, quoted } from "../../core/wording.ts";
import type { Document, ShellDeclaration } from "../model.ts";
import { codeBlocks, falderalBlocks } from "./code_blocks.ts";
import { falderalEntries, indentedEntries } from "./entries.ts";
import { type MarkdownLine, placeLines, unplaced } from "./markdown.ts";
import { leftOut, nearMisses, startsWithArrow } from "./near_misses.ts";
import { firstOverNested } from "./nesting.ts";
import { type Problem, warning } from "./problem.ts";
import { type Reading, readTests } from "./read_tests.ts";
import { indexAt, spacesAt, splitLines } from "./source_line.ts";
import { strayArrows } from "./stray_arrows.ts";
import { readTranscripts } from "./transcripts.ts";

export interface ParseOptions {
  /** The functionality that each built-in fence language stands for. */
  languages: ReadonlyMap<string, string>;
  /** What all documents declare. A functionality's name is a language too. */
  declared?: readonly ShellDeclaration[];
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

export type Findings = Pick<
  Reading,
  "tests" | "declarations" | "problems" | "markedNames" | "unknownLanguages" | "untested"
>;

export const MARKDOWN_READER: Reader = {
  needsMarkdown: true,
  skipsPreamble: true,
  read: readAsMarkdown,
};

export function parseDocument(file: string, text: string, options: ParseOptions): Document {
  const { needsMarkdown, skipsPreamble, read } = options.reader ?? MARKDOWN_READER;
  const source = { name: file, text: skipsPreamble ? withoutPreamble(text) : text };
  const lines = markdownLines(source, needsMarkdown);
  if (!Array.isArray(lines)) {
    return {
      tests: [],
      declarations: [],
      errors: [lines],
      warnings: [],
      markedNames: [],
      unknownLanguages: new Set(),
      illustrations: [],
    };
  }
  const findings = read(file, lines, options);
  const { tests, declarations, unknownLanguages, problems, markedNames, untested } = findings;
  problems.sort((a, b) => a.line.number - b.line.number);
  const [errors, warnings] = ["error", "warning"].map((wanted) =>
    problems.filter(({ severity }) => severity === wanted).slice(0, LIMITS.diagnostics)
      .map((problem) => diagnosticOf(problem, source))
  );
  const names = markedNames.slice(0, LIMITS.diagnostics).map(({ name, line }) => ({
    name,
    warning: diagnosticOf(warning(line, `no implementation is named ${quoted(name)}`), source),
  }));
  const illustrations = untested.flatMap(({ fence }) =>
    fence && !fence.label.words.includes("prelude") ? [fence.opener.number] : []
  );
  return {
    tests,
    declarations,
    errors,
    warnings,
    markedNames: names,
    unknownLanguages,
    illustrations,
  };
}

/** Whether a document would be read differently if these declarations were known. */
export function dependsOn(
  { unknownLanguages }: Pick<Document, "unknownLanguages">,
  declarations: readonly ShellDeclaration[],
): boolean {
  return declarations.some(({ functionality, repl }) =>
    repl || unknownLanguages.has(functionality.toLowerCase())
  );
}

export function readAsFalderal(file: string, lines: readonly MarkdownLine[]): Reading {
  const rules = { file, functionalityOf: () => undefined, indentedEntries: falderalEntries };
  const reading = readTests(falderalBlocks(lines), rules);
  return { ...reading, problems: reading.problems.concat(leftOut(lines, reading.accountedFor)) };
}

function readAsMarkdown(
  file: string,
  allLines: readonly MarkdownLine[],
  { languages, declared = [] }: ParseOptions,
): Reading {
  // In Literate Haskell, `>` starts code, whose guards would read as tests.
  const isHaskell = /\.lhs$/i.test(file);
  const lines = !isHaskell
    ? allLines
    : allLines.map((line) =>
      line.quoteMargin > 0 ? unplaced({ ...line, source: "", plain: "" }) : line
    );
  const blocks = codeBlocks(lines);
  const readKnowing = (declarations: readonly ShellDeclaration[]): Reading => {
    const names = declarations.map(({ functionality }) => functionality);
    const exact = new Set(names);
    const folded = new Map(names.map((name) => [name.toLowerCase(), name]));
    const functionalityOf = (language: string): string | undefined =>
      languages.get(language.toLowerCase()) ??
        (exact.has(language) ? language : folded.get(language.toLowerCase()));
    return readTests(blocks, {
      file,
      functionalityOf,
      indentedEntries,
      repls: declarations.filter(({ repl }) => repl),
    });
  };
  // A declaration may follow the fences that are named after it.
  const first = readKnowing(declared);
  const all = [...declared, ...first.declarations];
  const reading = dependsOn(first, first.declarations) ? readKnowing(all) : first;

  const tested = new Map(reading.tests.map((test) => [test.line, test]));
  const transcripts = readTranscripts(file, blocks, reading, tested);
  const knownLanguages = [...languages.keys(), ...all.map(({ functionality }) => functionality)];
  const misses = nearMisses(lines, { ...reading, tested, knownLanguages });
  const problems = [
    ...reading.problems,
    ...transcripts.problems,
    ...misses.take(LIMITS.diagnostics),
  ];
  const strays = strayArrows(lines, reading.untested).filter(({ line }) =>
    !reading.accountedFor.has(line) && !startsWithArrow(line)
  );
  return {
    ...reading,
    tests: reading.tests.concat(transcripts.tests).sort((a, b) => a.line - b.line),
    problems: problems.concat(strays),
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
