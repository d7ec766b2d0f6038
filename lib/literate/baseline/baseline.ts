// Before the run, each entry is *pinned* to the test that it means, if just one fits. It then excuses that
// test's failure, or reports its pass. Any other entry is *loose*: it excuses the first equal test that
// fails without an entry of its own, and reports no pass. An entry that does neither is *idle*.
import { type KnownFailures, type Result, statusOf, type Verdict } from "../model/result.ts";
import type { Test } from "../model/test.ts";
import type { Entry, ReadEntry } from "./format.ts";
import { entryFor, identitiesIn, type Identity, placeOf } from "./identity.ts";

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

export interface IdleEntry {
  entry: ReadEntry;
  reason: "document-gone" | "test-gone" | "ambiguous" | "marked-xfail";
}

/** A test, and what is known of it on each implementation. */
interface Tracked extends Identity {
  pinned: ReadEntry[];
  ranOn: string[];
}

/** Holds one run's results against a baseline's entries. */
export class Baseline implements KnownFailures {
  /** After a run that `isRecording`: the failures that no entry excused. */
  readonly newFailures: Result[] = [];
  readonly #tracked = new Map<Test, Tracked>();
  /** By fingerprint. */
  readonly #equals: Map<string, Tracked[]>;
  /** Made only if an entry has an order. */
  #byPlace: Map<string, Tracked[]> | undefined;
  /** The loose entries that have excused nothing yet, by `looseKey`. */
  readonly #loose: Map<string, ReadEntry[]>;
  /** Those of documents that exist, but are not in this run. */
  readonly #leftOut: ReadEntry[] = [];
  readonly #underXfail: ReadEntry[] = [];
  readonly #excusing = new Set<ReadEntry>();
  readonly #recorded: Entry[] = [];

  constructor(readonly entries: readonly ReadEntry[], readonly options: BaselineOptions) {
    for (const [file, tests] of options.documents) {
      for (const identity of identitiesIn(file, tests)) {
        this.#tracked.set(identity.test, Object.assign(identity, { pinned: [], ranOn: [] }));
      }
    }
    this.#equals = Map.groupBy(this.#tracked.values(), ({ fingerprint }) => fingerprint);

    const loose: ReadEntry[] = [];
    const byFile = Map.groupBy(entries, ({ file }) => file);
    for (const [file, own] of byFile) {
      const isRead = options.documents.has(file);
      const isLeftOut = !isRead && options.exists(file);
      // A document that is gone may have been renamed, to any that the baseline does not know.
      const isHome = (other: string): boolean => isRead ? other === file : !byFile.has(other);
      for (const entry of own) {
        if (isLeftOut) this.#leftOut.push(entry);
        else if (!this.#pin(entry, isHome)) loose.push(entry);
      }
    }
    this.#loose = Map.groupBy(loose, (entry) => looseKey(entry, entry.implementation));
  }

  isListed(test: Test, implementation: string): boolean {
    const name = this.options.portableName(test, implementation);
    return pinnedTo(this.#tracked.get(test)!, name) !== undefined;
  }

  verdictOf(result: Result): Verdict {
    const { test, verdict } = result;
    if (verdict.kind === "skip") return verdict;
    const { isRecording, portableName } = this.options;
    const name = portableName(test, result.implementation);
    const tracked = this.#tracked.get(test)!;
    const pinned = pinnedTo(tracked, name);
    tracked.ranOn.push(name);

    if (statusOf(result) !== "failed") {
      if (!pinned || isRecording) return verdict;
      if (verdict.kind === "pass") return { kind: "unexpected-pass", source: "baseline" };
      this.#underXfail.push(pinned);
      return verdict;
    }
    const entry = pinned ?? this.#loose.get(looseKey(tracked, name))?.pop();
    if (entry) this.#excusing.add(entry);
    else if (isRecording) this.newFailures.push(result);
    else return verdict;
    if (isRecording) this.#recorded.push(entryFor(tracked, name));
    return { kind: "known-failure", source: "baseline" };
  }

  /** After the run: the idle entries, but for those whose test may have been left out of it. */
  idleEntries(): IdleEntry[] {
    const idle = this.#underXfail.map((entry): IdleEntry => ({ entry, reason: "marked-xfail" }));
    for (const { entry, hasEquals, mayBeLeftOut } of this.#unused()) {
      if (mayBeLeftOut) continue;
      const gone = this.options.documents.has(entry.file) ? "test-gone" : "document-gone";
      idle.push({ entry, reason: hasEquals ? "ambiguous" : gone });
    }
    return idle.sort((a, b) => a.entry.place.offset - b.entry.place.offset);
  }

  /** After a run that `isRecording`: the entries for the new file, and the old ones that have no successor. */
  recording(): { entries: Entry[]; dropped: ReadEntry[] } {
    const kept = new Map<ReadEntry, Entry>(this.#leftOut.map((entry) => [entry, entry]));
    for (const { entry, mayBeLeftOut } of this.#unused()) {
      if (mayBeLeftOut) kept.set(entry, entry);
    }
    for (const tracked of this.#tracked.values()) {
      for (const entry of tracked.pinned.filter((entry) => !hasRun(tracked, entry))) {
        kept.set(entry, entryFor(tracked, entry.implementation));
      }
    }
    const dropped = this.entries.filter((entry) => !kept.has(entry) && !this.#excusing.has(entry));
    return { entries: [...kept.values(), ...this.#recorded], dropped };
  }

  /**
   * Returns whether it could. `isHome` tells the documents to look in. An entry with an order was one of
   * several equal tests, and needs its heading and order. Any other needs its heading only if there is a choice.
   */
  #pin(entry: ReadEntry, isHome: (file: string) => boolean): boolean {
    const found = entry.order === undefined
      ? this.#equals.get(entry.fingerprint)
      : (this.#byPlace ??= Map.groupBy(this.#tracked.values(), placeOf)).get(placeOf(entry));
    let fitting = found?.filter(({ file }) => isHome(file)) ?? [];
    if (fitting.length > 1) fitting = fitting.filter(({ heading }) => heading === entry.heading);
    if (fitting.length !== 1 || pinnedTo(fitting[0], entry.implementation)) return false;
    fitting[0].pinned.push(entry);
    return true;
  }

  /** The loose entries that have excused nothing, with what became of the tests that each may mean. */
  *#unused(): Generator<{ entry: ReadEntry; hasEquals: boolean; mayBeLeftOut: boolean }> {
    for (const entries of this.#loose.values().filter(({ length }) => length > 0)) {
      const [first] = entries;
      const equals = (this.#equals.get(first.fingerprint) ?? [])
        .filter((each) => !pinnedTo(each, first.implementation));
      const mayBeLeftOut = equals.some((each) => !hasRun(each, first));
      for (const entry of entries) yield { entry, hasEquals: equals.length > 0, mayBeLeftOut };
    }
  }
}

function looseKey({ fingerprint }: Identity | Entry, implementation: string): string {
  return `${fingerprint} ${implementation}`;
}

function pinnedTo({ pinned }: Tracked, implementation: string): ReadEntry | undefined {
  return pinned.find((entry) => entry.implementation === implementation);
}

function hasRun({ ranOn }: Tracked, { implementation }: Entry): boolean {
  return ranOn.includes(implementation);
}
