import type { ReportFormat } from "./reporter.ts";

/**
 * The names that `--reporter` takes. To add one, write a file that exports a `format`, and name it
 * here. Each is loaded only when it is chosen.
 */
export const REPORTERS = {
  pretty: () => import("./pretty.ts"),
  tap: () => import("./tap.ts"),
  junit: () => import("./junit.ts"),
  json: () => import("./json.ts"),
  github: () => import("./github.ts"),
  table: () => import("./table.ts"),
} satisfies Record<string, () => Promise<{ format: ReportFormat }>>;

export type ReporterName = keyof typeof REPORTERS;

export const REPORTER_NAMES = Object.keys(REPORTERS) as ReporterName[];
