// An entry is *pinned* if it is sure which test it means. Otherwise it is *loose*: its test has moved among
// equal ones or to another document, or is gone. A loose entry excuses the first equal test that fails and
// has no entry of its own.
import { type KnownFailures, type Result, statusOf, type Verdict } from "../model/result.ts";
import type { Test } from "../model/test.ts";
import type { Entry, ReadEntry } from "./format.ts";
import { Identities } from "./identities.ts";

export interface BaselineOptions {
  /** Every test of the documents that were read, whether it will run or not, by the document's path. */
  documents: ReadonlyMap<string, readonly Test[]>;
  /** For a path that is not among those. */
  exists(path: string): boolean;
  /** An implementation's name, less anything that depends on where the run starts. */
  portableName(test: Test, implementation: string): string;
  /** If so, every failure is about to be known, and a pass is no surprise. */
  isRecording: boolean;
}

/** Holds one run's results against a baseline's entries. */
export class Baseline implements KnownFailures {
  readonly #identities: Identities;
  readonly #pinned = new Map<Test, ReadEntry[]>();
  /** By fingerprint: those that no failure has taken yet. */
  readonly #loose: Map<string, ReadEntry[]>;
  /** Those whose tests have run. */
  readonly #settled = new Set<ReadEntry>();
  /** For the tests that are like a loose entry's: the implementations that they have run on. */
  readonly #ranOn = new Map<Test, string[]>();
  readonly #recorded: Entry[] = [];

  constructor(readonly entries: readonly ReadEntry[], readonly options: BaselineOptions) {
    this.#identities = new Identities(options.documents);
    // A document that is there, but is not in this run, keeps its entries to itself.
    const files = new Set(entries.map(({ file }) => file));
    const elsewhere = new Set(
      files.values().filter((file) => !options.documents.has(file) && options.exists(file)),
    );
    const loose = entries.filter((entry) => !elsewhere.has(entry.file) && !this.#pin(entry));
    this.#loose = Map.groupBy(loose, ({ fingerprint }) => fingerprint);
  }

  isListed(test: Test, implementation: string): boolean {
    return this.#pinnedTo(test, this.options.portableName(test, implementation)) !== undefined;
  }

  verdictOf(result: Result): Verdict {
    const { test, verdict } = result;
    if (verdict.kind === "skip") return verdict;
    const { isRecording, portableName } = this.options;
    const implementation = portableName(test, result.implementation);
    const hasFailed = statusOf(result) === "failed";
    const entry = this.#entryOf(test, implementation, hasFailed);
    if (entry) this.#settled.add(entry);

    if (hasFailed && isRecording) {
      this.#recorded.push(this.#identities.entryFor(test, implementation));
    }
    if (hasFailed && (entry || isRecording)) return { kind: "known-failure", source: "baseline" };
    const isSurprise = entry && verdict.kind === "pass" && !isRecording;
    return isSurprise ? { kind: "unexpected-pass", source: "baseline" } : verdict;
  }

  /** After the run: the entries that can mean no test, not even one that has not run. */
  goneEntries(): ReadEntry[] {
    const gone: ReadEntry[] = [];
    for (const loose of this.#loose.values()) {
      for (const [implementation, own] of Map.groupBy(loose, (entry) => entry.implementation)) {
        const isAccountedFor = (test: Test): boolean =>
          this.#pinnedTo(test, implementation) !== undefined ||
          (this.#ranOn.get(test)?.includes(implementation) ?? false);
        if (!this.#identities.testsLike(own[0]).every(isAccountedFor)) continue;
        for (const entry of own) gone.push(entry);
      }
    }
    return gone.sort((a, b) => a.place.offset - b.place.offset);
  }

  /** After a run that `isRecording`: new entries for what ran, and the old ones for what did not. */
  recordedEntries(): Entry[] {
    const gone = new Set(this.goneEntries());
    const kept = this.entries.filter((entry) => !this.#settled.has(entry) && !gone.has(entry));
    return [...kept, ...this.#recorded];
  }

  /** Returns whether it could. */
  #pin(entry: ReadEntry): boolean {
    const test = this.#identities.testOf(entry);
    if (!test || this.#pinnedTo(test, entry.implementation)) return false;
    this.#pinned.set(test, [...this.#pinned.get(test) ?? [], entry]);
    return true;
  }

  #pinnedTo(test: Test, implementation: string): ReadEntry | undefined {
    return this.#pinned.get(test)?.find((entry) => entry.implementation === implementation);
  }

  /** The entry for a test that has just run. A failure may use up a loose one. */
  #entryOf(test: Test, implementation: string, hasFailed: boolean): ReadEntry | undefined {
    const pinned = this.#pinnedTo(test, implementation);
    const loose = this.#loose.size > 0 && this.#loose.get(this.#identities.fingerprintOf(test));
    if (pinned || !loose) return pinned;
    this.#ranOn.set(test, [...this.#ranOn.get(test) ?? [], implementation]);
    const index = loose.findLastIndex((entry) => entry.implementation === implementation);
    return hasFailed && index >= 0 ? loose.splice(index, 1)[0] : undefined;
  }
}
