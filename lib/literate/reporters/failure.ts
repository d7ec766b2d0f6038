// How one failing test is shown to people.
import { bold, dim, green, red, yellow } from "@std/fmt/colors";
import { clipped, counted, printable } from "../../core/wording.ts";
import { normalised, type Result } from "../model.ts";
import { difference } from "./difference.ts";
import { complaint } from "./report.ts";

const MOST_LINES_QUOTED = 30;
const WIDEST_QUOTE = 400;

/** Results of one test. */
export type Results = readonly Result[];

export function title(results: Results): string {
  const [{ test }] = results;
  return `${bold(placeOf(results[0]))} ${printable(test.functionality)} ${
    dim(`(${namesOf(results)})`)
  }`;
}

export function placeOf({ test }: Result): string {
  return printable(`${test.file}:${test.line}`);
}

export function namesOf(results: Results): string {
  return printable(results.map(({ implementation }) => implementation).join(", "));
}

/** One test's results, in groups that gave the same answer. */
export function byAnswer(results: Results): Results[] {
  if (results.length === 1) return [results];
  const answerOf = ({ outcome: { kind, text, otherText } }: Result): string =>
    JSON.stringify([kind, text, otherText]);
  return [...Map.groupBy(results, answerOf).values()];
}

/** The test's title, prose and body, and then these lines. */
export function block(verdict: string, results: Results, closing: string[]): string {
  const [{ test }] = results;
  const prose = [
    test.heading && bold(printable(test.heading)),
    printable(clipped(test.paragraph, 600)),
  ];
  const { body, ownBody = body } = test;
  const style = test.transcript?.style;
  const preludeLines = body.slice(0, body.length - ownBody.length).split("\n").length - 1;
  const lines = [
    ...prose.filter(Boolean),
    "",
    ...preludeLines > 0 ? [dim(`after ${counted(preludeLines, "line")} of prelude:`)] : [],
    ...style ? quote(body, style.continuation ?? "", style.prompt) : quote(ownBody, "| "),
    ...test.input === null ? [] : quote(test.input, "< "),
    "",
    ...closing,
  ];
  return `${bold(verdict)} ${title(results)}\n${indented(lines).join("\n")}\n\n`;
}

/** How an answer differs from the expectation, and what else is known of it. */
export function explanation(result: Result): string[] {
  const hints = [result.outcome.hint, result.test.hint].flatMap((hint) => hint?.split("\n") ?? []);
  return [
    ...comparison(result),
    ...streams(result),
    ...hints.map((hint) => `${yellow("hint:")} ${printable(hint)}`),
  ];
}

export function indented(lines: string[]): string[] {
  return lines.map((line) => line && `  ${line}`);
}

export function comparison(result: Result): string[] {
  const { test, outcome, revised, isMarked } = result;
  if (isMarked) return [complaint(result)];
  const compare = (kind: string, expected: string, actual: string | undefined): string[] => {
    if (expected === actual) return [];
    const legend = `${complaint(result)} (${red("- expected")}, ${green("+ actual")}):`;
    if (kind === "output" && outcome.kind === test.kind) {
      return [legend, ...difference(linesOf(expected), linesOf(actual ?? ""))];
    }
    const actualKind = outcome.kind === test.kind ? kind : outcome.kind;
    return [
      printable(complaint(result)),
      ...test.transcript && expected === ""
        ? []
        : [`expected ${kind}:`, ...quote(expected, "- ").map(red)],
      ...revised ? [`actual ${actualKind}:`, ...quote(actual ?? "", "+ ").map(green)] : [],
    ];
  };
  const linesOf = (text: string): string[] =>
    test.transcript ? text.split("\n").slice(0, -1) : normalised(text).split("\n");
  if (outcome.kind !== test.kind) {
    return compare(test.kind, test.expected, `${normalised(outcome.text)}\n`);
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
        : [`${test.transcript ? "output" : name}:`, ...quote(whole, "  ")]
    ),
  ];
}

function quote(text: string, mark: string, firstMark = mark): string[] {
  const lines = text.toWellFormed().replace(/\n$/, "").split("\n");
  const shown = lines.slice(0, MOST_LINES_QUOTED)
    .map((line, i) => printable((i === 0 ? firstMark : mark) + clipped(line, WIDEST_QUOTE)));
  const more = lines.length - shown.length;
  return more > 0 ? [...shown, `… and ${counted(more, "more line")}`] : shown;
}
