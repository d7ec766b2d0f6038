import { bold, dim, green, red, yellow } from "@std/fmt/colors";
import { clipped, counted, printable } from "../../core/wording.ts";
import { normalised, type Result } from "../model.ts";
import { difference } from "./difference.ts";
import { complaint, tally } from "./report.ts";
import type { Reporter, ReporterOptions } from "./reporter.ts";

const MOST_LINES_QUOTED = 30;
const WIDEST_QUOTE = 400;

/** For people: each failure in full as it comes, and one closing line. */
export function pretty({ verbose, rerun }: ReporterOptions): Reporter {
  return {
    result(result) {
      if (result.status === "failed") return failure(result, rerun(result.test));
      if (!verbose) return "";
      return `${result.status === "passed" ? green("ok  ") : yellow("skip")} ${title(result)}\n`;
    },
    finish(results) {
      const { passed, failed, skipped } = tally(results);
      const reasons = new Set(results.filter(({ status }) => status === "skipped").map(complaint));
      const notes = Array.from(reasons, (reason) => `${yellow("skipped:")} ${printable(reason)}\n`);
      const summary = `${passed} passed, ${failed} failed${
        skipped > 0 ? `, ${skipped} skipped` : ""
      }`;
      return `${notes.join("")}${bold((failed > 0 ? red : green)(summary))}\n`;
    },
  };
}

function title({ test, implementation }: Result): string {
  const place = bold(printable(`${test.file}:${test.line}`));
  return `${place} ${printable(test.functionality)} ${dim(`(${printable(implementation)})`)}`;
}

function failure(result: Result, command: string): string {
  const { test, outcome } = result;
  const prose = [
    test.heading && bold(printable(test.heading)),
    printable(clipped(test.paragraph, 600)),
  ];
  const lines = [
    ...prose.filter(Boolean),
    "",
    ...quote(test.body, "|"),
    ...test.input === null ? [] : quote(test.input, "<"),
    "",
  ];
  if (outcome.kind === "output" && test.kind === "output") {
    lines.push(`${complaint(result)} (${red("- expected")}, ${green("+ actual")}):`);
    lines.push(...difference(normalised(test.expected), outcome.text));
  } else {
    lines.push(
      printable(complaint(result)),
      `expected ${test.kind}:`,
      ...quote(test.expected, "-").map(red),
    );
    if (outcome.kind !== "broken") {
      lines.push(`actual ${outcome.kind}:`, ...quote(outcome.text, "+").map(green));
    }
  }
  if (outcome.hint) lines.push(`${yellow("hint:")} ${printable(outcome.hint)}`);
  lines.push("", `${dim("run it again:")} ${printable(command)}`);
  const body = lines.map((line) => line && `  ${line}`).join("\n");
  return `${bold(red("FAIL"))} ${title(result)}\n${body}\n\n`;
}

function quote(text: string, mark: string): string[] {
  const lines = text.split("\n");
  const shown = lines.slice(0, MOST_LINES_QUOTED)
    .map((line) => `${mark} ${printable(clipped(line, WIDEST_QUOTE))}`);
  const more = lines.length - shown.length;
  return more > 0 ? [...shown, `… and ${counted(more, "more line")}`] : shown;
}
