import fc from "fast-check";

// For a longer hunt: WANDA_EFFORT=100 WANDA_SEED=7 deno task test
// A test's count of runs is for an effort of 1. By default a tenth of them is made.
export const effort = Number(Deno.env.get("WANDA_EFFORT") ?? 0.1);
const seed = Number(Deno.env.get("WANDA_SEED") ?? 2019);

/** A test that holds for all values of the arbitraries. Seeded, so that a failure repeats. */
export function property(name, runs, arbitraries, check) {
  Deno.test(name, () => {
    const holds = fc.property(...arbitraries, (...values) => void check(...values));
    fc.assert(holds, { seed, numRuns: Math.ceil(runs * effort), includeErrorInReport: true });
  });
}

/** Seeded values, for a law that is quickest to check on many of them in one process. */
export const samples = (arbitrary, count, least = 1) =>
  fc.sample(arbitrary, {
    seed,
    numRuns: Math.max(least, Math.ceil(count * effort)),
    unbiased: true,
  });

/** One of the space-separated words. */
export const oneWordOf = (words) => fc.constantFrom(...words.split(" "));

/** A choice among [weight, arbitrary] pairs. */
export const weighted = (...pairs) =>
  fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary })));

/** Text made of up to `most` values of the arbitrary. */
export const joined = (arbitrary, most, least = 0, separator = " ") =>
  fc.array(arbitrary, { minLength: least, maxLength: most, size: "max" })
    .map((parts) => parts.join(separator));

/** Text from a template whose holes are arbitraries. */
export const template = (strings, ...holes) =>
  fc.tuple(...holes).map((values) => String.raw({ raw: strings }, ...values));
