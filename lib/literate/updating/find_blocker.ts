import { isBlankExpectation, withoutComment } from "../matching/comments.ts";
import { swallowedInputLine } from "../matching/swallowed_input.ts";
import { type Answer, isAnswer, processOf, withoutOwnFolder } from "../model/outcome.ts";
import type { Mismatch, Result } from "../model/result.ts";
import {
  type Expectation,
  isMarked,
  isSameExpectation,
  type Test,
  type Transcript,
} from "../model/test.ts";
import type { UpdateBlocker } from "../model/update_blocker.ts";
import { BrokenImplementations, SUSPICIOUS_COUNT } from "./broken_implementations.ts";
import type { LocalPaths } from "./local_paths.ts";

export interface BlockerOptions {
  /** Whether the user has asked for this very test. */
  isNamed(test: Test): boolean;
  localPaths: LocalPaths;
  /** The document's encoding. */
  encoding: { name: string; canWrite(text: string): boolean };
}

export type Decision =
  | { kind: "update"; mismatch: Mismatch }
  | { kind: "decline"; blocker: UpdateBlocker };

const NOT_FOUND_STATUS = 127;

/** Decides, for each failing test of one document, whether its answer may be written. */
export class BlockerFinder {
  /** Only from implementations that should pass the test. Others say nothing of the right answer. */
  readonly #trusted: Map<Test, Result[]>;
  readonly #knownFailures: Map<Test, Result[]>;
  readonly #broken: BrokenImplementations;
  /** The groups of possible illustrations in which some test passes, and which so are tests. */
  readonly #provenFences = new Set<object>();
  readonly #firstNotFound = new Map<Transcript, number>();
  /** For each wrong answer, the different expectations that it would replace. */
  readonly #replacedBy = new Map<string, Set<string>>();

  constructor(results: readonly Result[], readonly options: BlockerOptions) {
    const trusted = results.filter(isTrusted);
    const known = results.filter(({ verdict }) => verdict.kind === "known-failure");
    this.#trusted = Map.groupBy(trusted, ({ test }) => test);
    this.#knownFailures = Map.groupBy(known, ({ test }) => test);
    this.#broken = new BrokenImplementations(results);
    for (const result of trusted) {
      if (result.verdict.kind === "pass") this.#notePass(result);
      else this.#noteFailure(result);
    }
    for (const result of results) {
      if (!isMarked(result.test, "xfail", result.implementation)) this.#noteNotFound(result);
    }
  }

  get failingTests(): Test[] {
    const hasFailed = ({ verdict }: Result): boolean => verdict.kind === "fail";
    return [...this.#trusted.keys()].filter((test) => this.#trusted.get(test)!.some(hasFailed));
  }

  decide(test: Test): Decision {
    const results = this.#trusted.get(test)!;
    const early = this.#misreading(test) ?? lackOfAnswer(results);
    if (early) return { kind: "decline", blocker: early };

    const [mismatch, ...others] = results.map((result) => this.#mismatchOf(result));
    if (!mismatch || others.some((other) => !agree(mismatch, other))) {
      return { kind: "decline", blocker: disagreement(results) };
    }
    const blocker = swallowedInput(test, mismatch) ??
      this.#notInEncoding(mismatch) ??
      rawBytes(mismatch) ??
      answersOf(results).find((answer) => answer.updateBlocker)?.updateBlocker ??
      this.#localPath(test, mismatch) ??
      this.#xfailThatWouldPass(test, mismatch) ??
      this.#afterNotFound(test) ??
      this.#alwaysSameError(results) ??
      this.#oneAnswerForMany(test, results) ??
      answersOf(results).map((answer) => this.#broken.blockerOf(answer)).find(Boolean);
    return blocker ? { kind: "decline", blocker } : { kind: "update", mismatch };
  }

  #notePass({ test }: Result): void {
    if (test.kind === "example" && test.possibleIllustrations) {
      this.#provenFences.add(test.possibleIllustrations);
    }
  }

  #noteFailure({ test, outcome }: Result): void {
    if (!isAnswer(outcome) || isBlankExpectation(test)) return;
    const key = keyOfAnswer(test, outcome);
    const replaced = this.#replacedBy.get(key) ?? new Set();
    this.#replacedBy.set(key, replaced.add(keyOfExpectation(test)));
  }

  /** A result that passes has no process, so one that expects this status does not count. */
  #noteNotFound({ test, outcome }: Result): void {
    const isNotFound = processOf(outcome)?.status === NOT_FOUND_STATUS;
    if (isNotFound && test.kind !== "example" && !this.#firstNotFound.has(test.transcript)) {
      this.#firstNotFound.set(test.transcript, test.line);
    }
  }

  /** With globs for local paths, which may be all that two implementations differ in. */
  #mismatchOf({ test, verdict }: Result): Mismatch | undefined {
    if (!("mismatch" in verdict) || !verdict.mismatch) return undefined;
    const revised = this.options.localPaths.replaceWithGlobs(test, verdict.mismatch.revised);
    return { ...verdict.mismatch, revised };
  }

  #misreading(test: Test): UpdateBlocker | undefined {
    if (this.options.isNamed(test)) return undefined;
    if (test.updateBlocker) return test.updateBlocker;
    if (test.kind !== "example" || !test.possibleIllustrations) return undefined;
    if (this.#provenFences.has(test.possibleIllustrations)) return undefined;
    return { kind: "illustration", language: test.possibleIllustrations.language };
  }

  #notInEncoding({ revised }: Mismatch): UpdateBlocker | undefined {
    const { name, canWrite } = this.options.encoding;
    return canWrite(bothTexts(revised)) ? undefined : { kind: "not-in-encoding", encoding: name };
  }

  #localPath(test: Test, { revised }: Mismatch): UpdateBlocker | undefined {
    return this.options.localPaths.remainIn(test, revised) ? { kind: "local-path" } : undefined;
  }

  /** An `xfail` implementation that would pass the new expectation would then count as failed. */
  #xfailThatWouldPass(test: Test, mismatch: Mismatch): UpdateBlocker | undefined {
    const same = this.#knownFailures.get(test)?.find((each) =>
      agree(mismatch, this.#mismatchOf(each))
    );
    return same && { kind: "xfail-would-pass", implementation: same.implementation };
  }

  /** What follows a command that was not found shows only that the set-up is missing. */
  #afterNotFound(test: Test): UpdateBlocker | undefined {
    if (test.kind === "example") return undefined;
    const line = this.#firstNotFound.get(test.transcript) ?? Infinity;
    return line < test.line ? { kind: "after-not-found", line } : undefined;
  }

  #alwaysSameError(results: Result[]): UpdateBlocker | undefined {
    const isSuspect = results.some(({ implementation }) =>
      this.#broken.alwaysFails(implementation)
    );
    return isSuspect ? { kind: "always-same-error" } : undefined;
  }

  /** One fault, such as a missing import, must not be written over many right answers. */
  #oneAnswerForMany(test: Test, results: Result[]): UpdateBlocker | undefined {
    const [answer] = answersOf(results);
    const count = this.#replacedBy.get(keyOfAnswer(test, answer))?.size ?? 0;
    return count >= SUSPICIOUS_COUNT ? { kind: "one-answer-for-many", count } : undefined;
  }
}

function isTrusted({ test, implementation, verdict }: Result): boolean {
  // A command may pass in a fence whose `xfail` is met by another.
  if (isMarked(test, "xfail", implementation)) return false;
  return verdict.kind === "pass" || verdict.kind === "fail";
}

function answersOf(results: readonly Result[]): Answer[] {
  return results.map(({ outcome }) => outcome).filter(isAnswer);
}

function agree(mismatch: Mismatch, other: Mismatch | undefined): boolean {
  return other !== undefined && isSameExpectation(mismatch.revised, other.revised);
}

function bothTexts({ text, otherText = "" }: Expectation): string {
  return `${text}\n${otherText}`;
}

/** Only the streams that the test looks at count. */
function keyOfAnswer({ expectation }: Test, answer: Answer): string {
  const other = expectation.otherText === undefined ? undefined : answer.otherText;
  const key = [answer.kind, answer.process?.status, answer.text, other].join("\0");
  return withoutOwnFolder(key, answer);
}

function keyOfExpectation(test: Test): string {
  const { kind, otherText } = test.expectation;
  return [kind, withoutComment(test), otherText].join("\0");
}

function lackOfAnswer(results: Result[]): UpdateBlocker | undefined {
  for (const { outcome } of results) {
    if (outcome.kind === "timed-out" || outcome.kind === "broken") return outcome;
  }
  return undefined;
}

function disagreement(results: Result[]): UpdateBlocker {
  const answers = answersOf(results).map(({ kind, text }, i) => (
    { implementation: results[i].implementation, isError: kind === "error", text }
  ));
  return { kind: "disagreement", answers };
}

function swallowedInput(test: Test, mismatch: Mismatch): UpdateBlocker | undefined {
  const line = swallowedInputLine(test, mismatch);
  return line === undefined ? undefined : { kind: "prompt-lacks-space", text: line };
}

/** Without patterns there is no `(esc)` to write these with. */
function rawBytes({ revised }: Mismatch): UpdateBlocker | undefined {
  const text = bothTexts(revised);
  return /[\r\0]/.test(text) || !text.isWellFormed() ? { kind: "raw-bytes" } : undefined;
}
