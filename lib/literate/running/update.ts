import { type Outcome, type Result, satisfies, type WrittenTest } from "../model.ts";

export interface Update {
  text: string;
  updated: WrittenTest[];
  declined: { test: WrittenTest; reason: string }[];
}

const SAME_ERROR = "every test gave the same error, so the implementation is likely not running";
const TESTS_THAT_SHOW_A_PATTERN = 3;

/** Rewrites a document's failing expectations to what its results say, and nothing else. */
export function updateExpectations(
  text: string,
  results: readonly Result[],
  parse: (text: string) => WrittenTest[],
): Update {
  const declined: Update["declined"] = [];
  const edits = new Map<WrittenTest, Outcome>();
  const ran = results.filter(({ status }) => status !== "skipped");
  const faulty = implementationsThatOnlyFail(ran);
  for (const [test, own] of Map.groupBy(ran, (result) => result.test)) {
    if (own.every(({ status }) => status === "passed")) continue;
    const reason = objection(own.map(({ outcome }) => outcome)) ??
      (own.some(({ implementation }) => faulty.has(implementation)) ? SAME_ERROR : undefined);
    if (reason === undefined) edits.set(test, own[0].outcome);
    else declined.push({ test, reason });
  }

  // Reading the result back is the one sure test that a block can hold its new expectation.
  const before = edits.size > 0 ? parse(text) : [];
  const readsBack = (trial: Map<WrittenTest, Outcome>): boolean => {
    const outcomes = new Map(Array.from(trial, ([{ line }, outcome]) => [line, outcome]));
    const after = parse(applyEdits(text, trial));
    return after.length === before.length && after.every((test, i) => {
      const { line, body, input, kind, expected } = before[i];
      const outcome = outcomes.get(line);
      return test.body === body && test.input === input &&
        (outcome ? satisfies(outcome, test) : test.kind === kind && test.expected === expected);
    });
  };
  const accepted = new Map<WrittenTest, Outcome>();
  const accept = (batch: [WrittenTest, Outcome][]): void => {
    if (batch.length === 0) return;
    if (readsBack(new Map([...accepted, ...batch]))) {
      for (const [test, outcome] of batch) accepted.set(test, outcome);
    } else if (batch.length === 1) {
      declined.push({ test: batch[0][0], reason: "the output cannot be written in this block" });
    } else [batch.slice(0, batch.length >> 1), batch.slice(batch.length >> 1)].forEach(accept);
  };
  accept([...edits]);
  declined.sort((a, b) => a.test.line - b.test.line);
  return { text: applyEdits(text, accepted), updated: [...accepted.keys()], declined };
}

function implementationsThatOnlyFail(results: readonly Result[]): Set<string> {
  const onlyFails = (own: Result[]): boolean =>
    own.filter(({ test }) => test.kind === "output").length >= TESTS_THAT_SHOW_A_PATTERN &&
    own.every(({ outcome }) => outcome.kind === "error" && outcome.text === own[0].outcome.text);
  const groups = Map.groupBy(results, ({ implementation }) => implementation);
  return new Set(groups.keys().filter((name) => onlyFails(groups.get(name)!)));
}

function objection(outcomes: Outcome[]): string | undefined {
  const [{ kind, text }] = outcomes;
  const broken = outcomes.find((outcome) => outcome.kind === "broken");
  if (broken) return broken.text;
  if (outcomes.some((other) => other.kind !== kind || other.text !== text)) {
    return "its implementations disagree";
  }
  if (/[\r\0]/.test(text)) return "the output holds a carriage return or NUL, which a block cannot";
  return outcomes.find(({ flaw }) => flaw)?.flaw;
}

function applyEdits(text: string, edits: Map<WrittenTest, Outcome>): string {
  // Even entries are lines and odd ones their ends, so that mixed line ends survive.
  const parts = text.split(/(\r\n?|\n)/);
  for (const [{ expectation, lastLine, kind }, outcome] of edits) {
    const first = 2 * (expectation.line - 1);
    const last = 2 * (lastLine - 1);
    const introducer = outcome.kind === kind
      ? expectation.introducer
      : expectation.introducer.replace(/[=?]/g, outcome.kind === "error" ? "?" : "=");
    const lead = expectation.prefix + introducer;
    const written = outcome.text.split("\n").map((line, i) => {
      const old = first + 2 * i <= last ? parts[first + 2 * i] : undefined;
      const end = first + 2 * i < last
        ? parts[first + 2 * i + 1]
        : parts[last + 1] ?? parts[first - 1];
      // falderal needs the space even before nothing, but a line that lacked it is left as it was.
      return [line === "" && old === lead ? old : `${lead} ${line}`, end];
    });
    parts.fill("", first, last + 1);
    parts[first] = written.flat().slice(0, -1).join("");
  }
  return parts.join("");
}
