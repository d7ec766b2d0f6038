import { github } from "./github.ts";
import { json } from "./json.ts";
import { junit } from "./junit.ts";
import { pretty } from "./pretty.ts";
import type { Reporter, ReporterOptions } from "./reporter.ts";
import { tap } from "./tap.ts";

export const REPORTERS: Record<string, (options: ReporterOptions) => Reporter> = {
  pretty,
  tap,
  junit,
  json,
  github,
};
