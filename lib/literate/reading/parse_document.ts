import { type Diagnostic, diagnostic } from "../../core/diagnostic.ts";
import { LimitReached, LIMITS } from "../../core/limits.ts";
import { withoutPreamble } from "../../core/preamble.ts";
import type { Source } from "../../core/source.ts";
import { grouped } from "../../core/wording.ts";
import type { Document } from "../model.ts";
import { type Block, blocks } from "./blocks.ts";
import { type Entry, fencedEntries, indentedEntries } from "./entries.ts";
import { type Line, splitLines, withPlainSpaces } from "./line.ts";
import { type Fence, readMarkdown } from "./markdown.ts";
import { LONG_ARROW, nearMisses } from "./near_misses.ts";
import { firstOverNested } from "./nesting.ts";
import { isPragma, parsePragma } from "./pragma.ts";
import { afterIntroducer, isBlank, isPasted, prefixOf, type Row } from "./row.ts";

/** `fenceLanguages` gives the functionality that a fence's language stands for. */
export function parseDocument(
  file: string,
  text: string,
  fenceLanguages: ReadonlyMap<string, string>,
): Document {
  return new DocumentParser(file, text, fenceLanguages).parse();
}

class DocumentParser {
  readonly #document: Document = { tests: [], declarations: [], errors: [], warnings: [] };
  readonly #source: Source & { name: string };
  #functionality: string | undefined;
  #lastBody: string | undefined;

  constructor(name: string, text: string, readonly fenceLanguages: ReadonlyMap<string, string>) {
    this.#source = { name, text: withoutPreamble(text) };
  }

  parse(): Document {
    const structure = this.#structure();
    if (!structure) return this.#document;
    const [lines, fences] = structure;
    // In Literate Haskell, `>` starts code, whose guards would read as tests.
    if (/\.lhs$/i.test(this.#source.name)) {
      for (const line of lines) line.isClaimed = line.quoteMargin > 0;
    }
    for (const block of blocks(lines, fences)) {
      if (!block.rows[0]?.line.isClaimed) this.#block(block);
    }
    for (const [line, message] of nearMisses(lines)) this.#report("warning", line, message);
    this.#document.warnings.sort((a, b) => a.location!.line - b.location!.line);
    return this.#document;
  }

  #structure(): [Line[], Map<Line, Fence>] | undefined {
    const { text } = this.#source;
    const refuse = (problem: string, offset = 0): undefined => {
      const place = { source: this.#source, offset, length: 1 };
      this.#document.errors.push(diagnostic(problem, place));
    };
    if (text.length > LIMITS.inputSize) {
      return refuse(`the document is longer than ${grouped(LIMITS.inputSize)} characters`);
    }
    if (!text.matchAll(/\r\n?|\n/g).drop(LIMITS.markdownLines).next().done) {
      return refuse(`the document has more than ${grouped(LIMITS.markdownLines)} lines`);
    }
    const lines = splitLines(text);
    const tooDeep = `quotes and lists are nested more than ${LIMITS.markdownNesting} deep`;
    const overNested = firstOverNested(lines);
    if (overNested) return refuse(tooDeep, overNested.offset);
    try {
      return [lines, readMarkdown(lines)];
    } catch (error) {
      if (error instanceof LimitReached) return refuse(tooDeep);
      // Regular expressions overflow their own stack on some blocks of many megabytes.
      if (error instanceof RangeError) return refuse("a block is too long for the Markdown parser");
      throw error;
    }
  }

  #block(block: Block): void {
    const { rows, label } = block;
    const named = /\bfunctionality=(?:"([^"]*)"|'([^']*)')/.exec(label ?? "");
    const labelled = named?.[1] ?? named?.[2];
    const words = (label ?? "").replace(named?.[0] ?? "", "").toLowerCase().split(/[\s,{}]+/);
    const functionality = (): string | undefined =>
      labelled ?? this.#functionality ?? this.fenceLanguages.get(words[0]);
    const first = rows.find((row) => !isBlank(row));
    const isExamined = label === undefined ||
      (!words.includes("ignore") && (functionality() !== undefined || (first && isPragma(first))));
    if (!isExamined) return claim(rows);

    for (const entry of label === undefined ? indentedEntries(rows) : fencedEntries(rows)) {
      claim(entry.rows);
      if (entry.kind === "pragma") this.#pragma(entry.rows);
      else if (entry.kind === "test") this.#test(entry, block, functionality());
      else this.#report(entry.kind, entry.rows[0].line, entry.message);
    }
  }

  #pragma(rows: Row[]): void {
    const { line } = rows[0];
    const pragma = parsePragma(rows);
    if (!pragma) {
      this.#report("warning", line, "unknown pragma; it is ignored", [
        'known: Tests for functionality "NAME"',
        'known: Functionality "NAME" is implemented by shell command "COMMAND"',
      ]);
    } else if (pragma.kind === "tests-for") this.#functionality = pragma.functionality;
    else if (pragma.kind === "implementation") {
      const { functionality, command, condition } = pragma;
      const file = this.#source.name;
      const [unknown] =
        /%\((?!test-(body|input)-(file|text)\)|output-file\))[\w-]+\)/.exec(command) ?? [];
      if (unknown) {
        this.#report(
          "warning",
          line,
          `${unknown} is not a variable, and goes to the shell as it is`,
        );
      }
      this.#document.declarations.push({
        file,
        line: line.number,
        functionality,
        command,
        condition,
      });
    } else if (!/^(utf-?(8|16)|(us-)?ascii)$/i.test(pragma.encoding)) {
      this.#report("warning", line, "this pragma is ignored: the encoding is told from the bytes");
    }
  }

  #test(entry: Entry & { kind: "test" }, block: Block, functionality: string | undefined): void {
    const { rows, body, input, expectation } = entry;
    const clean = rows.some(isPasted) ? withPlainSpaces : String;
    const textOf = (part: Row[]): string =>
      clean(part.map((row) => row.part ? afterIntroducer(row) : row.text).join("\n"));
    const start = body.findIndex((row) => textOf([row]).trim() !== "");
    if (body.length > 0) this.#lastBody = start < 0 ? "" : textOf(body.slice(start));
    const { line } = rows[0];
    if (this.#lastBody === undefined) {
      return this.#report("error", line, "this input has no test body before it");
    }
    if (functionality === undefined) {
      return this.#report("error", line, "this test has no functionality", [
        'name one before it: -> Tests for functionality "NAME"',
      ]);
    }
    const swallowed = body.find((row) =>
      !row.part &&
      (LONG_ARROW.test(row.text.trim()) || (row.isFreestyle && !row.text.startsWith("<")) ||
        isPragma(row))
    );
    if (swallowed) {
      this.#report(
        "warning",
        swallowed.line,
        `this is read as part of the body of the test on line ${line.number}`,
      );
    }
    const [first] = expectation;
    this.#document.tests.push({
      file: this.#source.name,
      line: line.number,
      functionality,
      body: this.#lastBody,
      input: input.length > 0 ? textOf(input) : null,
      kind: first.part === "error" ? "error" : "output",
      expected: textOf(expectation),
      lastLine: rows.at(-1)!.line.number,
      heading: block.heading,
      paragraph: block.paragraph,
      expectation: {
        line: first.line.number,
        prefix: prefixOf(first),
        introducer: first.introducer,
      },
    });
  }

  #report(kind: "error" | "warning", line: Line, message: string, notes?: string[]): void {
    const list: Diagnostic[] = kind === "error" ? this.#document.errors : this.#document.warnings;
    if (list.length === LIMITS.diagnostics) return;
    const start = line.indexAt(line.margin + line.spacesAt(line.margin));
    const place = {
      source: this.#source,
      offset: line.offset + start,
      length: line.source.length - start,
    };
    list.push(diagnostic(message, place, notes));
  }
}

function claim(rows: readonly Row[]): void {
  for (const { line } of rows) line.isClaimed = true;
}
