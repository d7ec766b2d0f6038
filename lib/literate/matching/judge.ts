import type { Answer, Outcome } from "../model/outcome.ts";
import type { Mismatch, Verdict } from "../model/result.ts";
import type { Test } from "../model/test.ts";
import { matchCram } from "./match_cram.ts";
import { matchExample } from "./match_example.ts";
import { matchTranscript } from "./match_transcript.ts";
import type { MatchingOptions } from "./options.ts";
import { SPACE_HINT, withSpacesCollapsed, withSpacesRestored } from "./space_change.ts";

/** The verdict on an outcome, before marks such as `xfail` are heeded. */
export async function judge(
  test: Test,
  outcome: Outcome,
  options: MatchingOptions,
): Promise<Verdict> {
  switch (outcome.kind) {
    case "not-run":
      return { kind: "skip", reason: outcome.reason };
    case "timed-out":
    case "broken":
      return { kind: "fail" };
    case "output":
    case "error": {
      const mismatch = await mismatchOf(test, outcome, options);
      return mismatch ? { kind: "fail", mismatch } : { kind: "pass" };
    }
  }
}

async function mismatchOf(
  test: Test,
  answer: Answer,
  options: MatchingOptions,
): Promise<Mismatch | undefined> {
  const exact = await matchByKind(test, answer, options);
  const isIgnored = options.spaceChange === "ignored";
  const wantsHint = options.spaceChange === "hinted" && !options.skipsDiff;
  const copies = exact && (isIgnored || wantsHint) && await withSpacesCollapsed(test, answer);
  if (!copies) return exact;

  const loose = await matchByKind(copies.test, copies.answer, options);
  if (isIgnored) {
    return loose && { ...loose, revised: withSpacesRestored(loose.revised, test, answer) };
  }
  return loose ? exact : { ...exact, hint: [exact.hint, SPACE_HINT].filter(Boolean).join("\n") };
}

function matchByKind(
  test: Test,
  answer: Answer,
  options: MatchingOptions,
): Promise<Mismatch | undefined> {
  switch (test.kind) {
    case "example":
      return matchExample(test, answer, options);
    case "shell-command":
    case "repl-input":
      return matchTranscript(test, answer);
    case "cram-command":
      return matchCram(test, answer);
  }
}
