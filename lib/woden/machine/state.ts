import { diagnostic, ProgramError } from "../../core/diagnostic.ts";
import { IntStack } from "../../core/int_stack.ts";
import { LimitReached } from "../../core/limits.ts";
import type { Place } from "../../core/source.ts";
import { didYouMean } from "../../core/suggest.ts";
import { counted, quoted } from "../../core/wording.ts";
import type { Host } from "./builtins.ts";
import { liveSize, OVERHEAD } from "./live_size.ts";
import type { OverloadChoice } from "./overload_choice.ts";
import type { Name } from "./overloads.ts";
import type { Program } from "./program.ts";
import type { Scope, Value } from "./values.ts";

/**
 * All of a run's state, none of it on the host's stack, and the bookkeeping that keeps it within
 * `maxSize`. The machine works on copies of the registers, and writes them back before it calls out.
 */
export class State implements Host {
  /** The values below `height`. Those below `floor` are out of reach, behind a bracket. */
  readonly stack: Value[];
  height: number;
  floor = 0;
  /** For each call in progress, the caller's scope and then the callee's slots, from `frame` on. */
  readonly slots: (Value | Scope | OverloadChoice)[] = [undefined];
  frame = 0;
  slotsInUse = 0;
  /** Return addresses, and the frames and floors to go back to. */
  readonly control = new IntStack();
  scope: Scope = undefined;
  address = 0;
  steps = 0;
  /** What `putc` wrote, and the work that built-ins did, since the last pause. */
  output = "";
  work = 0;
  /** The values in arrays and closures: those alive at the last census, and all made since. */
  held = 0;
  /** The size at which to find out how much of `held` is still alive. */
  nextCensus: number;

  constructor(readonly program: Program, stack: readonly Value[], readonly maxSize: number) {
    this.stack = [...stack];
    this.height = stack.length;
    this.nextCensus = maxSize;
  }

  allocate(length: number): void {
    this.spend(length);
    this.checkSize(length + OVERHEAD);
    this.held += length + OVERHEAD;
  }

  /** Throws unless what is alive, and `extra` more, is within the limit. */
  checkSize(extra = 0): void {
    const onStacks = this.height + this.slotsInUse + (this.control.length >> 2) + extra;
    if (onStacks + this.held <= this.nextCensus) return;
    this.stack.length = this.height;
    this.slots.length = this.slotsInUse;
    this.held = liveSize(this.stack, this.slots, [this.scope]);
    const size = onStacks + this.held;
    if (!(size <= this.maxSize)) {
      const limit = counted(this.maxSize, "value");
      throw new LimitReached(`the stack, its arrays and the calls in progress exceed ${limit}`);
    }
    // Some slack, or a run just under the limit would do nothing but count.
    this.nextCensus = Math.max(this.maxSize, Math.floor(size * 1.25));
    this.spend(size);
  }

  spend(work: number): void {
    this.work += work;
  }

  write(text: string): void {
    this.output += text;
  }

  takeAll(): Value[] {
    this.allocate(this.height - this.floor);
    const values = this.stack.slice(this.floor, this.height);
    this.height = this.floor;
    return values;
  }

  placeOf(site: number): Place {
    return this.program.places.get(site)!;
  }

  unknown(name: Name, site: number): ProgramError {
    const known = this.program.names.filter(({ overloads }) => overloads.length > 0);
    const message = unknownName(name.text, known.map(({ text }) => text));
    return new ProgramError("unknown", diagnostic(message, this.placeOf(site)));
  }

  badArgument(message: string, site: number): ProgramError {
    return new ProgramError("bad-argument", diagnostic(message, this.placeOf(site)));
  }
}

export function unknownName(name: string, known: Iterable<string>): string {
  if (name === ",") return "unknown name `,`; spaces part the elements of an array";
  return `unknown name ${quoted(name)}${didYouMean(name, known)}`;
}
