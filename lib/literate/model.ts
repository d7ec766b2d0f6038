import type { Diagnostic } from "../core/diagnostic.ts";

/** One example in a literate spec. */
export interface SpecTest {
  /** The document's name. */
  file: string;
  /** Its first line, counted from 1. */
  line: number;
  /** The name of what it tests. */
  functionality: string;
  /** The program. */
  body: string;
  /** What the program is given to read, if anything. */
  input: string | null;
  /** Whether the program should succeed or fail. */
  kind: "output" | "error";
  /** The whole output, or a part of the error. */
  expected: string;
}

/** A test, with what reports and updates need to know about how it was written. */
export interface WrittenTest extends SpecTest {
  lastLine: number;
  heading: string;
  paragraph: string;
  /** The first line of the expectation, what precedes its introducer, and that introducer. */
  expectation: { line: number; prefix: string; introducer: string };
}

/** A `Functionality ... is implemented by shell command ...` pragma. */
export interface ShellDeclaration {
  file: string;
  line: number;
  functionality: string;
  command: string;
  condition?: string;
}

export interface Document {
  tests: WrittenTest[];
  declarations: ShellDeclaration[];
  /** Malformed blocks. */
  errors: Diagnostic[];
  /** Text that is not a test or a pragma, but may have been meant as one. */
  warnings: Diagnostic[];
}

export interface Outcome {
  /** "broken" is a run that gave no answer to compare, and its text says why. */
  kind: "output" | "error" | "broken";
  text: string;
  /** Why this text would not do as an expectation, if it would not. */
  flaw?: string;
  /** What the implementation can say about an unexpected result. */
  hint?: string;
}

/** One way to run the tests of a functionality. */
export interface Executor {
  name: string;
  timeoutSeconds: number;
  /** Must settle soon after `signal` aborts. */
  run(test: SpecTest, signal: AbortSignal): Promise<Outcome>;
}

/** An implementation that is known but not to be run. */
export interface Skipped {
  name: string;
  skippedBecause: string;
}

export interface Result<Test extends SpecTest = WrittenTest> {
  test: Test;
  implementation: string;
  status: "passed" | "failed" | "skipped";
  /** For a skipped test, "broken" with the reason. */
  outcome: Outcome;
}

/** Only a test's own fields, in the order that reports promise. */
export function plainTest(
  { file, line, functionality, body, input, kind, expected }: SpecTest,
): SpecTest {
  return { file, line, functionality, body, input, kind, expected };
}

/** Text as it is compared: LF line ends, and none at either edge. */
export function normalised(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && "\r\n".includes(text[start])) start++;
  while (end > start && "\r\n".includes(text[end - 1])) end--;
  return text.slice(start, end).replaceAll("\r\n", "\n");
}

export function satisfies({ kind, text }: Outcome, test: SpecTest): boolean {
  const expected = normalised(test.expected);
  return kind === test.kind && (kind === "output" ? text === expected : text.includes(expected));
}
