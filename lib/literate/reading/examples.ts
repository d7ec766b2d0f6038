import type { Example, Expectation } from "../model/test.ts";
import { adviceOnTestsFor } from "../reporters/reasons.ts";
import { afterIntroducer, type BlockRow, isPasted, prefixOf } from "./block_row.ts";
import type { CodeBlock } from "./code_blocks.ts";
import type { TestEntry } from "./entries.ts";
import type { MarkdownLine } from "./markdown.ts";
import { checkBody } from "./misreadings.ts";
import { Preludes } from "./preludes.ts";
import type { Problem } from "./problem.ts";
import { withPlainSpaces } from "./source_line.ts";

export interface EntryContext {
  /** The entry's first line that is not empty. */
  line: MarkdownLine;
  block: CodeBlock;
  functionality: string | undefined;
  /** For if the entry gives no test. */
  severity: Problem["severity"];
}

const EMPTY_PROGRAM = "indented like this, an input with no body is given to the empty program; " +
  "in a fence, or after `+`, it is given to the last body";

/** Makes examples of a document's entries, in order, and keeps what one needs of those before it. */
export class ExampleReader {
  readonly preludes = new Preludes();
  #lastBody: string | undefined;
  /** The tests under the current pragma, by their fence's language if that is not known. */
  #byUnknownLanguage = new Map<string | undefined, Example[]>();

  constructor(readonly file: string, readonly problems: Problem[]) {}

  read(entry: TestEntry, context: EntryContext): Example | undefined {
    const { rows, body, input } = entry;
    const { line, block, functionality, severity } = context;
    const isFromPage = rows.some(isPasted);
    const mayMeanLastBody = body?.length === 0 && input.length > 0 && Boolean(this.#lastBody);
    if (body) this.#lastBody = textOf(body, isFromPage);

    if (this.#lastBody === undefined) {
      this.problems.push({ severity, line, message: "this input has no test body before it" });
      return undefined;
    }
    if (functionality === undefined) {
      const notes = [
        'name one before it: -> Tests for functionality "NAME"',
        adviceOnTestsFor("NAME"),
      ];
      this.problems.push({ severity, line, message: "this test has no functionality", notes });
      return undefined;
    }

    const { fence, heading, paragraph, section } = block;
    const [firstExpected] = entry.expectation;
    const expectation = expectationOf(entry.expectation, isFromPage);
    const expected = expectation.text;
    return {
      kind: "example",
      file: this.file,
      line: line.number,
      lastLine: rows.at(-1)!.line.number,
      functionality,
      body: this.#lastBody,
      input: input.length > 0 ? textOf(input, isFromPage) : null,
      prelude: this.preludes.use(block, functionality),
      expectation,
      expectationLine: firstExpected.line.number,
      margin: prefixOf(firstExpected),
      introducer: firstExpected.introducer,
      heading,
      paragraph,
      section,
      settings: fence?.label.settings ?? {},
      updateBlocker: checkBody(body ?? [], { line, fence, expected }, this.problems),
      hint: mayMeanLastBody ? EMPTY_PROGRAM : undefined,
    };
  }

  /** Of a fence that holds tests, only their bodies are carried. Otherwise its `rows` are. */
  addPrelude(block: CodeBlock, functionality: string, tests: Example[], rows: BlockRow[]): void {
    const byBody = Map.groupBy(tests, ({ body }) => body);
    const texts = tests.length > 0 ? [...byBody.keys()] : rows.map(({ text }) => text);
    const printing = Array.from(byBody.values(), ([first]) => first)
      .filter(({ expectation }) => expectation.kind === "output");
    this.preludes.add(block, functionality, { text: `${texts.join("\n")}\n`, tests: printing });
  }

  noteLanguage(test: Example, unknownLanguage: string | undefined): void {
    const group = this.#byUnknownLanguage.get(unknownLanguage);
    if (group) group.push(test);
    else this.#byUnknownLanguage.set(unknownLanguage, [test]);
  }

  /** Where a `Tests for functionality` ends, it is known which of its fences may be illustrations. */
  endPragma(): void {
    for (const [language, tests] of this.#byUnknownLanguage) {
      if (language === undefined || this.#byUnknownLanguage.size === 1) continue;
      const possibleIllustrations = { language };
      for (const test of tests) test.possibleIllustrations = possibleIllustrations;
    }
    this.#byUnknownLanguage = new Map();
  }
}

function expectationOf(rows: readonly BlockRow[], isFromPage: boolean): Expectation {
  const firstPart = rows[0].part;
  const kind = firstPart === "error" ? "error" : "output";
  const other = rows.findIndex(({ part }) => part !== undefined && part !== firstPart);
  if (other < 0) return { kind, text: textOf(rows, isFromPage) };
  return {
    kind,
    text: textOf(rows.slice(0, other), isFromPage),
    otherText: textOf(rows.slice(other), isFromPage),
  };
}

/** In a test that was pasted from a page, no-break spaces were meant as plain ones. */
function textOf(rows: readonly BlockRow[], isFromPage: boolean): string {
  const text = rows.map((row) => row.part ? afterIntroducer(row) : row.text).join("\n");
  return isFromPage ? withPlainSpaces(text) : text;
}
