import { locate, type Place, type SourceLocation } from "./source.ts";
import { cellWidth, printable } from "./wording.ts";

/** Something worth telling a program's author. */
export interface Diagnostic {
  /** The cause, in one line. */
  message: string;
  /** Absent when no one place is to blame. */
  location?: SourceLocation;
  /** Details and things to try, a line each. */
  notes: string[];
  /** Only where another option may be the remedy: an extension, or another language. */
  code?: "needs-float" | "needs-learn" | "may-be-wanda-draft" | "may-be-woden";
}

/**
 * Why a program is faulty. Only `"too-large"`, a source beyond the input limits, happens in every
 * language; the others are Woden's, where `"bad-argument"` is a built-in's refusal of a value.
 */
export type ProgramErrorCode =
  | "syntax"
  | "unknown"
  | "no-overload"
  | "ambiguous"
  | "bad-argument"
  | "too-large";

/**
 * A fault in the program that was run.
 *
 * @example
 * ```ts
 * import { ProgramError, run } from "wanda";
 * import { assertEquals, assertThrows } from "@std/assert";
 *
 * const error = assertThrows(() => run("1 nowhere", { lang: "woden" }), ProgramError);
 * assertEquals([error.code, error.line, error.column], ["unknown", 1, 3]);
 * ```
 */
export class ProgramError extends Error {
  /** Always `"ProgramError"`. */
  override readonly name: string = "ProgramError";
  /** The kind of fault. */
  readonly code: ProgramErrorCode;
  /** Counted from 1. */
  readonly line: number;
  /** Counted from 1, in code points. */
  readonly column: number;
  /** The whole report, with the source line and notes. */
  readonly diagnostic: Diagnostic;

  /** Wraps a diagnostic. One without a location is taken to be about line 1, column 1. */
  constructor(code: ProgramErrorCode, diagnostic: Diagnostic) {
    super(diagnostic.message);
    this.code = code;
    this.line = diagnostic.location?.line ?? 1;
    this.column = diagnostic.location?.column ?? 1;
    this.diagnostic = diagnostic;
  }
}

export function diagnostic(
  message: string,
  place?: Place,
  notes: string[] = [],
  code?: Diagnostic["code"],
): Diagnostic {
  return { message, ...place && { location: locate(place) }, notes, ...code && { code } };
}

/** `file:line:column: label: message`, less what is not known. */
export function formatHeadline({ message, location }: Diagnostic, label?: string): string {
  const place = location &&
    `${location.file === undefined ? "" : `${location.file}:`}${location.line}:${location.column}`;
  return printable([place, label, message].filter(Boolean).join(": "));
}

/** The headline, the source line with carets under the place, and the notes. */
export function formatDiagnostic(report: Diagnostic, label?: string): string {
  const lines = [formatHeadline(report, label)];
  const gutter = " ".repeat(String(report.location?.line ?? "").length + 2);
  if (report.location) {
    const [before, marked, after] = report.location.excerpt
      .map((part) => printable(part.replaceAll("\t", " ")));
    lines.push(
      `  ${report.location.line} | ${before}${marked}${after}`,
      `${gutter} | ${" ".repeat(cellWidth(before))}${"^".repeat(Math.max(1, cellWidth(marked)))}`,
    );
  }
  return lines.concat(report.notes.map((note) => `${gutter} = ${printable(note)}`)).join("\n");
}
