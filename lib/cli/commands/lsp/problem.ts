import type { Diagnostic as Message } from "../../../core/diagnostic.ts";
import type { Diagnostic, DiagnosticSeverity, Range, TextDocument, TextEdit } from "./protocol.ts";

export interface Problem {
  diagnostic: Diagnostic;
  /** Worked out only when the editor asks. */
  quickFix?(): QuickFix | undefined;
}

export interface QuickFix {
  title: string;
  edit: TextEdit;
}

export function rangeOf(document: TextDocument, start: number, end: number): Range {
  return { start: document.positionAt(start), end: document.positionAt(end) };
}

export function diagnosticAt(
  range: Range,
  severity: DiagnosticSeverity,
  lines: string[],
): Diagnostic {
  return { range, severity, source: "wanda", message: lines.join("\n") };
}

/** Our columns count code points and no byte-order mark. The protocol's count UTF-16 units. */
export function problemOf(
  document: TextDocument,
  severity: DiagnosticSeverity,
  { message, notes, location }: Message,
): Problem {
  const { line = 1, column = 1, excerpt } = location ?? {};
  const text = document.getText();
  let start = document.offsetAt({ line: line - 1, character: 0 });
  if (start === 0 && text.startsWith("\ufeff")) start++;
  for (let i = 1; i < column; i++) start += text.codePointAt(start)! > 0xffff ? 2 : 1;
  const range = rangeOf(document, start, start + (excerpt?.[1].length ?? 0));
  return { diagnostic: diagnosticAt(range, severity, [message, ...notes]) };
}
