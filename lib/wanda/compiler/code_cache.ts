import type { Rule } from "../string/rules.ts";
import type { Routine } from "./instructions.ts";
import { type Phrases, slotOf } from "./phrases.ts";
import type { Subject } from "./subject.ts";
import { Translator } from "./translator.ts";
import { Runtime } from "./wasm/runtime.ts";

// Compiling is paid for in steps already made, at about what it costs. So it takes a bounded share
// of any run, however many rules there are or however often they change. The prices only say how
// soon code comes, never whether it is used.
const PRICE_OF_STARTING = 200_000;
const PRICE_OF_A_MODULE = 100_000;
const PRICE_OF_WORK = 120;
const WORK_IN_A_MODULE = 2_000;
/** Prices double whenever code is discarded before it has earned its price, up to this factor. */
const MOST_SURCHARGE = 32;

export const NO_DOORS: Uint8Array = new Uint8Array(0);

/** Decides what gets compiled, and keeps it for as long as it is true. */
export class CodeCache {
  /** Made with the first module, so that a short run never pays for it. */
  runtime: Runtime | undefined;
  /** The step count at which all code so far is paid for. */
  paidUpAt: number;
  /** Where the machine hands over to compiled code: 1 for each slot whose code is worth entering. */
  doors = NO_DOORS;
  /** How many steps code has made, less the price of making it, since some was last discarded. */
  gain = 0;
  #surcharge = 1;
  /** Whether any code sinks or floats. */
  usesQueue = false;
  /** The slots of the symbols that are left to the machine. */
  readonly changeable = new Set<number>();
  readonly #large = new Set<number>();
  /** For each slot, the slots of its module. They call each other directly, so they go together. */
  readonly #modules: (readonly number[] | undefined)[] = [];
  readonly #dependents = new Map<number, Set<readonly number[]>>();
  /** Slots that did not fit in their callers' module. They fill up later ones, since each module costs. */
  readonly #backlog: number[] = [];

  constructor(readonly subject: Subject, readonly phrases: Phrases) {
    const { mode } = subject;
    this.paidUpAt = mode === "never"
      ? Infinity
      : mode === "at-once"
      ? -Infinity
      : PRICE_OF_STARTING;
  }

  has(slot: number): boolean {
    return slot < this.#modules.length && this.#modules[slot] !== undefined;
  }

  /** Whether the slot has code, which it is given now if `steps` so far afford it. */
  provide(slot: number, steps: number): boolean {
    if (!this.has(slot) && steps >= this.paidUpAt && !this.changeable.has(slot)) {
      try {
        this.#compile(slot);
      } catch {
        // Hosts refuse WebAssembly, or a module, with various errors. The machine can do without.
        this.close();
      }
    }
    return this.has(slot);
  }

  forgetAffectedBy(rule: Rule): void {
    const { definition: { pattern }, before, after } = rule;
    // Paid in advance, since one routine may have to take in all of a word's rules.
    this.paidUpAt += 2 * PRICE_OF_WORK;
    const slots = after === 0
      ? [...this.#dependents.keys()]
      : [pattern[before + 1], ...this.phrases.watch(rule)].map(slotOf);
    for (const slot of slots) this.forgetDependents(slot);
  }

  /** For a symbol whose rules change while the program runs. Code that used them is rebuilt just once. */
  leaveToMachine(slot: number): void {
    if (this.changeable.has(slot)) return;
    this.changeable.add(slot);
    this.forgetDependents(slot);
  }

  /** Has a slot's routine made again, with slower arithmetic that goes on past 2^53. */
  expectLargeIntegers(slot: number): void {
    if (this.#large.has(slot) || !this.has(slot)) return;
    this.#large.add(slot);
    this.#forget(this.#modules[slot]!);
  }

  forgetDependents(slot: number): void {
    for (const module of this.#dependents.get(slot) ?? []) this.#forget(module);
    this.#dependents.delete(slot);
  }

  /** Leaves the rest of the run to the machine. */
  close(): void {
    this.paidUpAt = Infinity;
    this.#modules.length = 0;
    this.doors = NO_DOORS;
  }

  /** Compiles a slot, and as many of those that it leads to as fit. */
  #compile(first: number): void {
    this.runtime ??= new Runtime(this.subject.tape, this.subject.calculate);
    const routines: Routine[] = [];
    const module: number[] = [];
    const wanted = new Set([first]);
    let work = 0;
    for (const slot of this.#nearestFirst(wanted)) {
      if (work >= WORK_IN_A_MODULE) break;
      const translator = new Translator(
        slot,
        this.subject,
        this.phrases,
        this.changeable,
        this.#large.has(slot),
      );
      routines.push(translator.translate());
      module.push(slot);
      while (this.#modules.length < slot) this.#modules.push(undefined);
      this.#modules[slot] = module;
      work += translator.work;
      this.usesQueue ||= translator.usesQueue;
      for (const target of translator.targets) wanted.add(target);
      for (const other of translator.consulted) {
        this.#dependents.set(other, (this.#dependents.get(other) ?? new Set()).add(module));
      }
    }
    this.runtime.install(routines, this.subject.rules.learned);
    for (const slot of wanted) {
      if (!this.has(slot) && !this.changeable.has(slot)) this.#backlog.push(slot);
    }
    if (this.doors.length < this.#modules.length) {
      const doors = new Uint8Array(2 * this.#modules.length);
      doors.set(this.doors);
      this.doors = doors;
    }
    for (const slot of module) this.doors[slot] = 1;
    const price = PRICE_OF_A_MODULE + PRICE_OF_WORK * work;
    this.paidUpAt += this.#surcharge * price;
    this.gain -= price;
  }

  /** The slots that lack code, from a set that grows meanwhile, and then from the backlog. */
  *#nearestFirst(wanted: Set<number>): Generator<number> {
    let visited = 0;
    for (const slot of wanted) {
      if (!this.has(slot) && !this.changeable.has(slot)) yield slot;
      visited++;
      while (visited === wanted.size && this.#backlog.length > 0) wanted.add(this.#backlog.pop()!);
    }
  }

  #forget(module: readonly number[]): void {
    const slots = module.filter((slot) => this.#modules[slot] === module);
    for (const slot of slots) {
      this.#modules[slot] = undefined;
      this.doors[slot] = 0;
      this.runtime!.remove(slot);
    }
    if (slots.length === 0 || this.gain === 0) return;
    this.#surcharge = this.gain > 0 ? 1 : Math.min(MOST_SURCHARGE, 2 * this.#surcharge);
    this.gain = 0;
  }
}
