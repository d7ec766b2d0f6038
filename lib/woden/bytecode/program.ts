import { IntStack } from "../../core/int_stack.ts";
import type { Place } from "../../core/source.ts";
import { LOOPS } from "./loops.ts";
import { Op } from "./op.ts";
import type { Name } from "./overloads.ts";
import type { Value } from "../values/values.ts";

/** What a function's frame holds. */
export interface FrameLayout {
  /** What to call the function. */
  readonly title: string;
  /** The top one first. */
  readonly slotNames: readonly string[];
}

/** Code and the tables that it refers to. It only grows, so old closures stay valid. */
export class Program {
  readonly code = new IntStack();
  readonly constants: Value[] = [];
  readonly names: Name[] = [];
  /** Where each call was written, by its address, which is called its site. */
  readonly places = new Map<number, Place>();
  /** The function that each site is in. Those at the top level have none. */
  readonly frames = new Map<number, FrameLayout>();
  /** The site of the present run's first call that found too few values. */
  firstShortCall: number | undefined;
  /** The site that each of a loop's rounds belongs to, by its address. */
  readonly sitesOfRounds = new Map<number, number>();
  /** Whether any parameter is ever put in the scope. */
  hasDynamicScope = false;
  readonly #byText = new Map<string, Name>();
  readonly #loops = new Map<number, number>();
  readonly #laterCalls = new Map<number, number>();

  constructor() {
    // No call may have the address 0.
    this.emit(Op.Halt);
  }

  name(text: string): Name {
    let name = this.#byText.get(text);
    if (!name) {
      this.#byText.set(text, name = { text, number: this.names.length, overloads: [] });
      this.names.push(name);
    }
    return name;
  }

  nameAt(site: number): Name {
    return this.names[this.code.items[site + 1]];
  }

  /** Appends code, and returns its address. */
  emit(...words: readonly number[]): number {
    for (const word of words) this.code.push(word);
    return this.code.length - words.length;
  }

  /** The code of the looping built-in that a site calls. */
  loopFor(site: number): number {
    if (!this.#loops.has(site)) {
      const code = LOOPS[this.nameAt(site).text](site);
      const entry = this.emit(...code);
      code.forEach((_, i) => this.sitesOfRounds.set(entry + i, site));
      this.#loops.set(site, entry);
    }
    return this.#loops.get(site)!;
  }

  /** The code of a function that makes the call, for when a site finds too few values. */
  laterCallFor(site: number): number {
    if (!this.#laterCalls.has(site)) {
      const entry = this.emit(0, Op.Call, this.nameAt(site).number, 0, Op.Verdict, Op.Return, 0) +
        1;
      this.places.set(entry, this.places.get(site)!);
      this.#laterCalls.set(entry, entry);
      this.#laterCalls.set(site, entry);
    }
    return this.#laterCalls.get(site)!;
  }
}
