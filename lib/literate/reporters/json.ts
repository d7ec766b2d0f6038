import { toSpecTest } from "../model/public_form.ts";
import { toReport } from "./public_report.ts";
import type { ReportFormat } from "./reporter.ts";

export const format: ReportFormat = {
  create: ({ notes }) => ({
    // A field that is undefined is left out.
    finish: ({ results, warnings, isInterrupted }) =>
      toJson({
        ...toReport(results),
        warnings: warnings.length > 0 ? warnings.length : undefined,
        notes: notes.length > 0 ? notes : undefined,
        interrupted: isInterrupted ? true : undefined,
      }),
  }),
  list: (tests) => toJson({ tests: tests.map(toSpecTest) }),
};

function toJson(value: object): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
