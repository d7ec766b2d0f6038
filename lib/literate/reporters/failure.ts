// How one failing test is shown to people.
import { bold, dim, green, red, yellow } from "@std/fmt/colors";
import { clipped, counted, printable, quoted } from "../../core/wording.ts";
import { normalised } from "../matching/normalised.ts";
import { linesOf } from "../matching/revision.ts";
import { swallowedInputLine } from "../matching/swallowed_input.ts";
import { type Answer, isAnswer, processOf } from "../model/outcome.ts";
import type { Mismatch, Result } from "../model/result.ts";
import type { Expectation, Test } from "../model/test.ts";
import { difference } from "./difference.ts";
import { describeVerdict } from "./reasons.ts";

const MOST_LINES_QUOTED = 30;
const WIDEST_QUOTE = 400;
const LONGEST_PARAGRAPH = 600;

/** Results of one test. */
export type Results = readonly Result[];

export function title(results: Results): string {
  const [first] = results;
  const names = dim(`(${namesOf(results)})`);
  return `${bold(placeOf(first))} ${printable(first.test.functionality)} ${names}`;
}

export function placeOf({ test }: Result): string {
  return printable(`${test.file}:${test.line}`);
}

export function namesOf(results: Results): string {
  return printable(results.map(({ implementation }) => implementation).join(", "));
}

/** One test's results, in groups that fared alike. */
export function byAnswer(results: Results): Results[] {
  if (results.length === 1) return [results];
  const keyOf = (result: Result): string => {
    const { outcome, verdict } = result;
    const isWrong = verdict.kind === "fail" && isAnswer(outcome);
    if (!isWrong) return describeVerdict(result);
    return JSON.stringify([outcome.kind, outcome.text, outcome.otherText]);
  };
  return [...Map.groupBy(results, keyOf).values()];
}

/** The test's title, prose and body, and then these lines. */
export function block(label: string, results: Results, closing: string[]): string {
  const [{ test }] = results;
  const lines: string[] = [];
  if (test.heading) lines.push(bold(printable(test.heading)));
  if (test.paragraph) lines.push(printable(clipped(test.paragraph, LONGEST_PARAGRAPH)));
  lines.push("", ...quotedBody(test), "", ...closing);
  return `${bold(label)} ${title(results)}\n${indented(lines).join("\n")}\n\n`;
}

function quotedBody(test: Test): string[] {
  if (test.kind !== "example") {
    const lines = test.body.split("\n").map((line, i) => test.shownPrompts[i] + line);
    return quote(lines.join("\n"), "");
  }
  const lines = quote(test.body, "| ");
  if (test.prelude) {
    const length = linesOf(test.prelude.text).length;
    lines.unshift(dim(`after ${counted(length, "line")} of prelude:`));
  }
  if (test.input !== null) lines.push(...quote(test.input, "< "));
  return lines;
}

export function indented(lines: string[]): string[] {
  return lines.map((line) => line && `  ${line}`);
}

/** How an outcome differs from the expectation, and what else is known of it. */
export function explanation(result: Result): string[] {
  if (result.verdict.kind !== "fail") return [describeVerdict(result)];
  return [...comparison(result), ...streams(result), ...hintLines(result)];
}

export function hintLines(result: Result): string[] {
  return hintsOf(result, result.verdict.kind === "fail" ? result.verdict.mismatch : undefined)
    .flatMap((hint) => hint.split("\n"))
    .map((line) => `${yellow("hint:")} ${printable(line)}`);
}

function hintsOf({ test, outcome }: Result, mismatch: Mismatch | undefined): string[] {
  const hints: string[] = [];
  const swallowed = mismatch && swallowedInputLine(test, mismatch);
  if (swallowed !== undefined) {
    hints.push(
      `${quoted(swallowed)} is read as output; to be an input, its prompt needs its space`,
    );
  }
  if (mismatch?.hint) hints.push(mismatch.hint);
  if (outcome.kind !== "not-run") hints.push(...outcome.hints ?? []);
  if (test.hint) hints.push(test.hint);
  return hints;
}

/** For a result that has failed. */
export function comparison(result: Result): string[] {
  const { test, outcome, verdict } = result;
  const { expectation } = test;
  const reason = printable(describeVerdict(result));
  const mismatch = verdict.kind === "fail" ? verdict.mismatch : undefined;
  if (!mismatch || !isAnswer(outcome)) return [reason, ...quotedExpectation(test)];
  if (outcome.kind !== expectation.kind) {
    return [reason, ...quotedExpectation(test), ...quotedAnswer(outcome.kind, outcome.text)];
  }

  const split = (text: string): string[] =>
    test.kind === "example" ? normalised(text).split("\n") : linesOf(text);
  const compare = (kind: Expectation["kind"], expected: string, actual = ""): string[] => {
    if (expected === actual) return [];
    // An error need only be a part of its text, so a diff would mislead.
    if (kind === "error") {
      return [reason, ...quotedExpected(kind, expected), ...quotedAnswer(kind, actual)];
    }
    const legend = `${reason} (${red("- expected")}, ${green("+ actual")}):`;
    return [legend, ...difference(split(expected), split(actual))];
  };
  const { revised } = mismatch;
  const lines = compare(expectation.kind, expectation.text, revised.text);
  if (expectation.otherText !== undefined) {
    const otherKind = expectation.kind === "output" ? "error" : "output";
    lines.push(...compare(otherKind, expectation.otherText, revised.otherText));
  }
  return lines;
}

function quotedExpectation({ kind, expectation }: Test): string[] {
  const hasNoLines = kind !== "example" && expectation.text === "";
  return hasNoLines ? [] : quotedExpected(expectation.kind, expectation.text);
}

function quotedExpected(kind: Expectation["kind"], text: string): string[] {
  return [`expected ${kind}:`, ...quote(text, "- ").map(red)];
}

function quotedAnswer(kind: Answer["kind"], text: string): string[] {
  return [`actual ${kind}:`, ...quote(text, "+ ").map(green)];
}

/** What a command did, less what the comparison has shown. */
function streams({ test, outcome }: Result): string[] {
  const process = processOf(outcome);
  const isTranscript = test.kind !== "example";
  if (!process || (isTranscript && isAnswer(outcome))) return [];

  const lines = process.status === undefined ? [] : [`exit status: ${process.status}`];
  const compared = outcome.kind === "output" ? "stdout" : "stderr";
  for (const stream of ["stdout", "stderr"] as const) {
    const text = process[stream];
    const isShown = isAnswer(outcome) && stream === compared && normalised(text) === outcome.text;
    if (text === "" || isShown) continue;
    lines.push(`${isTranscript ? "output" : stream}:`, ...quote(text, "  "));
  }
  return lines;
}

function quote(text: string, mark: string): string[] {
  const lines = text.toWellFormed().replace(/\n$/, "").split("\n");
  const shown = lines.slice(0, MOST_LINES_QUOTED)
    .map((line) => printable(mark + clipped(line, WIDEST_QUOTE)));
  const more = lines.length - shown.length;
  return more > 0 ? [...shown, `… and ${counted(more, "more line")}`] : shown;
}
