import { toReport } from "./report.ts";
import type { Reporter } from "./reporter.ts";

export function json(): Reporter {
  return {
    finish(results, isInterrupted) {
      const report = { ...toReport(results), ...isInterrupted ? { interrupted: true } : {} };
      return `${JSON.stringify(report, null, 2)}\n`;
    },
  };
}
