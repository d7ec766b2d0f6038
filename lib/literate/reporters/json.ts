import { toReport } from "./report.ts";
import type { Reporter, ReporterOptions } from "./reporter.ts";

export function json({ warnings, notes }: ReporterOptions): Reporter {
  return {
    finish(results, isInterrupted) {
      const report = {
        ...toReport(results),
        ...warnings.length > 0 ? { warnings: warnings.length } : {},
        ...notes.length > 0 ? { notes } : {},
        ...isInterrupted ? { interrupted: true } : {},
      };
      return `${JSON.stringify(report, null, 2)}\n`;
    },
  };
}
