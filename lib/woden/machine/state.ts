import { IntStack } from "../../core/int_stack.ts";
import { LimitReached } from "../../core/limits.ts";
import { counted } from "../../core/wording.ts";
import type { Host, Primitive } from "../builtins.ts";
import type { Engine, Stack } from "./engine.ts";
import { liveSize, OVERHEAD } from "../values/live_size.ts";
import { Op } from "../bytecode/op.ts";
import type { Overload } from "../bytecode/overloads.ts";
import type { Program } from "../bytecode/program.ts";
import { List, type Scope, type Value } from "../values/values.ts";

/**
 * The host has several kinds of array, and code that meets many is slower. A rest parameter is always of one
 * kind. It is also never made among the old objects, as the arrays of a literal may all come to be.
 */
export function itemsOf<Item>(...items: Item[]): Item[] {
  return items;
}

/** What lies beyond `length` is left there, since shortening an array is slow. */
class ArrayStack<Item> implements Stack<Item> {
  /**
   * It starts roomy, since the host recompiles code when it grows. In an array that is made this way, the
   * host stores fractions and large numbers without allocating, until the first object is put there.
   */
  readonly items: Item[] = Array.from({ length: 256 });
  length = 0;

  at(depth: number): Item {
    return this.items[this.length - 1 - depth];
  }

  set(depth: number, item: Item): void {
    this.items[this.length - 1 - depth] = item;
  }

  push(item: Item): void {
    this.items[this.length++] = item;
  }

  drop(count: number): void {
    this.length -= count;
  }
}

/** All of a run's state, none of it on the host's stack, and what keeps it within `maxSize`. */
export class State implements Engine, Host {
  address = 0;
  steps = 0;
  readonly stack = new ArrayStack<Value>();
  floor = 0;
  readonly floors = new IntStack();
  scope: Scope = undefined;
  readonly slots = new ArrayStack<Value | Scope>();
  readonly returns = new IntStack();
  isHalted = false;
  /** What `putc` wrote, and the work that was done, since the last pause. */
  output = "";
  work = 0;
  treeLookUps = 0;
  /** The values in arrays and closures: those alive at the last count, and all made since. */
  held = 0;
  /** Whether a limit stopped it in the middle of an instruction, so that it cannot go on. */
  isTorn = false;
  onChoice: ((overload: Overload | undefined) => void) | undefined = undefined;
  /** The size at which to find out how much of `held` is still alive. */
  #nextCount: number;

  constructor(readonly program: Program, values: readonly Value[], public maxSize: number) {
    for (const value of values) this.stack.push(value);
    this.#nextCount = maxSize;
  }

  get isBeforeStep(): boolean {
    return this.program.code.items[this.address] <= Op.Round;
  }

  constant(value: unknown): unknown {
    return value;
  }

  gather(items: unknown[]): unknown {
    return itemsOf(...items);
  }

  heightLess(count: number): number {
    return this.stack.length - count;
  }

  reach(most: number): number {
    const count = this.stack.length - this.floor;
    return count < most ? count : most;
  }

  compute(primitive: Primitive, a?: unknown, b?: unknown, c?: unknown): unknown {
    return primitive.run(a as never, b as never, c as never);
  }

  test(primitive: Primitive, a: unknown, b?: unknown): boolean {
    return this.compute(primitive, a, b) as boolean;
  }

  known(item: unknown): number {
    return item as number;
  }

  returnTo(address: unknown): void {
    this.address = address as number;
  }

  perform(action: (host: Host) => void): void {
    action(this);
  }

  allocate(count: number): void {
    this.spend(count);
    this.checkSize(count + OVERHEAD);
    this.held += count + OVERHEAD;
  }

  /** Throws unless what is alive, and `extra` more, is within the limit. It gives how many more are sure to fit. */
  checkSize(extra: number): number {
    const { stack, slots } = this;
    const onStacks = stack.length + slots.length + (this.returns.length + this.floors.length >> 2);
    if (!(onStacks + extra + this.held <= this.#nextCount)) this.#countLive(onStacks, extra);
    return this.#nextCount - (onStacks + extra + this.held);
  }

  makeRoom(extra: number): void {
    this.#nextCount = this.maxSize = Math.ceil(1.25 * this.maxSize) + extra;
  }

  spend(work: number): void {
    this.work += Math.min(work, 2 ** 24) | 0;
  }

  write(text: string): void {
    this.output += text;
  }

  pack(): void {
    const { stack, floor } = this;
    this.held += OVERHEAD + stack.length - floor;
    this.spend(stack.length - floor);
    const items = stack.items.slice(floor, stack.length);
    stack.length = floor;
    stack.push(new List(items));
  }

  closeList(): void {
    this.pack();
    this.floor = this.floors.pop();
  }

  halt(): void {
    this.isHalted = true;
  }

  #countLive(onStacks: number, extra: number): void {
    const { stack, slots } = this;
    stack.items.length = stack.length;
    slots.items.length = slots.length;
    this.held = liveSize(stack.items, slots.items, [this.scope]);
    const size = onStacks + extra + this.held;
    if (!(size <= this.maxSize)) {
      this.isTorn = extra !== 0;
      const limit = counted(this.maxSize, "value");
      throw new LimitReached(`the stack, its arrays and the calls in progress exceed ${limit}`);
    }
    // Some slack, or a run just under the limit would do nothing but count.
    this.#nextCount = Math.max(this.maxSize, Math.floor(size * 1.25));
    this.spend(size);
  }
}
