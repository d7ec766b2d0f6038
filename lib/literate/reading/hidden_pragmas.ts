import type { BlockRow } from "./block_row.ts";
import { contentOf, type MarkdownLine } from "./markdown.ts";
import { parsePragma, PRAGMA_START } from "./pragma.ts";
import { indexAt } from "./source_line.ts";

/** The rows of the pragmas that stand in HTML comments, by their lines. */
export function hiddenPragmas(lines: readonly MarkdownLine[]): Map<MarkdownLine, BlockRow[]> {
  const rows: BlockRow[] = [];
  let pragma: BlockRow[] = [];
  for (const { line, text, opens } of commentTexts(lines)) {
    const hasArrow = text.startsWith("->");
    if (PRAGMA_START.test(text) || (hasArrow && opens)) pragma = [];
    else if (opens || text === "" || pragma.length === 0 || (!hasArrow && parsePragma(pragma))) {
      pragma = [];
      continue;
    }
    pragma.push({
      line,
      text: hasArrow ? text : `-> ${text}`,
      part: "pragma",
      isFreestyle: false,
      introducer: "->",
    });
    rows.push(pragma.at(-1)!);
  }
  return Map.groupBy(rows, ({ line }) => line);
}

/** What each comment that starts a line, or follows such a one, has on each of its lines. */
function* commentTexts(
  lines: readonly MarkdownLine[],
): Generator<{ line: MarkdownLine; text: string; opens: boolean }> {
  let isInComment = false;
  for (const line of lines) {
    if (!isInComment && (line.fence || !contentOf(line).startsWith("<!--"))) continue;
    const start = line.source.slice(indexAt(line, line.quoteMargin));
    const parts: string[] = (isInComment ? start : start.slice(start.indexOf("<!--"))).split(
      /(?<!<!-)-->/,
    );
    for (const [i, part] of parts.entries()) {
      const opens = part.trimStart().startsWith("<!--");
      if (i > 0 && !opens) break;
      yield { line, opens, text: (opens ? part.replace("<!--", "") : part).trim() };
      // A comment that Markdown does not take for one would otherwise run to the end.
      isInComment = i === parts.length - 1 &&
        (line.role === "comment" || line.role === "html" || part.trim() !== "");
    }
  }
}
