import { bold, dim, green, red, yellow } from "@std/fmt/colors";
import { clipped, counted, printable } from "../../core/wording.ts";
import { normalised, type Result } from "../model.ts";
import { difference } from "./difference.ts";
import { complaint, tally } from "./report.ts";
import type { Reporter, ReporterOptions } from "./reporter.ts";

const MOST_LINES_QUOTED = 30;
const WIDEST_QUOTE = 400;

/** For people: each failure in full as it comes, and one closing line. */
export function pretty({ verbose, warnings, rerun }: ReporterOptions): Reporter {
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
      const summary = [
        `${passed} passed, ${failed} failed`,
        ...skipped > 0 ? [`${skipped} skipped`] : [],
        ...warnings > 0 ? [counted(warnings, "warning")] : [],
      ].join(", ");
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
    ...quote(test.body, test.transcript ? "$" : "|"),
    ...test.input === null ? [] : quote(test.input, "<"),
    "",
  ];
  lines.push(...comparison(result), ...streams(result));
  if (outcome.hint) lines.push(`${yellow("hint:")} ${printable(outcome.hint)}`);
  lines.push("", `${dim("run it again:")} ${printable(command)}`);
  const body = lines.map((line) => line && `  ${line}`).join("\n");
  return `${bold(red("FAIL"))} ${title(result)}\n${body}\n\n`;
}

function comparison(result: Result): string[] {
  const { test, outcome, revised } = result;
  const compare = (kind: string, expected: string, actual: string | undefined): string[] => {
    if (expected === actual) return [];
    const legend = `${complaint(result)} (${red("- expected")}, ${green("+ actual")}):`;
    if (kind === "output" && outcome.kind === test.kind) {
      return [legend, ...difference(linesOf(expected), linesOf(actual ?? ""))];
    }
    const actualKind = outcome.kind === test.kind ? kind : outcome.kind;
    return [
      printable(complaint(result)),
      ...[`expected ${kind}:`, ...quote(expected, "-").map(red)],
      ...revised ? [`actual ${actualKind}:`, ...quote(actual ?? "", "+").map(green)] : [],
    ];
  };
  const linesOf = (text: string): string[] =>
    test.transcript ? text.split("\n").slice(0, -1) : normalised(text).split("\n");
  if (outcome.kind !== test.kind) {
    return compare(test.kind, test.expected, revised && `${revised.expected}\n`);
  }
  const otherKind = test.kind === "output" ? "error" : "output";
  return [
    ...compare(test.kind, test.expected, revised!.expected),
    ...test.alsoExpected === undefined
      ? []
      : compare(otherKind, test.alsoExpected, revised!.alsoExpected),
  ];
}

/** What a shell command did, less what the comparison has shown. */
function streams({ test, outcome: { kind, text, process } }: Result): string[] {
  if (!process || (test.transcript && kind !== "broken")) return [];
  const { status, stdout, stderr } = process;
  const shown = kind === "output" ? "stdout" : "stderr";
  return [
    ...status === undefined ? [] : [`exit status: ${status}`],
    ...Object.entries({ stdout, stderr }).flatMap(([name, whole]) =>
      whole === "" || (name === shown && normalised(whole) === text)
        ? []
        : [`${test.transcript ? "output" : name}:`, ...quote(whole, " ")]
    ),
  ];
}

function quote(text: string, mark: string): string[] {
  const lines = text.toWellFormed().replace(/\n$/, "").split("\n");
  const shown = lines.slice(0, MOST_LINES_QUOTED)
    .map((line) => `${mark} ${printable(clipped(line, WIDEST_QUOTE))}`);
  const more = lines.length - shown.length;
  return more > 0 ? [...shown, `… and ${counted(more, "more line")}`] : shown;
}
