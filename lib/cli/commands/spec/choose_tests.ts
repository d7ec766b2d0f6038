import type { Document } from "../../../literate/model/document.ts";
import type { Test } from "../../../literate/model/test.ts";
import { UsageError } from "../../failure.ts";

/** For `FILE:LINE`. The line of a declaration chooses no test: it names a file for its implementations alone. */
export function testsAt(lines: number[], { tests, declarations }: Document, file: string): Test[] {
  const covers = (test: Test, line: number): boolean => test.line <= line && line <= test.lastLine;
  for (const line of lines) {
    const isDeclaration = declarations.some((each) => each.line === line);
    if (isDeclaration || tests.some((test) => covers(test, line))) continue;
    const nearest = tests.find((test) => test.line > line) ?? tests.at(-1);
    const advice = nearest ? `; there is one at ${file}:${nearest.line}` : "";
    throw new UsageError(`no test at ${file}:${line}${advice}`);
  }
  return tests.filter((test) => lines.some((line) => covers(test, line)));
}

/** For `--filter`. With none, every test passes. */
export function passesFilters(test: Test, filters: readonly string[]): boolean {
  if (filters.length === 0) return true;
  const { file, heading, paragraph, functionality, body } = test;
  const texts = [file, heading, paragraph, functionality, body].map((text) => text.toLowerCase());
  return filters.some((filter) => texts.some((text) => text.includes(filter.toLowerCase())));
}
