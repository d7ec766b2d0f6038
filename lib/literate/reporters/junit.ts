import { codePointLabel } from "../../core/wording.ts";
import type { Result } from "../model.ts";
import { tally, toSpecResult } from "./report.ts";
import type { Reporter } from "./reporter.ts";

const INTERRUPTED = `  <testsuite name="wanda spec" tests="1" failures="0" errors="1" skipped="0">
    <testcase name="the whole run"><error message="interrupted"/></testcase>
  </testsuite>`;

/** JUnit XML, with a suite for each document. */
export function junit(): Reporter {
  return {
    finish(results, isInterrupted) {
      const lines = ['<?xml version="1.0" encoding="UTF-8"?>', `<testsuites ${counts(results)}>`];
      for (const [file, own] of Map.groupBy(results, ({ test }) => test.file)) {
        lines.push(`  <testsuite ${attributes({ name: file })} ${counts(own)}>`);
        for (const result of own) lines.push(testCase(result));
        lines.push("  </testsuite>");
      }
      if (isInterrupted) lines.push(INTERRUPTED);
      return `${lines.join("\n")}\n</testsuites>\n`;
    },
  };
}

function testCase(result: Result): string {
  const { file, line, functionality, implementation, status, expected, actual, message = "" } =
    toSpecResult(result);
  const name = `${file}:${line} (${implementation})`;
  const opening = `    <testcase ${attributes({ name, classname: functionality, file, line })}`;
  if (status === "passed") return `${opening}/>`;
  const details = `Body:\n${result.test.body}\nExpected:\n${expected}\nActual:\n${actual ?? ""}`;
  const child = status === "skipped"
    ? `<skipped ${attributes({ message })}/>`
    : `<failure ${attributes({ message })}>${escaped(details, /[<>&\r]/g)}</failure>`;
  return `${opening}>\n      ${child}\n    </testcase>`;
}

function counts(results: readonly Result[]): string {
  const { failed, skipped } = tally(results);
  return attributes({ tests: results.length, failures: failed, errors: 0, skipped });
}

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => `${name}="${escaped(String(value), /[<>&"\t\n\r]/g)}"`)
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
