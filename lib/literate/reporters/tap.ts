import { printable } from "../../core/wording.ts";
import type { Result } from "../model/result.ts";
import { details, short } from "./details.ts";
import { toSpecResult } from "./public_report.ts";
import type { Reporter, ReportFormat, RunInfo } from "./reporter.ts";

/** TAP version 13. The plan comes last, so that it is true of a run that ends early. */
export const format: ReportFormat = { create };

function create({ notes }: RunInfo): Reporter {
  let count = 0;
  return {
    start: () => `TAP version 13\n${notes.map((note) => `# ${printable(note)}\n`).join("")}`,
    result: (result) => testPoint(++count, result),
    finish: ({ isInterrupted }) => isInterrupted ? "Bail out! interrupted\n" : `1..${count}\n`,
  };
}

function testPoint(number: number, result: Result): string {
  const { file, line, functionality, implementation, status, message = "" } = toSpecResult(result);
  const description = escaped(`${file}:${line} ${functionality} (${implementation})`);
  const title = `${number} - ${description}`;
  if (status === "passed") return `ok ${title}\n`;
  if (status === "skipped") return `ok ${title} # SKIP ${escaped(message)}\n`;
  const fields = details(result).map(([name, value]) => `  ${name}: ${yamlScalar(value)}\n`);
  return `not ok ${title}\n  ---\n${fields.join("")}  ...\n`;
}

function escaped(description: string): string {
  return printable(short(description)).replace(/[\\#]/g, "\\$&");
}

/** JSON is YAML, but for a few characters that YAML takes as line breaks or forbids. */
function yamlScalar(value: string | number | null): string {
  return JSON.stringify(value).replace(
    /[\x7f-\x9f\u2028\u2029\ufffe\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
