import { formatHeadline } from "../../core/diagnostic.ts";
import { clipped, codePointLabel } from "../../core/wording.ts";
import type { Result } from "../model.ts";
import { details, short } from "./details.ts";
import { tally, toSpecResult } from "./report.ts";
import type { Refusal, Reporter, ReporterOptions } from "./reporter.ts";

/** JUnit XML, with a suite for each document. */
export function junit({ notes }: ReporterOptions): Reporter {
  return {
    finish: (results, isInterrupted) =>
      document(results, isInterrupted ? ["interrupted"] : [], notes),
  };
}

export const junitRefusal: Refusal = (errors) =>
  document([], errors.map((each) => formatHeadline(each)), []);

/** `errors` and `notes` are about the whole run. */
function document(results: readonly Result[], errors: string[], notes: readonly string[]): string {
  const suite = (name: string, tallied: string, lines: string[]): string =>
    `  <testsuite ${attributes({ name })} ${tallied}>\n${lines.join("\n")}\n  </testsuite>\n`;
  const suites = Array.from(Map.groupBy(results, ({ test }) => test.file), ([file, own]) => {
    const names = new Map<string, number>();
    return suite(file, counts(own), own.map((result) => testCase(result, names)));
  });
  const general = errors.map((message, i) => {
    const name = `the whole run${i > 0 ? ` #${i + 1}` : ""}`;
    return `    <testcase name="${name}" classname="wanda spec" time="0"><error ${
      attributes({ message })
    }/></testcase>`;
  });
  if (notes.length > 0) {
    general.push(`    <system-out>${escaped(notes.join("\n"), /[<>&\r]/g)}</system-out>`);
  }
  if (general.length > 0) suites.push(suite("wanda spec", counts([], errors.length), general));
  const root = `<testsuites ${counts(results, errors.length)}>\n${suites.join("")}</testsuites>`;
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root}\n`;
}

/** A name stays the same when lines move, so that a test's history can be followed. */
function nameOf({ test, implementation }: Result, used: Map<string, number>): string {
  const start = clipped((test.ownBody ?? test.body).trim().replace(/\s+/g, " "), 80);
  const name = `${[test.file, test.heading, start].filter(Boolean).join(": ")} (${implementation})`;
  used.set(name, (used.get(name) ?? 0) + 1);
  return used.get(name) === 1 ? name : `${name} #${used.get(name)}`;
}

function testCase(result: Result, names: Map<string, number>): string {
  const { file, line, functionality, status, message = "" } = toSpecResult(result);
  const name = nameOf(result, names);
  const time = result.seconds.toFixed(3);
  const opening = `    <testcase ${
    attributes({ name, classname: functionality, file, line, time })
  }`;
  if (status === "passed") return `${opening}/>`;
  const text = [["body", short(result.test.body)], ...details(result).slice(1)]
    .map(([name, value]) => `${name}:\n${value ?? ""}`).join("\n");
  const child = status === "skipped"
    ? `<skipped ${attributes({ message })}/>`
    : `<failure ${attributes({ message })}>${escaped(text, /[<>&\r]/g)}</failure>`;
  return `${opening}>\n      ${child}\n    </testcase>`;
}

function counts(results: readonly Result[], errors = 0): string {
  const { failed, skipped } = tally(results);
  const time = results.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3);
  return attributes({ tests: results.length + errors, failures: failed, errors, skipped, time });
}

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => `${name}="${escaped(short(String(value)), /[<>&"\t\n\r]/g)}"`)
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
