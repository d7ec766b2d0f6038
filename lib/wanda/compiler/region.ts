import type { Translator } from "./translator.ts";

/** Slots of the array that carries the state in and out of generated code. */
export const enum Register {
  /** The tail just right of the `$`. */
  Tail,
  /** The tape's `left`, and the least that it may become. */
  Left,
  Lowest,
  /** The index of the return stack's top. */
  Top,
  /** How many more steps may be made. */
  Fuel,
  /** How much longer the string may grow. */
  Room,
  /** Set by code that stops because it wants a rule looked up. */
  LookUp,
}

type Code = (
  registers: Int32Array,
  cells: Float64Array,
  returns: Int32Array,
  heads: Float64Array,
) => void;

/** One generated function, which runs a group of tails until it meets one that it cannot. */
export interface Region {
  readonly run: Code;
  readonly tails: readonly number[];
  readonly consulted: ReadonlySet<number>;
  readonly peak: number;
  readonly lines: number;
}

/** The host does not optimise very long functions, and takes long over fairly long ones. */
const LINES_WANTED = 400;

/** Compiles a tail and those it leads to. Throws if the host forbids generating code. */
export function compileRegion(
  entry: number,
  translator: Translator,
  isCompiled: (tail: number) => boolean,
): Region {
  const tails: number[] = [];
  for (const tail of translator.targets.add(entry)) {
    if (translator.lines.length >= LINES_WANTED) break;
    if (isCompiled(tail)) continue;
    translator.translate(tail);
    tails.push(tail);
  }
  const source = `"use strict";
    let tail = registers[${Register.Tail}], left = registers[${Register.Left}];
    let top = registers[${Register.Top}], fuel = registers[${Register.Fuel}];
    let room = registers[${Register.Room}];
    const lowest = registers[${Register.Lowest}], LOOK_UP = ${Register.LookUp};
    run: for (;;) switch (tail) {
      ${translator.lines.join("\n")}
      default: break run;
    }
    registers[${Register.Tail}] = tail; registers[${Register.Left}] = left;
    registers[${Register.Top}] = top; registers[${Register.Fuel}] = fuel;
    registers[${Register.Room}] = room;`;
  const run = new Function("registers", "cells", "returns", "heads", source) as Code;
  const { consulted, peak, lines } = translator;
  return { run, tails, consulted, peak, lines: lines.length };
}
