import type { MarkdownLine } from "./markdown.ts";

/** What is wrong at a line. An error stops the run. */
export interface Problem {
  severity: "error" | "warning";
  line: MarkdownLine;
  message: string;
  notes?: string[];
  /** The language of its fence, if that names no functionality. */
  undeclaredLabel?: string;
}

export function warning(line: MarkdownLine, message: string, notes?: string[]): Problem {
  return { severity: "warning", line, message, notes };
}
