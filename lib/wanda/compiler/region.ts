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

export type Code = (
  registers: Int32Array,
  cells: Float64Array,
  returns: Int32Array,
  heads: Float64Array,
) => void;

/** The source of one function, which runs a group of tails until it meets one that it cannot. */
export interface RegionSource {
  readonly source: string;
  readonly tails: readonly number[];
}

/** The host does not optimise very long functions, and takes long over fairly long ones. */
const LINES_WANTED = 400;

/**
 * Translates a tail, those it leads to, and then their neighbours in the `backlog`, since crossing from
 * one region to another is dear. What does not fit is left in the backlog.
 */
export function translateRegion(
  entry: number,
  translator: Translator,
  backlog: Set<number>,
  isCompiled: (tail: number) => boolean,
): RegionSource {
  const tails: number[] = [];
  const { targets } = translator;
  let visited = 0;
  for (const tail of targets.add(entry)) {
    backlog.delete(tail);
    if (!isCompiled(tail)) {
      if (translator.lines.length >= LINES_WANTED) backlog.add(tail);
      else {
        translator.translate(tail);
        tails.push(tail);
      }
    }
    if (++visited < targets.size || translator.lines.length >= LINES_WANTED) continue;
    const neighbour = [tail + 1, entry - 1, tail - 1].find((other) => backlog.has(other));
    if (neighbour !== undefined) targets.add(neighbour);
  }
  // `last` is a copy of the left stack's top, which saves a loop from waiting on its own store.
  const source = `"use strict";
    let tail = registers[${Register.Tail}], left = registers[${Register.Left}];
    let top = registers[${Register.Top}], fuel = registers[${Register.Fuel}];
    let room = registers[${Register.Room}], last = cells[left - 1];
    const lowest = registers[${Register.Lowest}], LOOK_UP = ${Register.LookUp};
    run: for (;;) switch (tail) {
      ${translator.lines.join("\n")}
      default: break run;
    }
    registers[${Register.Tail}] = tail; registers[${Register.Left}] = left;
    registers[${Register.Top}] = top; registers[${Register.Fuel}] = fuel;
    registers[${Register.Room}] = room;`;
  return { source, tails };
}

/** Throws if the host forbids generating code. */
export function instantiate(source: string): Code {
  return new Function("registers", "cells", "returns", "heads", source) as Code;
}
