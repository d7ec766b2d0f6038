import { github, githubRefusal } from "./github.ts";
import { json } from "./json.ts";
import { junit, junitRefusal } from "./junit.ts";
import { pretty } from "./pretty.ts";
import type { Refusal, Reporter, ReporterOptions } from "./reporter.ts";
import { tap } from "./tap.ts";

export const REPORTERS: Record<string, (options: ReporterOptions) => Reporter> = {
  pretty,
  tap,
  junit,
  json,
  github,
};

export const REFUSALS: Record<string, Refusal | undefined> = {
  github: githubRefusal,
  junit: junitRefusal,
};
