import type { BlockRow } from "./block_row.ts";
import { contentOf, type MarkdownLine } from "./markdown.ts";
import { parsePragma, PRAGMA_START } from "./pragma.ts";

/** The lines of the pragmas that stand in HTML comments, as rows. */
export function hiddenPragmas(lines: readonly MarkdownLine[]): Map<MarkdownLine, BlockRow> {
  const found = new Map<MarkdownLine, BlockRow>();
  let isInComment = false;
  let pragma: BlockRow[] = [];
  for (const line of lines) {
    if (!isInComment && (line.fence || !line.plain.includes("<!--"))) continue;
    const content = contentOf(line);
    const opens = content.startsWith("<!--");
    if (!opens && !isInComment) continue;
    // A comment that Markdown does not take for one would otherwise run to the end.
    isInComment = !content.includes("-->") && (line.role === "html" || content !== "");
    const text = (opens ? line.source.slice(line.source.indexOf("<!--") + 4) : line.source)
      .replace(/^[\s>]+/, "").replace(/-->(?![^]*-->)[^]*/, "").trim();
    const hasArrow = text.startsWith("->");
    if (PRAGMA_START.test(text) || (hasArrow && opens)) pragma = [];
    else if (opens || text === "" || pragma.length === 0 || (!hasArrow && parsePragma(pragma))) {
      pragma = [];
      continue;
    }
    const row: BlockRow = {
      line,
      text: hasArrow ? text : `-> ${text}`,
      part: "pragma",
      isFreestyle: false,
      introducer: "->",
    };
    pragma.push(row);
    found.set(line, row);
  }
  return found;
}
