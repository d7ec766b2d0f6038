import type { ShellDeclaration, WrittenTest } from "../model.ts";
import { unknownVariableIn } from "../variables.ts";
import { afterIntroducer, type BlockRow, isBlank, isPasted, prefixOf } from "./block_row.ts";
import { type CodeBlock, isAtFalderalIndent } from "./code_blocks.ts";
import { doubtAboutBody, doubtShortArrows } from "./doubts.ts";
import { type Entry, fencedEntries, type TestEntry } from "./entries.ts";
import { isIgnored } from "./label.ts";
import type { Fence, MarkdownLine } from "./markdown.ts";
import { isPragma, KNOWN_PRAGMAS, parsePragma } from "./pragma.ts";
import { Preludes } from "./preludes.ts";
import { type Problem, warning } from "./problem.ts";
import { withPlainSpaces } from "./source_line.ts";
import { looksLikeInput, transcriptIn, type Transcripts } from "./transcripts.ts";

/** What a document's blocks say, but for transcripts. */
export interface Reading extends Transcripts {
  tests: WrittenTest[];
  declarations: ShellDeclaration[];
  problems: Problem[];
  /** Each name after `skip=` or `xfail=`, with its fence's first line. */
  markedNames: { name: string; line: MarkdownLine }[];
  /** The lines that are part of a test or a pragma, or of a problem. */
  accountedFor: Set<MarkdownLine>;
  /** The fences that were searched for tests. */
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
  /** The declarations of REPLs. */
  repls?: readonly ShellDeclaration[];
}

const EMPTY_PROGRAM = "indented like this, an input with no body is given to the empty program; " +
  "in a fence, or after `+`, it is given to the last body";

export function readTests(blocks: readonly CodeBlock[], rules: ReadingRules): Reading {
  const reader = new Reader(rules);
  for (const block of blocks) reader.read(block);
  return reader.finish();
}

class Reader {
  readonly #reading: Reading = {
    tests: [],
    declarations: [],
    starts: [],
    transcripts: new Map(),
    problems: [],
    markedNames: [],
    accountedFor: new Set(),
    searched: new Set(),
    unknownLanguages: new Set(),
    untested: [],
  };
  readonly #preludes = new Preludes();
  #functionality: string | undefined;
  #lastBody: string | undefined;
  /** The tests under the current pragma, by their fence's language if that is not known. */
  #byUnknownLanguage = new Map<string | undefined, WrittenTest[]>();

  constructor(readonly rules: ReadingRules) {}

  read(block: CodeBlock): void {
    const { rows, fence } = block;
    if (fence && isIgnored(fence.label)) return;
    const language = fence?.label.language ?? "";
    const labelled = fence?.label.values.get("functionality");
    const implied = fence && this.rules.functionalityOf(language);
    const functionality = (): string | undefined => labelled ?? this.#functionality ?? implied;
    const transcript = fence && transcriptIn(block, functionality(), this.rules.repls ?? []);
    if (transcript) {
      this.#reading.transcripts.set(block, transcript);
      this.#checkLabel(fence);
      return this.#accountFor(rows);
    }
    const isUnknown = fence && (labelled ?? implied) === undefined;
    if (isUnknown) this.#reading.unknownLanguages.add(language.toLowerCase());
    const first = rows.find((row) => !isBlank(row));
    const isPrelude = fence?.label.words.includes("prelude");
    if (!first || (fence && functionality() === undefined && !isPragma(first))) {
      if (first && isPrelude) this.#warn(fence!.opener, "this prelude belongs to no functionality");
      return;
    }
    if (fence) {
      this.#reading.searched.add(fence);
      this.#checkLabel(fence);
    }

    const isSurelyMeant = fence ? !isUnknown : isAtFalderalIndent(rows) && first.line.margin === 0;
    const firstTest = this.#reading.tests.length;
    for (const entry of fence ? fencedEntries(rows) : this.rules.indentedEntries(rows)) {
      const { line } = entry.rows.find((row) => !isBlank(row))!;
      this.#accountFor(entry.rows);
      const found = entry.kind === "pragma"
        ? this.#pragma(entry.rows)
        : entry.kind === "test"
        ? this.#test(entry, line, block, functionality())
        : entry;
      if (found && "message" in found) {
        const isError = isSurelyMeant && entry.kind !== "doubtful";
        this.#reading.problems.push({ ...found, severity: isError ? "error" : "warning", line });
      } else if (found) this.#add(found, isUnknown ? language.toLowerCase() : undefined);
    }
    const tests = this.#reading.tests.slice(firstTest);
    const isIdle = functionality() !== undefined &&
      !rows.every(({ line }) => this.#reading.accountedFor.has(line));
    if (tests.length === 0 && isIdle) {
      this.#reading.untested.push(block);
      const input = rows.find((row) =>
        looksLikeInput(row, functionality(), this.rules.repls ?? [])
      );
      if (input) {
        this.#warn(
          input.line,
          "this is not run: a REPL's fence must start with its prompt, unindented",
        );
      }
    }
    doubtShortArrows(rows, tests);
    if (isPrelude) this.#addPrelude(block, functionality(), tests);
  }

  /** Of a fence that holds tests, only their bodies are carried. */
  #addPrelude(block: CodeBlock, functionality: string | undefined, tests: WrittenTest[]): void {
    const { accountedFor } = this.#reading;
    const byBody = Map.groupBy(tests, ({ body, ownBody = body }) => ownBody);
    const texts = tests.length > 0
      ? [...byBody.keys()]
      : block.rows.filter(({ line }) => !accountedFor.has(line)).map(({ text }) => text);
    const printing = Array.from(byBody.values(), ([first]) => first).filter(({ kind }) =>
      kind === "output"
    );
    if (functionality === undefined) return;
    this.#preludes.add(block, functionality, { text: `${texts.join("\n")}\n`, tests: printing });
  }

  finish(): Reading {
    this.#endPragma();
    return this.#reading;
  }

  #checkLabel({ label, opener }: Fence): void {
    const { skip, xfail } = label.settings;
    for (const names of [skip, xfail]) {
      if (typeof names !== "object") continue;
      for (const name of names) this.#reading.markedNames.push({ name, line: opener });
    }
    for (const slip of label.slips) this.#warn(opener, slip);
  }

  #accountFor(rows: readonly BlockRow[]): void {
    for (const { line } of rows) this.#reading.accountedFor.add(line);
  }

  #warn(line: MarkdownLine, message: string, notes?: string[]): void {
    this.#reading.problems.push(warning(line, message, notes));
  }

  #add(test: WrittenTest, unknownLanguage: string | undefined): void {
    this.#reading.tests.push(test);
    const groups = this.#byUnknownLanguage;
    if (!groups.get(unknownLanguage)?.push(test)) groups.set(unknownLanguage, [test]);
  }

  #endPragma(): void {
    for (const [language, tests] of this.#byUnknownLanguage) {
      if (language === undefined || this.#byUnknownLanguage.size === 1) continue;
      const oddFences = { language };
      for (const test of tests) test.oddFences = oddFences;
    }
    this.#byUnknownLanguage = new Map();
  }

  #pragma(rows: readonly BlockRow[]): undefined {
    const { line } = rows[0];
    const pragma = parsePragma(rows);
    if (!pragma) {
      this.#warn(line, "unknown pragma; it is ignored", KNOWN_PRAGMAS.map((p) => `known: ${p}`));
    } else if (pragma.kind === "tests-for") {
      this.#endPragma();
      this.#functionality = pragma.functionality;
    } else if (pragma.kind === "start" || pragma.kind === "shell") {
      const { starts } = this.#reading;
      const earlier = pragma.kind === "shell" && starts.find(({ kind }) => kind === "shell");
      if (earlier) this.#warn(line, `this is ignored: line ${earlier.line} has chosen the shell`);
      else starts.push({ kind: pragma.kind, line: line.number, text: pragma.command });
    } else if (pragma.kind === "implementation") {
      const { kind: _, ...declared } = pragma;
      const unknown = unknownVariableIn(declared.command);
      if (unknown) this.#warn(line, `${unknown} is not a variable, and goes to the shell as it is`);
      this.#reading.declarations.push({ file: this.rules.file, line: line.number, ...declared });
    } else if (
      pragma.kind === "encoding" && !/^(utf-?(8|16)|(us-)?ascii)$/i.test(pragma.encoding)
    ) {
      this.#warn(line, "this pragma is ignored: the encoding is told from the bytes");
    }
  }

  #test(
    { rows, body, input, expectation }: TestEntry,
    line: MarkdownLine,
    block: CodeBlock,
    functionality: string | undefined,
  ): WrittenTest | Pick<Problem, "message" | "notes"> {
    const clean = rows.some(isPasted) ? withPlainSpaces : String;
    const textOf = (part: readonly BlockRow[]): string =>
      clean(part.map((row) => row.part ? afterIntroducer(row) : row.text).join("\n"));
    const mayMeanLastBody = body?.length === 0 && input.length > 0 && this.#lastBody;
    if (body) this.#lastBody = textOf(body);
    if (this.#lastBody === undefined) return { message: "this input has no test body before it" };
    if (functionality === undefined) {
      const notes = ['name one before it: -> Tests for functionality "NAME"'];
      return { message: "this test has no functionality", notes };
    }
    const [first] = expectation;
    const other = expectation.findIndex(({ part }) => part !== undefined && part !== first.part);
    const prelude = this.#preludes.before(block, functionality);
    const expected = textOf(other < 0 ? expectation : expectation.slice(0, other));
    return {
      file: this.rules.file,
      line: line.number,
      functionality,
      body: (prelude?.text ?? "") + this.#lastBody,
      ownBody: prelude ? this.#lastBody : undefined,
      preludeTests: prelude?.tests,
      preludeOutput: prelude?.tests[0] && prelude.tests.map(({ expected }) => expected),
      input: input.length > 0 ? textOf(input) : null,
      kind: first.part === "error" ? "error" : "output",
      expected,
      alsoExpected: other < 0 ? undefined : textOf(expectation.slice(other)),
      lastLine: rows.at(-1)!.line.number,
      heading: block.heading,
      paragraph: block.paragraph,
      expectation: {
        line: first.line.number,
        prefix: prefixOf(first),
        introducer: first.introducer,
      },
      doubt: doubtAboutBody(
        body ?? [],
        expected,
        line,
        block.fence,
        (...what) => this.#warn(...what),
      ),
      hint: mayMeanLastBody ? EMPTY_PROGRAM : undefined,
      ...block.fence?.label.settings,
    };
  }
}
