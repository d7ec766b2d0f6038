import { bold, dim, green, red, yellow } from "@std/fmt/colors";
import { clipped, counted, printable } from "../../core/wording.ts";
import { normalised, type Result } from "../model.ts";
import { difference } from "./difference.ts";
import { complaint, tally } from "./report.ts";
import type { Reporter, ReporterOptions } from "./reporter.ts";

const MOST_LINES_QUOTED = 30;
const WIDEST_QUOTE = 400;

/** For people: each failure in full as it comes, and one closing line. */
export function pretty({ verbose, warnings, updates, rerun }: ReporterOptions): Reporter {
  const entry = (result: Result, isMended = false): string => {
    if (isMended) return block(yellow("UPDATED"), result, []);
    if (result.status === "failed") {
      const again = `${dim("run it again:")} ${printable(rerun(result.test))}`;
      return block(red("FAIL"), result, [...streams(result), ...hint(result), "", again]);
    }
    if (!verbose) return "";
    return `${result.status === "passed" ? green("ok  ") : yellow("skip")} ${title(result)}\n`;
  };
  return {
    // Whether a test stays failed is known only after the update.
    result: (result) => updates ? "" : entry(result),
    finish(results, _, mended) {
      const isMended = ({ status, test }: Result): boolean =>
        status === "failed" && mended?.has(test) === true;
      const entries = updates ? results.map((result) => entry(result, isMended(result))) : [];
      const { passed, failed, skipped } = tally(results.filter((result) => !isMended(result)));
      const updated = results.length - passed - failed - skipped;
      const reasons = new Set(results.filter(({ status }) => status === "skipped").map(complaint));
      const notes = Array.from(reasons, (reason) => `${yellow("skipped:")} ${printable(reason)}\n`);
      const summary = [
        `${passed} passed, ${failed} failed`,
        ...updated > 0 ? [`${updated} updated`] : [],
        ...skipped > 0 ? [`${skipped} skipped`] : [],
        ...warnings > 0 ? [counted(warnings, "warning")] : [],
      ].join(", ");
      return `${entries.join("")}${notes.join("")}${bold((failed > 0 ? red : green)(summary))}\n`;
    },
  };
}

function title({ test, implementation }: Result): string {
  const place = bold(printable(`${test.file}:${test.line}`));
  return `${place} ${printable(test.functionality)} ${dim(`(${printable(implementation)})`)}`;
}

/** A test that gave another answer than the one expected. */
function block(verdict: string, result: Result, closing: string[]): string {
  const { test } = result;
  const prose = [
    test.heading && bold(printable(test.heading)),
    printable(clipped(test.paragraph, 600)),
  ];
  const lines = [
    ...prose.filter(Boolean),
    "",
    ...test.transcript ? quote(test.body, ">", "$") : quote(test.body, "|"),
    ...test.input === null ? [] : quote(test.input, "<"),
    "",
    ...comparison(result),
    ...closing,
  ];
  const body = lines.map((line) => line && `  ${line}`).join("\n");
  return `${bold(verdict)} ${title(result)}\n${body}\n\n`;
}

function hint({ outcome }: Result): string[] {
  return outcome.hint ? [`${yellow("hint:")} ${printable(outcome.hint)}`] : [];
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

function quote(text: string, mark: string, firstMark = mark): string[] {
  const lines = text.toWellFormed().replace(/\n$/, "").split("\n");
  const shown = lines.slice(0, MOST_LINES_QUOTED)
    .map((line, i) => `${i === 0 ? firstMark : mark} ${printable(clipped(line, WIDEST_QUOTE))}`);
  const more = lines.length - shown.length;
  return more > 0 ? [...shown, `… and ${counted(more, "more line")}`] : shown;
}
