import type { Rule, Rules } from "../rules.ts";
import type { Symbols } from "../symbols.ts";
import { type Code, instantiate, translateRegion } from "./region.ts";
import { Tails } from "./tails.ts";
import { Translator } from "./translator.ts";

// Compiling is paid for in steps already made. At these prices it takes a small share of any run,
// however many rules there are or however often they change, and a short run never starts.
const PRICE_OF_STARTING = 200_000;
const PRICE_OF_A_REGION = 50_000;
const PRICE_OF_TRANSLATING_A_LINE = 500;
// New code runs slower than the machine until the host has optimised it, and the more of it there
// is, the longer that takes.
const CHEAP_LINES = 2_500;
const PRICE_OF_A_CHEAP_LINE = 2_000;
const PRICE_OF_A_LATER_LINE = 24_000;

export interface Region {
  readonly run: Code;
  readonly tails: readonly number[];
  readonly consulted: ReadonlySet<number>;
  /** The most room that any of its paths needs. */
  readonly peak: number;
}

/** Decides what gets compiled, and keeps it for as long as it is true. */
export class CodeCache {
  readonly tails: Tails;
  readonly #regions: (Region | undefined)[] = [];
  readonly #dependents = new Map<number, Set<Region>>();
  /** Tails that compiled code leads to, and that have none of their own yet. */
  readonly #backlog = new Set<number>();
  /** The step count at which the last region is paid for. */
  #paidUpAt = PRICE_OF_STARTING;
  #isForbidden = false;
  /** A rule that is redefined often tends to get the same body again. */
  readonly #codeBySource = new Map<string, Code>();
  #linesInstantiated = 0;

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
    const isCompiled = (tail: number): boolean => this.#regions[tail] !== undefined;
    const { source, tails } = translateRegion(entry, translator, this.#backlog, isCompiled);
    const { consulted, peak, lines } = translator;
    this.#paidUpAt += PRICE_OF_A_REGION + PRICE_OF_TRANSLATING_A_LINE * lines.length;
    const run = this.#codeBySource.get(source) ?? this.#instantiate(source, lines.length);
    if (!run) return undefined;
    const region = { run, tails, consulted, peak };
    for (const tail of region.tails) {
      while (this.#regions.length < tail) this.#regions.push(undefined);
      this.#regions[tail] = region;
    }
    for (const symbol of region.consulted) {
      this.#dependents.set(symbol, (this.#dependents.get(symbol) ?? new Set()).add(region));
    }
    return region;
  }

  #instantiate(source: string, lines: number): Code | undefined {
    this.#linesInstantiated += lines;
    const isCheap = this.#linesInstantiated <= CHEAP_LINES;
    this.#paidUpAt += lines * (isCheap ? PRICE_OF_A_CHEAP_LINE : PRICE_OF_A_LATER_LINE);
    try {
      this.#codeBySource.set(source, instantiate(source));
    } catch (error) {
      // Hosts refuse `new Function` with various errors. Bad syntax would be our own fault.
      if (error instanceof SyntaxError) throw error;
      this.#isForbidden = true;
    }
    return this.#codeBySource.get(source);
  }
}
