import { clipped } from "../../core/wording.ts";
import type { Test } from "../model/test.ts";
import { fingerprintOf } from "./fingerprint.ts";
import type { Entry } from "./format.ts";

/** What tells a test from others, as an entry has it. */
interface Identity extends Pick<Entry, "file" | "heading" | "fingerprint" | "order"> {
  test: Test;
}

const LONGEST_EXCERPT = 100;

/** Goes from tests to entries, and back. Tests with one fingerprint are equal. */
export class Identities {
  readonly #byTest = new Map<Test, Identity>();
  readonly #byFingerprint = new Map<string, Identity[]>();
  /** Only for tests that have an equal, and so cannot be found by their fingerprint alone. */
  readonly #byPlace = new Map<string, Identity>();

  /** `documents` has the tests of each, by its path from the baseline's folder. */
  constructor(documents: ReadonlyMap<string, readonly Test[]>) {
    for (const [file, tests] of documents) {
      for (const test of tests) this.#add(file, test);
    }
    for (const equals of this.#byFingerprint.values()) {
      if (equals.length > 1) this.#tellApart(equals);
    }
  }

  fingerprintOf(test: Test): string {
    return this.#byTest.get(test)!.fingerprint;
  }

  /** In any document. */
  testsLike({ fingerprint }: Entry): Test[] {
    return this.#byFingerprint.get(fingerprint)?.map(({ test }) => test) ?? [];
  }

  /** Finds the test by heading and order, or by fingerprint if that is unique in the document. */
  testOf(entry: Entry): Test | undefined {
    const { file, heading, fingerprint, order } = entry;
    const equals = this.#byFingerprint.get(fingerprint);
    if (!equals) return undefined;
    const only = equals.length === 1 ? equals[0] : this.#byPlace.get(keyOf(fingerprint, file));
    if (only?.file === file) {
      const isInPlace = only.heading === heading && order === 1;
      return order === undefined || isInPlace ? only.test : undefined;
    }
    // An entry without an order is older than its test's equals, and may mean any under its heading.
    const first = this.#byPlace.get(keyOf(fingerprint, file, heading, order ?? 1));
    const isAmbiguous = order === undefined &&
      this.#byPlace.has(keyOf(fingerprint, file, heading, 2));
    return isAmbiguous ? undefined : first?.test;
  }

  entryFor(test: Test, implementation: string): Entry {
    const { file, heading, fingerprint, order } = this.#byTest.get(test)!;
    const input = test.kind === "example" && test.input !== null ? ` <= ${test.input}` : "";
    const excerpt = clipped((test.body + input).trim().replace(/\s+/g, " "), LONGEST_EXCERPT);
    return { file, heading, excerpt, implementation, fingerprint, order };
  }

  #add(file: string, test: Test): void {
    const fingerprint = fingerprintOf(test);
    const identity = { test, file, heading: test.heading, fingerprint, order: undefined };
    this.#byTest.set(test, identity);
    const equals = this.#byFingerprint.get(fingerprint);
    if (equals) equals.push(identity);
    else this.#byFingerprint.set(fingerprint, [identity]);
  }

  #tellApart(equals: Identity[]): void {
    const { fingerprint } = equals[0];
    for (const [file, inFile] of Map.groupBy(equals, (each) => each.file)) {
      if (inFile.length === 1) {
        this.#byPlace.set(keyOf(fingerprint, file), inFile[0]);
        continue;
      }
      for (const [heading, under] of Map.groupBy(inFile, (each) => each.heading)) {
        under.forEach((identity, index) => {
          identity.order = index + 1;
          this.#byPlace.set(keyOf(fingerprint, file, heading, identity.order), identity);
        });
      }
    }
  }
}

function keyOf(...parts: (string | number)[]): string {
  return parts.join("\0");
}
