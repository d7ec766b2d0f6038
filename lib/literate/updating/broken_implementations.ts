import { type Answer, withoutOwnFolder } from "../model/outcome.ts";
import type { Result } from "../model/result.ts";
import type { UpdateBlocker } from "../model/update_blocker.ts";

/** This many tests that fare alike are no chance. */
export const SUSPICIOUS_COUNT = 3;

/** The implementations that seem not to be running, going by one document's results, and their errors. */
export class BrokenImplementations {
  readonly #alwaysFailing = new Set<string>();
  /** For each line of those errors, the implementation that gave it. */
  readonly #errorLines = new Map<string, string>();

  constructor(results: readonly Result[]) {
    const examples = results.filter(({ test, verdict }) =>
      test.kind === "example" && verdict.kind !== "skip"
    );
    for (const [name, own] of Map.groupBy(examples, ({ implementation }) => implementation)) {
      const error = onlyErrorOf(own);
      if (error === undefined) continue;
      this.#alwaysFailing.add(name);
      this.#noteError(name, error);
    }
  }

  #noteError(implementation: string, error: string): void {
    // A line of carets or digits could be a part of any answer.
    const lines = withoutFolders(error).split("\n").filter((line) => /\p{L}/u.test(line));
    for (const line of lines) this.#errorLines.set(line.trim(), implementation);
  }

  alwaysFails(implementation: string): boolean {
    return this.#alwaysFailing.has(implementation);
  }

  /** A transcript, or another implementation, may run the same broken program. */
  blockerOf({ text, otherText = "" }: Answer): UpdateBlocker | undefined {
    if (this.#errorLines.size === 0) return undefined;
    const both = withoutFolders(`${text}\n${otherText}`);
    const [, implementation] = this.#errorLines.entries().find(([line]) => both.includes(line)) ??
      [];
    if (implementation === undefined) return undefined;
    return { kind: "error-of-broken-implementation", implementation };
  }
}

/** The error that all these tests gave, if they gave just one, and several of them expected output. */
function onlyErrorOf(results: readonly Result[]): string | undefined {
  const expectingOutput = results.filter(({ test }) => test.expectation.kind === "output");
  if (expectingOutput.length < SUSPICIOUS_COUNT) return undefined;
  const errors = new Set(
    results.map(({ outcome }) =>
      outcome.kind === "error" ? withoutOwnFolder(outcome.text, outcome) : undefined
    ),
  );
  return errors.size === 1 ? [...errors][0] : undefined;
}

/** One program may be reached by several paths. */
function withoutFolders(text: string): string {
  return text.replace(/[^\s"'`(]+/g, (word) => word.slice(word.lastIndexOf("/") + 1));
}
