import type { Test } from "../model/test.ts";
import type { Reading } from "./read_blocks.ts";

/** What a dialect's reader finds in a document's lines. */
export interface Findings
  extends
    Pick<Reading, "declarations" | "problems" | "markedNames" | "unknownLanguages" | "untested"> {
  tests: Test[];
}

export function noFindings(): Findings {
  return {
    tests: [],
    declarations: [],
    problems: [],
    markedNames: [],
    unknownLanguages: new Set(),
    untested: [],
  };
}
