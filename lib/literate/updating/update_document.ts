import { normalised } from "../matching/normalised.ts";
import type { Mismatch, Result } from "../model/result.ts";
import type { Expectation, Test } from "../model/test.ts";
import type { UpdateBlocker } from "../model/update_blocker.ts";
import { BlockerFinder, type BlockerOptions } from "./find_blocker.ts";
import { keepReadable } from "./read_back.ts";
import { rewriteExpectations } from "./rewrite_expectations.ts";

export interface UpdateOptions extends BlockerOptions {
  /** Reads a text as the document was read. */
  parse(text: string): Test[];
}

export interface Update {
  text: string;
  /** The new expectations, and the tests that have come to expect an error. */
  edits: ReadonlyMap<Test, Expectation>;
  newErrors: Test[];
  /** In the order of the document. */
  declined: { test: Test; blocker: UpdateBlocker }[];
}

/** Rewrites one document's failing expectations to what its results say, and nothing else. */
export function updateDocument(
  text: string,
  results: readonly Result[],
  options: UpdateOptions,
): Update {
  const finder = new BlockerFinder(results, options);
  const declined: Update["declined"] = [];
  const edits = new Map<Test, Expectation>();
  const newErrors = new Set<Test>();
  for (const test of finder.failingTests) {
    const decision = finder.decide(test);
    if (decision.kind === "decline") {
      declined.push({ test, blocker: decision.blocker });
      continue;
    }
    edits.set(test, withoutUpdatedPreludes(test, decision.mismatch, edits));
    if (decision.mismatch.isNewError) newErrors.add(test);
  }

  const readable = keepReadable(text, edits, options.parse);
  for (const test of edits.keys().filter((test) => !readable.has(test))) {
    const asInput = test.kind === "repl-input";
    declined.push({ test, blocker: { kind: "would-not-read-back", asInput } });
  }
  return {
    text: rewriteExpectations(text, readable),
    edits: readable,
    newErrors: [...readable.keys()].filter((test) => newErrors.has(test)),
    declined: declined.sort((a, b) => a.test.line - b.test.line),
  };
}

/** A new expectation, less the output of preludes whose own expectations are being updated with it. */
function withoutUpdatedPreludes(
  test: Test,
  { revised }: Mismatch,
  edits: ReadonlyMap<object, Expectation>,
): Expectation {
  const preludes = test.kind === "example" ? test.prelude?.tests ?? [] : [];
  const firstUpdated = preludes.findIndex((prelude) => edits.has(prelude));
  if (firstUpdated < 0) return revised;

  let output = `${(revised.kind === "output" ? revised.text : revised.otherText) ?? ""}\n`;
  for (const prelude of preludes.slice(firstUpdated)) {
    const { kind, text } = edits.get(prelude) ?? prelude.expectation;
    if (kind === "output" && output.startsWith(`${text}\n`)) output = output.slice(text.length + 1);
  }
  if (revised.kind === "output") return { ...revised, text: normalised(output) };
  return { ...revised, otherText: normalised(output) || undefined };
}
