import { INDENT, type Line } from "./line.ts";
import type { Fence } from "./markdown.ts";
import { type Row, rowAt } from "./row.ts";

/** A run of lines that may hold tests, and the prose that introduces it. */
export interface Block {
  rows: Row[];
  /** Set for a fence. */
  label?: string;
  heading: string;
  paragraph: string;
}

/**
 * The fences, and the indented runs. falderal takes any line with four spaces for part of a block,
 * code to Markdown or not, so runs are found by indentation and only measured from Markdown's margins.
 */
export function* blocks(lines: readonly Line[], fences: Map<Line, Fence>): Generator<Block> {
  let heading = "";
  let paragraph = "";
  let prose: string[] = [];
  const pass = (line: Line): void => {
    if (line.role === "prose" && line.content !== "") prose.push(line.content);
    else if (line.role === "heading") {
      [heading, paragraph, prose] = [line.content.replace(/^#+ *| #+$/g, ""), "", []];
    } else endParagraph();
  };
  const endParagraph = (): void => {
    if (prose.length > 0) [paragraph, prose] = [prose.join(" "), []];
  };
  const block = (rows: Row[], label?: string): Block => {
    endParagraph();
    return { rows, label, heading, paragraph };
  };

  for (let i = 0; i < lines.length;) {
    const fence = fences.get(lines[i]);
    if (fence) {
      const { inside, indent, label } = fence;
      const row = (line: Line): Row =>
        rowAt(line, line.margin + Math.min(indent, line.spacesAt(line.margin)));
      yield block(inside.map(row), label);
    }
    if (!isIndented(lines[i])) {
      pass(lines[i++]);
      continue;
    }
    const start = i++;
    const isQuoted = lines[start].quoteMargin > 0;
    while (i < lines.length && isIndented(lines[i]) && lines[i].quoteMargin > 0 === isQuoted) i++;
    const run = lines.slice(start, i);
    const outer = outerReading(run);
    if (outer) {
      yield block(outer);
      continue;
    }
    let rows: Row[] = [];
    for (const line of run) {
      if (hasIndentAt(line, line.margin)) rows.push(rowAt(line, line.margin + INDENT.length));
      else {
        if (rows.length > 0) yield block(rows);
        rows = [];
        pass(line);
      }
    }
    if (rows.length > 0) yield block(rows);
  }
}

/** The run as falderal sees it, ignoring lists, if that reading has more than bullets to show. */
function outerReading(run: Line[]): Row[] | undefined {
  if (!run.every((line) => hasIndentAt(line, line.quoteMargin))) return undefined;
  const rows = run.map((line) => rowAt(line, line.quoteMargin + INDENT.length));
  return rows.some((row) => row.part && row.introducer !== "+") ? rows : undefined;
}

function isIndented(line: Line): boolean {
  return line.role !== "fenced" &&
    (hasIndentAt(line, line.quoteMargin) || hasIndentAt(line, line.margin));
}

function hasIndentAt(line: Line, column: number): boolean {
  return line.plain.startsWith(INDENT, column);
}
