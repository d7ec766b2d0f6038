import { toReport } from "../report.ts";
import type { Reporter } from "./reporter.ts";

export function json(): Reporter {
  return { finish: (results) => `${JSON.stringify(toReport(results), null, 2)}\n` };
}
