import { quoted } from "../../core/wording.ts";
import {
  type Expectation,
  normalised,
  type Result,
  type Revised,
  type WrittenTest,
} from "../model.ts";
import { withoutMendedPreludes } from "./prelude_output.ts";
import { rewriteExpectations } from "./rewrite_expectations.ts";

export interface Update {
  text: string;
  updated: Map<WrittenTest, Revised>;
  declined: { test: WrittenTest; reason: string }[];
}

export interface UpdateOptions {
  parse(text: string): WrittenTest[];
  /** Whether the user has asked for this very test. */
  isNamed(test: WrittenTest): boolean;
}

const SAME_ERROR = "every test gave the same error, so the implementation is likely not running";
const NOT_FOUND = 127;
const TESTS_THAT_SHOW_A_PATTERN = 3;

/** Rewrites a document's failing expectations to what its results say, and nothing else. */
export function updateExpectations(
  text: string,
  results: readonly Result[],
  { parse, isNamed }: UpdateOptions,
): Update {
  const declined: Update["declined"] = [];
  const edits = new Map<WrittenTest, Expectation>();
  const ran = results.filter(({ status, isMarked }) => status !== "skipped" && !isMarked);
  const marked = Map.groupBy(results.filter(({ isMarked }) => isMarked), ({ test }) => test);
  const faulty = implementationsThatOnlyFail(ran);
  const notFound = ran.filter(({ test, outcome }) =>
    test.transcript && outcome.process?.status === NOT_FOUND
  );
  const proven = new Set(
    ran.flatMap(({ test, status }) => status === "passed" ? test.oddFences : []),
  );
  for (const [test, own] of Map.groupBy(ran, (result) => result.test)) {
    const failed = own.find(({ status }) => status === "failed");
    if (!failed) continue;
    const doubt = test.doubt ??
      (test.oddFences && !proven.has(test.oddFences)
        ? `its fence (${test.oddFences.language || "no language"}) may be an illustration`
        : undefined);
    const reason = doubt && !isNamed(test)
      ? `${doubt}; to update it all the same, name ${test.file}:${test.line}`
      : objection(own) ?? markInTheWay(failed, marked.get(test)) ??
        afterNotFound(test, notFound) ??
        (own.some(({ implementation }) => faulty.has(implementation)) ? SAME_ERROR : undefined);
    if (reason === undefined) edits.set(test, withoutMendedPreludes(test, failed.revised!, edits));
    else declined.push({ test, reason });
  }

  // Reading the result back is the one sure test that a block can hold its new expectation.
  const before = edits.size > 0 ? parse(text) : [];
  const readsBack = (trial: Map<WrittenTest, Expectation>): boolean => {
    const wanted = new Map(Array.from(trial, ([{ line }, revised]) => [line, revised]));
    const after = parse(rewriteExpectations(text, trial));
    return after.length === before.length &&
      after.every((test, i) =>
        test.body === before[i].body && test.input === before[i].input &&
        isSame(test, wanted.get(before[i].line) ?? before[i])
      );
  };
  const updated = new Map<WrittenTest, Expectation>();
  const accept = (batch: [WrittenTest, Expectation][]): void => {
    if (batch.length === 0) return;
    if (readsBack(new Map([...updated, ...batch]))) {
      for (const [test, revised] of batch) updated.set(test, revised);
    } else if (batch.length === 1) {
      const [[test]] = batch;
      const why = test.prompt ? ", where it would read as an input" : "";
      declined.push({ test, reason: `the output cannot be written in this block${why}` });
    } else [batch.slice(0, batch.length >> 1), batch.slice(batch.length >> 1)].forEach(accept);
  };
  accept([...edits]);
  declined.sort((a, b) => a.test.line - b.test.line);
  return { text: rewriteExpectations(text, updated), updated, declined };
}

function isSame(a: Expectation, b: Expectation): boolean {
  return a.kind === b.kind && a.expected === b.expected && a.alsoExpected === b.alsoExpected;
}

function implementationsThatOnlyFail(results: readonly Result[]): Set<string> {
  const onlyFails = (own: Result[]): boolean =>
    own.filter(({ test }) => test.kind === "output").length >= TESTS_THAT_SHOW_A_PATTERN &&
    own.every(({ outcome }) => outcome.kind === "error" && outcome.text === own[0].outcome.text);
  const groups = Map.groupBy(results, ({ implementation }) => implementation);
  return new Set(groups.keys().filter((name) => onlyFails(groups.get(name)!)));
}

function objection(results: Result[]): string | undefined {
  const broken = results.find(({ outcome }) => outcome.kind === "broken");
  if (broken) return broken.outcome.text;
  const { revised } = results[0];
  if (!revised || results.some((other) => !other.revised || !isSame(other.revised, revised))) {
    return disagreement(results);
  }
  const text = normalised(`${revised.expected}\n${revised.alsoExpected ?? ""}`);
  if (/[\r\0]/.test(text) || !text.isWellFormed()) {
    return "the output holds bytes that need `(esc)`";
  }
  return results.find(({ outcome }) => outcome.flaw)?.outcome.flaw;
}

/** An `xfail` implementation that would pass the new expectation would then count as failed. */
function markInTheWay({ revised }: Result, marked: Result[] = []): string | undefined {
  const same = marked.find((each) => each.revised && isSame(each.revised, revised!));
  return same && `${same.implementation} gives the same answer, so take its \`xfail\` away first`;
}

/** What follows a command that was not found shows only that the set-up is missing. */
function afterNotFound(test: WrittenTest, notFound: readonly Result[]): string | undefined {
  const cause = notFound.find((each) => each.test.transcript?.steps === test.transcript?.steps)
    ?.test;
  return cause && cause.line < test.line
    ? `it follows the command on line ${cause.line}, which was not found`
    : undefined;
}

function disagreement(results: Result[]): string {
  const answers = results.map(({ implementation, outcome: { kind, text } }) =>
    `${implementation} ${kind === "error" ? "fails with" : "gives"} ${
      quoted(text.toWellFormed().replaceAll("\n", " "))
    }`
  );
  return `its implementations disagree: ${answers.join(", ")}; choose one with --implementation`;
}
