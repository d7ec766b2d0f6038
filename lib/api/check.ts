import type { Diagnostic } from "../core/diagnostic.ts";
import { diagnosticOf } from "../core/finding.ts";
import { interpret, type LanguageOptions } from "./options.ts";

/**
 * Finds the mistakes that show without running a program. A correct one has none.
 *
 * @example
 * ```ts
 * import { check } from "wanda";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(check("$ 2 dup *"), []);
 * assertEquals(check("$ 2 dpu *")[0].message, "no rule for `dpu`; did you mean `dup`?");
 * ```
 */
export function check(source: string, options: LanguageOptions = {}): Diagnostic[] {
  const { language, settings } = interpret(options);
  return language.check([{ text: source }], settings).map(diagnosticOf);
}
