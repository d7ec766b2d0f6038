import type { Finding as FindingAt } from "../../core/finding.ts";
import type { Token } from "../syntax/tokens.ts";

/** A mistake, and the symbol to show it at. */
export type Finding = FindingAt<Token>;

// Mistakes that show both before a run and after it.
export const STRAY_SEMICOLON = "`;` has no `:` to close";
export const STRAY_ARROW = "`->` stands outside a definition; is a `:` missing?";
export const UNREACHED_DEFINITION =
  "this definition never takes effect, since no `$` stands before it; start the program with `$`";
