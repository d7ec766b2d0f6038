import type { Result } from "../model/result.ts";
import { toSpecTest } from "../model/public_form.ts";
import { type SpecResult, tally, toSpecResult } from "./public_report.ts";
import type { ReportFormat } from "./reporter.ts";

export const format: ReportFormat = {
  create: ({ notes }) => ({
    // A field that is undefined is left out.
    finish: ({ results, warnings, isInterrupted }) =>
      toJson({
        ...tally(results),
        results: results.map(withHeading),
        warnings: warnings.length > 0 ? warnings.length : undefined,
        notes: notes.length > 0 ? notes : undefined,
        interrupted: isInterrupted ? true : undefined,
      }),
  }),
  list: (tests) => toJson({ tests: tests.map(toSpecTest) }),
};

function withHeading(result: Result): SpecResult & { heading: string } {
  const { file, line, ...rest } = toSpecResult(result);
  return { file, line, heading: result.test.heading, ...rest };
}

function toJson(value: object): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
