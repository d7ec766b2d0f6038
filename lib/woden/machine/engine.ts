// What Woden's instructions are written against. The machine's `State` does what they ask, and the
// compiler's `Recorder` writes it down as JavaScript, so the language's meaning is stated once.
import type { ProgramErrorCode } from "../../core/diagnostic.ts";
import type { Host, Primitive } from "../builtins.ts";
import type { Overload } from "../bytecode/overloads.ts";
import type { Program } from "../bytecode/program.ts";

export interface Stack<Item> {
  /** The item with `depth` others above it. */
  at(depth: number): Item;
  set(depth: number, item: Item): void;
  push(item: Item): void;
  drop(count: number): void;
}

/** An `Item` is a value, a scope or a number. Instructions can look into one only by these methods. */
export interface Engine<Item = unknown> {
  readonly program: Program;
  address: number;
  steps: number;
  /** How many values there may be in arrays, closures and scopes. */
  held: number;

  /** The values. Those below the height `floor` are out of reach, behind a bracket. */
  readonly stack: Stack<Item>;
  floor: Item;
  /** The floors that brackets and calls will go back to. */
  readonly floors: Stack<Item>;
  scope: Item;
  /** For each call in progress, the caller's scope and then the callee's parameters, the first on top. */
  readonly slots: Stack<Item>;
  /** For each, the address to return to, and that of its last tail call or 0. */
  readonly returns: Stack<Item>;

  constant(value: unknown): Item;
  /** A new array of the host's, which holds these. */
  gather(items: Item[]): Item;
  /** The stack's height, less `count`. */
  heightLess(count: number): Item;
  /** How many values are within reach, or `most` if there are more. */
  reach(most: number): number;
  compute(primitive: Primitive, a?: Item, b?: Item, c?: Item): Item;
  test(primitive: Primitive, a: Item, b?: Item): boolean;
  /** The number that the item is. Compiled code is then for that number alone. */
  known(item: Item): number;
  returnTo(address: Item): void;
  /** Has the machine itself do something. It must be the last thing that an instruction does. */
  perform(action: (host: Host) => void): void;
  /** Told which overload a call takes, while its arguments are on the stack. */
  onChoice?(overload: Overload | undefined): void;
}

/** A program's error at the call with this address. The run adds the place and the callers. */
export class Fault extends Error {
  constructor(
    readonly code: ProgramErrorCode,
    message: string,
    readonly site: number,
    readonly notes: string[] = [],
  ) {
    super(message);
  }
}
