import { cellWidth, counted, printable } from "../../core/wording.ts";
import { type Result, staysFailed } from "../model/result.ts";
import type { Section, Test } from "../model/test.ts";
import { asCell, headingAsCell } from "./markdown_cell.ts";
import type { ReportFormat, Summary } from "./reporter.ts";

/** A Markdown table of progress: a row for each section, and a column for each implementation. */
export const format: ReportFormat = {
  create: ({ notes }) => ({
    finish: table,
    aside: (summary) =>
      [...notes, ...aboutFailures(summary)].map((line) => `${printable(line)}\n`).join(""),
  }),
};

function table({ results, isInterrupted }: Summary): string {
  const implementations = [...new Set(results.map(({ implementation }) => implementation))];
  const rowOf = (label: string, own: readonly Result[]): string[] => {
    const byName = Map.groupBy(own, ({ implementation }) => implementation);
    return [label, ...implementations.map((name) => score(byName.get(name)))];
  };
  const sections = [...Map.groupBy(results, ({ test }) => test.section ?? test.file).values()];
  const labels = labelsOf(sections.map(([{ test }]) => test));
  return laidOut([
    ["Section", ...implementations.map(asCell)],
    ...sections.map((own, i) => rowOf(labels[i], own)),
    rowOf(isInterrupted ? "Total, interrupted" : "Total", results),
  ]);
}

/** A pass counts even if it was not expected. A known failure, or a skipped test, has not passed. */
function score(results: readonly Result[] | undefined): string {
  if (!results) return "";
  const passes = results.filter(({ verdict }) =>
    ["pass", "unexpected-pass"].includes(verdict.kind)
  );
  return `${passes.length}/${results.length}`;
}

/** For a test of each row. A heading that is not unique in its document follows that of the section around it. */
function labelsOf(tests: readonly Test[]): string[] {
  const hasManyFiles = tests.some(({ file }) => file !== tests[0].file);
  const keyOf = (file: string, { heading }: Section): string =>
    `${file}\0${headingAsCell(heading)}`;
  const namesakes = Map.groupBy(tests, ({ file, section }) => section && keyOf(file, section));
  return tests.map(({ file, section }) => {
    if (!section) return asCell(file);
    const isUnique = namesakes.get(keyOf(file, section))!.length === 1;
    const outer = !isUnique && section.outer ? `${headingAsCell(section.outer.heading)} › ` : "";
    return `${hasManyFiles ? `${asCell(file)}: ` : ""}${outer}${headingAsCell(section.heading)}`;
  });
}

/** Padded, so that it reads in a terminal too. The scores stand at the right of their columns. */
function laidOut([header, ...rows]: string[][]): string {
  const widths = header.map((title, column) =>
    rows.reduce(
      (most, row) => Math.max(most, cellWidth(row[column])),
      Math.max(3, cellWidth(title)),
    )
  );
  const padded = (cell: string, column: number): string => {
    const padding = " ".repeat(widths[column] - cellWidth(cell));
    return column === 0 ? cell + padding : padding + cell;
  };
  const rule = widths.map((width, column) => "-".repeat(width - 1) + (column === 0 ? "-" : ":"));
  return [header, rule, ...rows].map((row) => `| ${row.map(padded).join(" | ")} |\n`).join("");
}

/** The table alone would not show why the run is red. */
function aboutFailures({ results, updated }: Summary): string[] {
  const failed = results.filter((result) => staysFailed(result, updated));
  if (failed.length === 0) return [];
  const { file, line } = failed[0].test;
  const count = counted(failed.length, "failure");
  return [`${count}, from ${file}:${line} on; the default reporter shows each`];
}
