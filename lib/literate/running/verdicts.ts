// Most tests get their verdict at once. Some must wait for others of their group:
//
// - `xfail` on a transcript is met if any command of the fence fails;
// - under cram, a command that asks to be skipped has its whole file skipped.
import {
  type Executor,
  isMarked,
  type Outcome,
  type Result,
  type Skipped,
  type SpecTest,
  type WrittenTest,
} from "../model.ts";

type Test = SpecTest & Pick<WrittenTest, "transcript">;

/** A test on one implementation. */
export interface Job<Own extends Test> {
  test: Own;
  executor: Executor | Skipped;
}

/** For the index of each job that is in a group, those of the whole group. */
export function groupsOf(jobs: readonly Job<Test>[]): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  const latest = new Map<Executor, { key: unknown; members: number[] }>();
  jobs.forEach(({ test, executor }, index) => {
    if (!("run" in executor)) return;
    const key = executor.skipsAllOrNone ||
      (isMarked(test, "xfail", executor.name) && test.transcript);
    if (!key) return;
    if (latest.get(executor)?.key !== key) latest.set(executor, { key, members: [] });
    const { members } = latest.get(executor)!;
    members.push(index);
    groups.set(index, members);
  });
  return groups;
}

/** Gives the results of a group, or of one test, their last status. */
export function settle(results: Result<Test>[], { executor }: Job<Test>): void {
  const last = results.at(-1)!;
  if ("run" in executor && executor.skipsAllOrNone && last.status === "skipped") {
    for (const result of results) {
      Object.assign(result, { status: "skipped", outcome: last.outcome });
    }
  }
  if (!isMarked(last.test, "xfail", executor.name)) return;
  // Of a fence that has not all run, the rest might fail.
  const isMet = results.some(({ status }) => status !== "passed") ||
    results.length < (last.test.transcript?.fence.length ?? 1);
  for (const result of results.filter(({ status }) => status !== "skipped")) {
    result.isMarked = true;
    if (result.status === "failed") reverse(result, "skipped", "marked `xfail`, and fails");
    else if (!isMet) {
      reverse(result, "failed", "it is marked `xfail`, but passes; take the mark away");
    }
  }
}

function reverse(result: Result<Test>, status: Result["status"], text: string): void {
  const answer = result.outcome.kind === "broken" ? undefined : result.outcome.text;
  const outcome: Outcome = { kind: "broken", text, answer };
  Object.assign(result, { status, outcome });
}
