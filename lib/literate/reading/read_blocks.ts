import type { Declaration } from "../model/document.ts";
import { type Example, SHELL_FUNCTIONALITY, SHELL_PROMPTS } from "../model/test.ts";
import type { RegexEngine } from "../regex_engine.ts";
import { unknownVariableIn } from "../variables.ts";
import { type BlockRow, isBlank } from "./block_row.ts";
import { type CodeBlock, isAtFalderalIndent } from "./code_blocks.ts";
import { BadPrompt, compileRepl } from "./compile_prompt.ts";
import { type Entry, fencedEntries } from "./entries.ts";
import { ExampleReader } from "./examples.ts";
import { isIgnored, isShellTranscript } from "./label.ts";
import type { Fence, MarkdownLine } from "./markdown.ts";
import { checkShortArrows } from "./misreadings.ts";
import {
  type ImplementationPragma,
  isPragma,
  KNOWN_PRAGMAS,
  parsePragma,
  type Pragma,
} from "./pragma.ts";
import { isIndentedTable, resemblesExpectation, withoutShortIntroducers } from "./plain_text.ts";
import { type Problem, warning } from "./problem.ts";
import { type DeclaredRepl, openingRow, promptOf } from "./prompts.ts";
import type { FoundTranscripts, TranscriptBlock } from "./transcripts.ts";
import { unrunInput } from "./unrun_inputs.ts";

/** What a document's blocks say. Transcripts are only found here, and read later. */
export interface Reading {
  examples: Example[];
  transcripts: FoundTranscripts;
  declarations: Declaration[];
  problems: Problem[];
  /** Each name after `skip=` or `xfail=`, with its fence's first line. */
  markedNames: { name: string; line: MarkdownLine }[];
  /** The lines that are part of a test or a pragma, or of a problem. */
  accountedFor: Set<MarkdownLine>;
  /** The fences that were searched for examples. */
  searched: Set<Fence>;
  /** Fences' languages that stand for no functionality, in lower case. */
  unknownLanguages: Set<string>;
  /** The blocks that belong to a functionality, but hold no test. */
  untested: CodeBlock[];
}

export interface ReadingRules {
  file: string;
  /** The functionality that a fence's language stands for. */
  functionalityOf(language: string): string | undefined;
  indentedEntries(rows: readonly BlockRow[]): Entry[];
  repls: readonly DeclaredRepl[];
  /** The functionalities that have a REPL, and nothing that could run an example. */
  withOnlyRepls: ReadonlySet<string | undefined>;
  /** Whether an indented table is text, until a functionality has been named. */
  allowsTables: boolean;
  /** The functionality that is named before the document's first line. */
  testsFor: string | undefined;
  regexEngine: RegexEngine | undefined;
}

const HARMLESS_ENCODING = /^(utf-?(8|16)|(us-)?ascii)$/i;

export function readBlocks(blocks: readonly CodeBlock[], rules: ReadingRules): Reading {
  const reader = new BlockReader(rules);
  for (const block of blocks) reader.read(block);
  return reader.finish();
}

class BlockReader {
  readonly #reading: Reading = {
    examples: [],
    transcripts: { blocks: new Map(), starts: [] },
    declarations: [],
    problems: [],
    markedNames: [],
    accountedFor: new Set(),
    searched: new Set(),
    unknownLanguages: new Set(),
    untested: [],
  };
  readonly #examples: ExampleReader;
  /** What the last `Tests for functionality` named. */
  #testsFor: string | undefined;
  /** The block before this one, if it was an indented transcript or a part of one. */
  #indentedTranscript: TranscriptBlock | undefined;

  constructor(readonly rules: ReadingRules) {
    this.#examples = new ExampleReader(rules.file, this.#reading.problems);
    this.#testsFor = rules.testsFor;
  }

  read(block: CodeBlock): void {
    const { fence } = block;
    const transcriptBefore = this.#indentedTranscript;
    this.#indentedTranscript = undefined;
    if (fence && isIgnored(fence.label)) return;
    if (transcriptBefore && this.#continueTranscript(transcriptBefore, block)) return;
    if (this.#startTranscript(block)) return;

    const hasTests = this.#readEntries(block).length > 0;
    const problem = !hasTests && !this.#isAccountedFor(block) &&
      unrunInput(block, this.#functionalityOf(block), this.rules.repls);
    if (problem) this.#reading.problems.push(problem);
    if (this.#hasOnlyRepl(block)) this.#accountFor(block.rows.filter(resemblesExpectation));
  }

  finish(): Reading {
    this.#examples.endPragma();
    for (const { block, functionality } of this.#examples.preludes.unused) {
      const hasRepl = this.rules.repls.some((repl) => repl.functionality === functionality);
      const advice = hasRepl
        ? "a REPL's set-up goes in its command, or in an input"
        : "it goes before the later examples of its functionality, in its own section";
      this.#warn(block.fence!.opener, `no test uses this prelude; ${advice}`);
    }
    return this.#reading;
  }

  #functionalityOf({ fence }: CodeBlock): string | undefined {
    if (!fence) return this.#testsFor;
    const { values, language } = fence.label;
    return values.get("functionality") ?? this.#testsFor ?? this.rules.functionalityOf(language);
  }

  #hasOnlyRepl(block: CodeBlock): boolean {
    return this.rules.withOnlyRepls.has(this.#functionalityOf(block));
  }

  #entriesOf(block: CodeBlock): Entry[] {
    const { allowsTables, indentedEntries } = this.rules;
    if (allowsTables && this.#testsFor === undefined && isIndentedTable(block)) return [];
    const rows = this.#hasOnlyRepl(block) ? withoutShortIntroducers(block.rows) : block.rows;
    return block.fence ? fencedEntries(rows) : indentedEntries(rows);
  }

  #holdsExampleOrPragma(block: CodeBlock): boolean {
    return this.#entriesOf(block).some(({ kind }) => kind === "test" || kind === "pragma");
  }

  /** Whether the block is a transcript: by its label, or by the prompt of its functionality's REPL. */
  #startTranscript(block: CodeBlock): boolean {
    const { fence, rows } = block;
    const found = fence && isShellTranscript(fence.label)
      ? {
        kind: "shell-command",
        functionality: SHELL_FUNCTIONALITY,
        prompts: SHELL_PROMPTS,
      } as const
      : this.#replOf(block);
    if (!found) return false;

    const transcript = { ...found, rows: [...rows] };
    this.#reading.transcripts.blocks.set(block, transcript);
    this.#accountFor(rows);
    if (fence) this.#checkLabel(fence);
    else this.#indentedTranscript = transcript;
    return true;
  }

  #replOf(block: CodeBlock): Omit<TranscriptBlock, "rows"> | undefined {
    for (const repl of this.rules.repls) {
      const { functionality } = repl;
      if (functionality !== this.#functionalityOf(block)) continue;
      const input = openingRow(block.rows, repl);
      if (!input || promptOf(input, repl.prompt) === undefined) continue;
      // A prompt on a fence's first line is proof enough. Elsewhere, it may start an example's program.
      const isCertain = block.fence && input === block.rows.find((row) => !isBlank(row));
      if (isCertain || !this.#holdsExampleOrPragma(block)) {
        return { kind: "repl-input", functionality, prompts: repl };
      }
    }
    return undefined;
  }

  /** An empty line ends an indented example, but an indented transcript goes on after it. */
  #continueTranscript(transcript: TranscriptBlock, block: CodeBlock): boolean {
    const { rows, gapBefore } = block;
    if (!gapBefore || this.#holdsExampleOrPragma(block)) return false;
    for (const row of [...gapBefore, ...rows]) transcript.rows.push(row);
    this.#accountFor(rows);
    this.#indentedTranscript = transcript;
    return true;
  }

  /** Reads the block's pragmas and examples, and gives the latter. */
  #readEntries(block: CodeBlock): Example[] {
    const { rows, fence } = block;
    const unknownLanguage = fence && this.#unknownLanguageOf(fence);
    if (unknownLanguage !== undefined) this.#reading.unknownLanguages.add(unknownLanguage);
    const first = rows.find((row) => !isBlank(row));
    const isPrelude = fence?.label.words.includes("prelude");
    if (!first) {
      if (isPrelude) this.#warn(fence!.opener, "this prelude is empty");
      return [];
    }
    if (fence && this.#functionalityOf(block) === undefined && !isPragma(first)) {
      if (isPrelude) this.#warn(fence.opener, "this prelude belongs to no functionality");
      return [];
    }
    if (fence) {
      this.#reading.searched.add(fence);
      this.#checkLabel(fence);
    }

    const isSurelyMeant = fence
      ? unknownLanguage === undefined
      : isAtFalderalIndent(rows) && first.line.margin === 0;
    const entries = this.#entriesOf(block);
    const tests: Example[] = [];
    for (const entry of entries) {
      const test = this.#readEntry(entry, block, isSurelyMeant ? "error" : "warning");
      if (!test) continue;
      tests.push(test);
      this.#reading.examples.push(test);
      this.#examples.noteLanguage(test, unknownLanguage);
    }
    checkShortArrows(rows, entries.filter((entry) => entry.kind === "test"), tests);

    const functionality = this.#functionalityOf(block);
    if (functionality === undefined) return tests;
    if (tests.length === 0 && !this.#isAccountedFor(block)) this.#reading.untested.push(block);
    if (isPrelude) {
      const otherRows = rows.filter(({ line }) => !this.#reading.accountedFor.has(line));
      this.#examples.addPrelude(block, functionality, tests, otherRows);
    }
    return tests;
  }

  #unknownLanguageOf({ label: { values, language } }: Fence): string | undefined {
    const isKnown = values.has("functionality") ||
      this.rules.functionalityOf(language) !== undefined;
    return isKnown ? undefined : language.toLowerCase();
  }

  /** `severity` is for an entry that is malformed. */
  #readEntry(entry: Entry, block: CodeBlock, severity: Problem["severity"]): Example | undefined {
    const { line } = entry.rows.find((row) => !isBlank(row))!;
    this.#accountFor(entry.rows);
    switch (entry.kind) {
      case "test": {
        const functionality = this.#functionalityOf(block);
        return this.#examples.read(entry, { line, block, functionality, severity });
      }
      case "pragma":
        this.#obey(parsePragma(entry.rows), line);
        return undefined;
      case "malformed":
        this.#reading.problems.push({ severity, line, message: entry.message });
        return undefined;
      case "suspect":
        this.#warn(line, entry.message);
        return undefined;
    }
  }

  #obey(pragma: Pragma | undefined, line: MarkdownLine): void {
    const { transcripts } = this.#reading;
    switch (pragma?.kind) {
      case undefined: {
        const notes = KNOWN_PRAGMAS.map((known) => `known: ${known}`);
        return this.#warn(line, "unknown pragma; it is ignored", notes);
      }
      case "tests-for":
        this.#examples.endPragma();
        this.#testsFor = pragma.functionality;
        return;
      case "start":
        transcripts.starts.push({ kind: "start", line: line.number, text: pragma.command });
        return;
      case "shell":
        if (transcripts.shell) {
          this.#warn(line, `this is ignored: line ${transcripts.shell.line} has chosen the shell`);
        }
        transcripts.shell ??= { program: pragma.command, line: line.number };
        return;
      case "implementation":
        return this.#declare(pragma, line);
      case "encoding":
        if (HARMLESS_ENCODING.test(pragma.encoding)) return;
        return this.#warn(line, "this pragma is ignored: the encoding is told from the bytes");
    }
  }

  #declare({ declaration, repl }: ImplementationPragma, line: MarkdownLine): void {
    const { file, regexEngine } = this.rules;
    const unknown = unknownVariableIn(declaration.command);
    if (unknown) this.#warn(line, `${unknown} is not a variable, and goes to the shell as it is`);
    try {
      const compiled = repl && compileRepl(repl, regexEngine);
      this.#reading.declarations.push({ file, line: line.number, ...declaration, repl: compiled });
    } catch (error) {
      if (!(error instanceof BadPrompt)) throw error;
      this.#reading.problems.push({ severity: "error", line, message: error.message });
    }
  }

  #checkLabel({ label, opener }: Fence): void {
    const { skip, xfail } = label.settings;
    for (const names of [skip, xfail]) {
      if (typeof names !== "object") continue;
      for (const name of names) this.#reading.markedNames.push({ name, line: opener });
    }
    for (const mistake of label.mistakes) this.#warn(opener, mistake);
  }

  #accountFor(rows: readonly BlockRow[]): void {
    for (const { line } of rows) this.#reading.accountedFor.add(line);
  }

  #isAccountedFor({ rows }: CodeBlock): boolean {
    return rows.every(({ line }) => this.#reading.accountedFor.has(line));
  }

  #warn(line: MarkdownLine, message: string, notes?: string[]): void {
    this.#reading.problems.push(warning(line, message, notes));
  }
}
