/**
 * Runs Wanda, its draft dialect and Woden, shows why each step happened, and runs literate specs.
 * Nothing here needs a permission, and all of it loads in a browser.
 *
 * @example
 * ```ts
 * import { run } from "wanda";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(run("$ : $ square -> $ dup * ; 12 square").output, "144 $");
 * ```
 *
 * @module
 */

export { run, type RunResult } from "./lib/api/run.ts";
export { diagnose, type Diagnosis } from "./lib/api/diagnose.ts";
export { type StepOptions, steps } from "./lib/api/steps.ts";
export { check } from "./lib/api/check.ts";
export { parseSpec, type ParseSpecOptions, type Spec } from "./lib/api/parse_spec.ts";
export { type Implementation, runSpec, type RunSpecOptions } from "./lib/api/run_spec.ts";
export { type Diagnostic, ProgramError, type ProgramErrorCode } from "./lib/core/diagnostic.ts";

export type { LanguageOptions, RunOptions } from "./lib/api/options.ts";
export type { RunStatus } from "./lib/core/execution.ts";
export type { Step, StepRule } from "./lib/core/stepping.ts";
export type { SourceLocation } from "./lib/core/source.ts";
export type { Lang } from "./lib/languages.ts";
export type { SpecTest } from "./lib/literate/model/public_form.ts";
export type { SpecReport, SpecResult } from "./lib/literate/reporters/public_report.ts";
