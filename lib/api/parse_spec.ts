import type { Diagnostic } from "../core/diagnostic.ts";
import { BUILT_IN_READING } from "../functionalities.ts";
import { type SpecTest, toSpecTest } from "../literate/model/public_form.ts";

/** The tests of a literate spec, and what is wrong with it. */
export interface Spec {
  /** In the order written. */
  tests: SpecTest[];
  /** Malformed blocks. A spec that has any cannot be run. */
  errors: Diagnostic[];
  /** Text that is not a test or a pragma, but may have been meant as one. */
  warnings: Diagnostic[];
}

/** How to read a literate spec. */
export interface ParseSpecOptions {
  /**
   * The name that tests and messages give the document.
   *
   * @default {"<spec>"}
   */
  file?: string;
}

/**
 * Finds the tests in a Markdown document in the Falderal format. The Markdown parser is loaded by
 * the first call, so programs that only run code never wait for it.
 *
 * @example
 * ```ts
 * import { parseSpec } from "wanda";
 * import { assertEquals } from "@std/assert";
 *
 * const { tests: [test] } = await parseSpec("~~~wanda\n$ 1 2 +\n===> 3 $\n~~~");
 * assertEquals([test.line, test.body, test.expected], [2, "$ 1 2 +", "3 $"]);
 * ```
 */
export async function parseSpec(
  markdown: string,
  { file = "<spec>" }: ParseSpecOptions = {},
): Promise<Spec> {
  const { parseDocument, regexEngineFor } = await import("../literate/reading/parse_document.ts");
  const { tests, errors, warnings } = parseDocument(file, markdown, {
    ...BUILT_IN_READING,
    regexEngine: await regexEngineFor([markdown]),
  });
  return { tests: tests.map(toSpecTest), errors, warnings };
}
