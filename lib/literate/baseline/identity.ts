import { clipped } from "../../core/wording.ts";
import type { Test } from "../model/test.ts";
import { fingerprintOf } from "./fingerprint.ts";
import type { Entry } from "./format.ts";

/** What tells a test from others, as an entry has it. Tests with one fingerprint are *equal*. */
export interface Identity extends Pick<Entry, "file" | "heading" | "fingerprint" | "order"> {
  test: Test;
}

const LONGEST_EXCERPT = 100;

/** For each test of one document. `file` is its path from the baseline's folder. */
export function identitiesIn(file: string, tests: readonly Test[]): Identity[] {
  const identities = tests.map((test): Identity => (
    { test, file, heading: test.heading, fingerprint: fingerprintOf(test), order: undefined }
  ));
  for (const equals of Map.groupBy(identities, ({ fingerprint }) => fingerprint).values()) {
    if (equals.length === 1) continue;
    for (const underHeading of Map.groupBy(equals, ({ heading }) => heading).values()) {
      underHeading.forEach((identity, index) => identity.order = index + 1);
    }
  }
  return identities;
}

/** A test has the same place as its entry, unless it has moved among its equals. Any document may have that place. */
export function placeOf({ fingerprint, heading, order = 1 }: Identity | Entry): string {
  return `${fingerprint} ${order} ${heading}`;
}

export function entryFor(identity: Identity, implementation: string): Entry {
  const { test, file, heading, fingerprint, order } = identity;
  const input = test.kind === "example" && test.input !== null ? ` <= ${test.input}` : "";
  const excerpt = clipped((test.body + input).trim().replace(/\s+/g, " "), LONGEST_EXCERPT);
  return { file, heading, excerpt, implementation, fingerprint, order };
}
