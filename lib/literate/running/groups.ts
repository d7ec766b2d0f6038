// Most verdicts are final at once. Some must wait for the others of their group:
//
// - `xfail` on a transcript is met if any command of the fence fails;
// - under cram, a command that asks to be skipped has its whole file skipped.
import type { Executor, Job } from "../model/executor.ts";
import type { Result, Verdict } from "../model/result.ts";
import { isMarked } from "../model/test.ts";

/** For the index of each job that is in a group, those of the whole group. */
export function groupsOf(jobs: readonly Job[]): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  const latest = new Map<Executor, { key: object; members: number[] }>();
  jobs.forEach((job, index) => {
    const key = groupKeyOf(job);
    if (job.kind === "skip" || key === undefined) return;
    if (latest.get(job.executor)?.key !== key) latest.set(job.executor, { key, members: [] });
    const { members } = latest.get(job.executor)!;
    members.push(index);
    groups.set(index, members);
  });
  return groups;
}

function groupKeyOf({ test, implementation }: Job): object | undefined {
  switch (test.kind) {
    case "example":
      return undefined;
    case "cram-command":
      return test.transcript;
    case "shell-command":
    case "repl-input":
      return isMarked(test, "xfail", implementation) ? test.block : undefined;
  }
}

/** The results of a group, or the one result of a test that is in none, with marks applied. */
export function withMarksApplied(results: Result[]): Result[] {
  const { test, implementation, verdict } = results.at(-1)!;
  if (test.kind === "cram-command" && verdict.kind === "skip") {
    return results.map((result) => ({ ...result, verdict }));
  }
  if (!isMarked(test, "xfail", implementation)) return results;

  // Of a fence that has run only in part, the rest might fail.
  const fence = test.kind === "example" ? [test] : test.block;
  const hasAllRun = results.length ===
    fence.filter((each) => !isMarked(each, "skip", implementation)).length;
  const hasAllPassed = hasAllRun && results.every((result) => result.verdict.kind === "pass");
  return results.map((result) => ({
    ...result,
    verdict: underXfail(result.verdict, hasAllPassed),
  }));
}

function underXfail(verdict: Verdict, hasAllPassed: boolean): Verdict {
  if (hasAllPassed) return { kind: "unexpected-pass", source: "xfail" };
  return verdict.kind === "fail" ? { ...verdict, kind: "known-failure", source: "xfail" } : verdict;
}
