import type { Rule, Rules } from "../rules.ts";
import type { Symbols } from "../symbols.ts";
import { compileRegion, type Region } from "./region.ts";
import { Tails } from "./tails.ts";
import { Translator } from "./translator.ts";

// Compiling is paid for in steps already made. At these prices it takes a small share of any run,
// however many rules there are or however often they change, and a short run never starts.
const PRICE_OF_STARTING = 200_000;
const PRICE_OF_A_REGION = 100_000;
const PRICE_OF_A_LINE = 4_000;

/** Decides what gets compiled, and keeps it for as long as it is true. */
export class CodeCache {
  readonly tails: Tails;
  readonly #regions: (Region | undefined)[] = [];
  readonly #dependents = new Map<number, Set<Region>>();
  /** The step count at which the last region is paid for. */
  #paidUpAt = PRICE_OF_STARTING;
  #isForbidden = false;

  constructor(readonly rules: Rules, readonly symbols: Symbols, readonly isFree: boolean) {
    this.tails = new Tails(symbols);
  }

  /** The region that runs a tail, compiled now if `steps` so far afford it. */
  regionOf(tail: number, steps: number): Region | undefined {
    return this.#regions[tail] ?? (this.affords(steps) ? this.#compile(tail) : undefined);
  }

  affords(steps: number): boolean {
    return !this.#isForbidden && (this.isFree || steps >= this.#paidUpAt);
  }

  forgetAffectedBy({ definition, before, after }: Rule): void {
    const symbols = after === 0
      ? [...this.#dependents.keys()]
      : [this.symbols.canonical(definition.pattern[before + 1])];
    for (const symbol of symbols) {
      for (const region of this.#dependents.get(symbol) ?? []) {
        for (const tail of region.tails) this.#regions[tail] = undefined;
        for (const other of region.consulted) this.#dependents.get(other)!.delete(region);
      }
    }
  }

  #compile(entry: number): Region | undefined {
    const translator = new Translator(this.rules, this.symbols, this.tails);
    let region: Region;
    try {
      region = compileRegion(entry, translator, (tail) => this.#regions[tail] !== undefined);
    } catch (error) {
      // Hosts refuse `new Function` with various errors. Bad syntax would be our own fault.
      if (error instanceof SyntaxError) throw error;
      this.#isForbidden = true;
      return undefined;
    }
    this.#paidUpAt += PRICE_OF_A_REGION + PRICE_OF_A_LINE * region.lines;
    for (const tail of region.tails) {
      while (this.#regions.length < tail) this.#regions.push(undefined);
      this.#regions[tail] = region;
    }
    for (const symbol of region.consulted) {
      this.#dependents.set(symbol, (this.#dependents.get(symbol) ?? new Set()).add(region));
    }
    return region;
  }
}
