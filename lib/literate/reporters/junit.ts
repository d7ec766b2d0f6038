import { formatHeadline } from "../../core/diagnostic.ts";
import { clipped, codePointLabel } from "../../core/wording.ts";
import type { Result } from "../model/result.ts";
import { programOf } from "../model/test.ts";
import { details, short } from "./details.ts";
import { tally, toSpecResult } from "./public_report.ts";
import type { ReportFormat } from "./reporter.ts";

const WIDEST_BODY_IN_NAME = 80;
const SPECIAL_IN_TEXT = /[<>&\r]/g;
const SPECIAL_IN_ATTRIBUTE = /[<>&"\t\n\r]/g;

/** JUnit XML, with a suite for each document. */
export const format: ReportFormat = {
  create: ({ notes }) => ({
    finish: ({ results, isInterrupted }) =>
      document(results, isInterrupted ? ["interrupted"] : [], notes),
  }),
  refuse: (errors) => document([], errors.map((each) => formatHeadline(each)), []),
};

/** `errors` and `notes` are about the whole run. */
function document(results: readonly Result[], errors: string[], notes: readonly string[]): string {
  const suites: string[] = [];
  for (const [file, own] of Map.groupBy(results, ({ test }) => test.file)) {
    const usedNames = new Map<string, number>();
    suites.push(suite(file, counts(own), own.map((result) => testCase(result, usedNames))));
  }

  const general = errors.map(errorCase);
  if (notes.length > 0) {
    general.push(`    <system-out>${escaped(notes.join("\n"), SPECIAL_IN_TEXT)}</system-out>`);
  }
  if (general.length > 0) suites.push(suite("wanda spec", counts([], errors.length), general));

  const root = `<testsuites ${counts(results, errors.length)}>\n${suites.join("")}</testsuites>`;
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root}\n`;
}

function suite(name: string, tallied: string, lines: string[]): string {
  return `  <testsuite ${attributes({ name })} ${tallied}>\n${lines.join("\n")}\n  </testsuite>\n`;
}

function errorCase(message: string, index: number): string {
  const name = numbered("the whole run", index + 1);
  const opening = `<testcase ${attributes({ name, classname: "wanda spec", time: 0 })}>`;
  return `    ${opening}<error ${attributes({ message })}/></testcase>`;
}

/** A name stays the same when lines move, so that a test's history can be followed. */
function nameOf({ test, implementation }: Result, used: Map<string, number>): string {
  const start = clipped(test.body.trim().replace(/\s+/g, " "), WIDEST_BODY_IN_NAME);
  const name = `${[test.file, test.heading, start].filter(Boolean).join(": ")} (${implementation})`;
  const count = (used.get(name) ?? 0) + 1;
  used.set(name, count);
  return numbered(name, count);
}

function numbered(name: string, count: number): string {
  return count === 1 ? name : `${name} #${count}`;
}

function testCase(result: Result, usedNames: Map<string, number>): string {
  const { file, line, functionality: classname, status, message = "" } = toSpecResult(result);
  const name = nameOf(result, usedNames);
  const time = result.seconds.toFixed(3);
  const opening = `    <testcase ${attributes({ name, classname, file, line, time })}`;
  if (status === "passed") return `${opening}/>`;
  const child = status === "skipped"
    ? `<skipped ${attributes({ message })}/>`
    : `<failure ${attributes({ message })}>${failureText(result)}</failure>`;
  return `${opening}>\n      ${child}\n    </testcase>`;
}

function failureText(result: Result): string {
  const fields = details(result).filter(([name]) => name !== "message");
  fields.unshift(["body", short(programOf(result.test))]);
  const text = fields.map(([name, value]) => `${name}:\n${value ?? ""}`).join("\n");
  return escaped(text, SPECIAL_IN_TEXT);
}

function counts(results: readonly Result[], errors = 0): string {
  const { failed, skipped } = tally(results);
  const time = results.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3);
  return attributes({ tests: results.length + errors, failures: failed, errors, skipped, time });
}

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => `${name}="${escaped(short(String(value)), SPECIAL_IN_ATTRIBUTE)}"`)
    .join(" ");
}

const ENTITIES: Record<string, string> = { "<": "&lt;", ">": "&gt;", "&": "&amp;", '"': "&quot;" };

/** XML has no way to write most control characters, so they are spelled out. */
function escaped(text: string, special: RegExp): string {
  return text.toWellFormed()
    // deno-lint-ignore no-control-regex
    .replace(/[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g, codePointLabel)
    .replace(special, (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`);
}
