import type { Section } from "../model/test.ts";
import { type BlockRow, falderalRow, prefixOf, rowAt } from "./block_row.ts";
import { hiddenPragmas } from "./hidden_pragmas.ts";
import { contentOf, type Fence, type MarkdownLine } from "./markdown.ts";
import { INDENT, spacesAt } from "./source_line.ts";

/** A run of lines that may hold tests, and the prose that introduces it. */
export interface CodeBlock {
  readonly rows: readonly BlockRow[];
  readonly fence?: Fence;
  /** For an indented block that only empty lines separate from the one before: those lines. */
  readonly gapBefore?: readonly BlockRow[];
  readonly heading: string;
  readonly paragraph: string;
  readonly section: Section | undefined;
}

/**
 * The fences, hidden pragmas and indented runs. falderal takes any line with four spaces for part of
 * a block, code to Markdown or not, so runs are found by indentation and only measured from
 * Markdown's margins.
 */
export function codeBlocks(lines: readonly MarkdownLine[]): CodeBlock[] {
  const blocks = new BlockList();
  const hidden = hiddenPragmas(lines);
  const isIndented = (line: MarkdownLine): boolean =>
    !line.fence && !hidden.has(line) &&
    (hasIndentAt(line, line.quoteMargin) || hasIndentAt(line, line.margin));

  let i = 0;
  const run = (belongs: (line: MarkdownLine) => boolean): MarkdownLine[] => {
    const start = i;
    while (i < lines.length && belongs(lines[i])) i++;
    return lines.slice(start, i);
  };
  while (i < lines.length) {
    const first = lines[i];
    if (hidden.has(first)) {
      blocks.add(run((line) => hidden.has(line)).flatMap((line) => hidden.get(line)!));
    } else if (isIndented(first)) {
      const isQuoted = first.quoteMargin > 0;
      addIndented(run((line) => isIndented(line) && line.quoteMargin > 0 === isQuoted), blocks);
    } else {
      if (first.fence?.opener === first) blocks.add(fenceRows(first.fence), first.fence);
      blocks.pass(lines[i++]);
    }
  }
  return blocks.all;
}

/** The runs of lines that start with four spaces, and nothing else. */
export function falderalBlocks(lines: readonly MarkdownLine[]): CodeBlock[] {
  const blocks = new BlockList();
  let rows: BlockRow[] = [];
  for (const line of lines) {
    if (line.source.startsWith(INDENT)) rows.push(falderalRow(line));
    else {
      blocks.add(rows);
      rows = [];
      const role = line.source.startsWith("#") ? 1 : "prose";
      blocks.pass({ ...line, role });
    }
  }
  blocks.add(rows);
  return blocks.all;
}

/** Whether falderal would take these rows for a block, as they are. */
export function isAtFalderalIndent(rows: readonly BlockRow[]): boolean {
  return rows.every((row) => prefixOf(row) === INDENT);
}

/** Gives each block the last heading and paragraph that were passed. */
class BlockList {
  readonly all: CodeBlock[] = [];
  #heading = "";
  #paragraph = "";
  #prose: string[] = [];
  #section: Section | undefined;
  /** The lines since the last block, while all of them are empty. */
  #gap: MarkdownLine[] | undefined;

  add(rows: readonly BlockRow[], fence?: Fence): void {
    if (rows.length === 0 && !fence) return;
    this.#endParagraph();
    this.all.push({
      rows,
      fence,
      gapBefore: fence ? undefined : this.#gap?.map(emptyRow),
      heading: this.#heading,
      paragraph: this.#paragraph,
      section: this.#section,
    });
    this.#gap = fence ? undefined : [];
  }

  pass(line: MarkdownLine): void {
    if (this.#gap && contentOf(line) === "") this.#gap.push(line);
    else this.#gap = undefined;

    const content = line.role === "other" ? "" : contentOf(line);
    if (line.role === "prose" && content !== "") this.#prose.push(content);
    else if (typeof line.role === "number") this.#startSection(line, line.role, content);
    else this.#endParagraph();
  }

  #startSection({ margin }: MarkdownLine, level: number, content: string): void {
    this.#heading = content.replace(/^#+ *| #+$/g, "");
    this.#paragraph = "";
    this.#prose = [];
    // A heading in a quote or a list starts no section of the document.
    if (margin > 0) return;
    let outer = this.#section;
    while (outer && outer.level >= level) outer = outer.outer;
    this.#section = { heading: this.#heading, level, outer };
  }

  #endParagraph(): void {
    if (this.#prose.length === 0) return;
    this.#paragraph = this.#prose.join(" ");
    this.#prose = [];
  }
}

function emptyRow(line: MarkdownLine): BlockRow {
  return rowAt(line, line.plain.length);
}

function fenceRows({ opener, inside, label }: Fence): BlockRow[] {
  const indent = spacesAt(opener.plain, opener.margin);
  const rows = inside.map((line) =>
    rowAt(line, line.margin + Math.min(indent, spacesAt(line.plain, line.margin)))
  );
  if (!label.hasOptions) return rows;
  const start = rows.findIndex(({ text }) => !/^:[\w-]+:/.test(text));
  return start < 0 ? [] : rows.slice(rows[start].text === "" ? start + 1 : start);
}

function addIndented(run: MarkdownLine[], blocks: BlockList): void {
  // falderal ignores lists, so its reading comes first. A `+` alone is no sign of a test: it is a bullet.
  if (run.every((line) => hasIndentAt(line, line.quoteMargin))) {
    const rows = run.map((line) => rowAt(line, line.quoteMargin + INDENT.length));
    if (rows.some((row) => row.part && row.introducer !== "+")) return blocks.add(rows);
  }
  let rows: BlockRow[] = [];
  for (const line of run) {
    if (hasIndentAt(line, line.margin)) rows.push(rowAt(line, line.margin + INDENT.length));
    else {
      blocks.add(rows);
      rows = [];
      blocks.pass(line);
    }
  }
  blocks.add(rows);
}

function hasIndentAt(line: MarkdownLine, column: number): boolean {
  return line.plain.startsWith(INDENT, column);
}
