import { toSpecTest } from "../model/public_form.ts";
import { type Expectation, isSameExpectation, type Test } from "../model/test.ts";
import { rewriteExpectations } from "./rewrite_expectations.ts";

type Edits = ReadonlyMap<Test, Expectation>;

/**
 * The edits that the document can hold. Reading the result back is the one sure test of that. A batch
 * that fails it is tried in halves, so that a few bad edits take few readings.
 */
export function keepReadable(text: string, edits: Edits, parse: (text: string) => Test[]): Edits {
  if (edits.size === 0) return edits;
  const before = parse(text);
  let kept: Edits = new Map();

  function tryBatch(batch: [Test, Expectation][]): void {
    const trial = new Map([...kept, ...batch]);
    if (readsAsMeant(before, parse(rewriteExpectations(text, trial)), trial)) {
      kept = trial;
    } else if (batch.length > 1) {
      const half = batch.length >> 1;
      tryBatch(batch.slice(0, half));
      tryBatch(batch.slice(half));
    }
  }

  tryBatch([...edits]);
  return kept;
}

/** Whether the tests are the same, but for the edits. */
function readsAsMeant(before: Test[], after: Test[], edits: Edits): boolean {
  const meantAt = new Map(Array.from(edits, ([{ line }, expectation]) => [line, expectation]));
  return after.length === before.length && after.every((test, i) => {
    const [old, now] = [toSpecTest(before[i]), toSpecTest(test)];
    const meant = meantAt.get(old.line) ?? before[i].expectation;
    return now.body === old.body && now.input === old.input &&
      isSameExpectation(test.expectation, meant);
  });
}
