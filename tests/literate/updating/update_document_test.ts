import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { normalised } from "../../../lib/literate/matching/normalised.ts";
import { parseDocument } from "../../../lib/literate/reading/parse_document.ts";
import { LocalPaths } from "../../../lib/literate/updating/local_paths.ts";
import { updateDocument } from "../../../lib/literate/updating/update_document.ts";
import { joined, oneWordOf, property } from "../../support/property.ts";
import { documents } from "../documents.ts";

const parse = (text) => parseDocument("<spec>", text, { languages: new Map() }).tests;

const NO_FOLDERS = { document: "", roots: [], temporary: [], leftBehind: [] };

function update(text, answerOf) {
  const results = parse(text).map((test, i) => {
    const answer = answerOf(i);
    // An error that merely contains its expectation passes, and would not be written back.
    const isSame = test.expectation.kind === answer.kind && test.expectation.text === answer.text;
    const verdict = isSame ? { kind: "pass" } : { kind: "fail", mismatch: { revised: answer } };
    // Each answer is its own, so that none is declined for being like the others.
    return { test, implementation: String(i), outcome: { ...answer, text: String(i) }, verdict };
  });
  return updateDocument(text, results, {
    parse,
    isNamed: () => true,
    localPaths: new LocalPaths(NO_FOLDERS, true),
    encoding: { canWrite: () => true },
  });
}

const outcome = fc.record({
  kind: fc.constantFrom("output", "error"),
  text: joined(
    fc.oneof(oneWordOf("a ``` ~~~~ ===> | -> > $& \t é"), fc.constantFrom(" ", "\n", "\n")),
    8,
    0,
    "",
  ).map(normalised),
});

property("after an update the tests pass, and updating back restores every byte", 600, [
  documents,
  fc.array(outcome, { minLength: 5, maxLength: 5 }),
], ({ text, tests }, outcomes) => {
  const updated = update(text, (i) => outcomes[i]);
  assertEquals(updated.declined, []);
  assertEquals(
    parse(updated.text).map(({ expectation }) => expectation),
    tests.map((_, i) => ({ ...outcomes[i] })),
  );
  assertEquals(
    update(updated.text, (i) => ({ kind: tests[i].kind, text: tests[i].expected })).text,
    text,
  );
});

Deno.test("an expectation that would not read back is declined, and the others are written", () => {
  const document = (second) =>
    `    -> Tests for "F"\n\n    a\n    =>\u00a01\n\n\u00a0   b\n    => 2\n\n    c\n    => ${second}\n`;
  const { text, declined } = update(
    document("3"),
    (i) => ({ kind: "output", text: ["1", "x\u00a0y", "4"][i] }),
  );
  assertEquals([text, declined.map(({ test }) => test.line)], [document("4"), [6]]);
});
