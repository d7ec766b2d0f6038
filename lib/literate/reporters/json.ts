import { toReport } from "./report.ts";
import type { Reporter, ReporterOptions } from "./reporter.ts";

export function json({ warnings }: ReporterOptions): Reporter {
  return {
    finish(results, isInterrupted) {
      const report = {
        ...toReport(results),
        ...warnings.length > 0 ? { warnings: warnings.length } : {},
        ...isInterrupted ? { interrupted: true } : {},
      };
      return `${JSON.stringify(report, null, 2)}\n`;
    },
  };
}
