// Where generated code keeps things: in locals, and at the start of the memory that holds the tape.
import { FURTHEST_REACH } from "../instructions.ts";
import { type Bytes, Op } from "./binary.ts";

/** What routines hand to each other. The first five are stored at the start of memory on leaving. */
export const enum Register {
  /** The tape's `left` and `right`, in bytes. */
  Left,
  Right,
  /** How many more steps may be made, and how much longer the string may grow. */
  Fuel,
  Room,
  /** The least that `Left` may become. Where there is a queue, that is just above its `)`. */
  Lowest,
  /** A copy of the left stack's top, which saves a loop from waiting on its own store. */
  Top,
  /** Locals: one for working out a slot, two addresses, one number, and the routine's variables. */
  Scratch,
  Address,
  Index,
  Number,
  Variables,
}

/** The addresses of what only code for queues and learning needs, and so is not worth a register. */
export const enum Setting {
  /** `Lowest` may sink down to the first, and float up to the second. */
  SinkLimit = 32,
  FloatLimit = 36,
  /** The bytes from the EDGE at the string's left end to the `)`, both included. */
  BaseBytes = 40,
  /** How many more rules may be learned. If it is negative, none may be replaced either. */
  Allowance = 44,
  /** A double: how many more steps sinks may take to pass other integers. Those use no fuel. */
  SinkingSteps = 48,
  /** A double. A rule that is learned now has this serial, less the fuel that is left. */
  LastSerial = 56,
}

export const CELL_BYTES = 8;
/** Where the tape starts in memory. An instruction's offset cannot be negative, so it adds this. */
export const TAPE_ADDRESS = FURTHEST_REACH * CELL_BYTES;

/** The logarithms of how cells and 32-bit integers are aligned. */
export const CELL = 3;
export const INTEGER = 2;

/** The offset that reaches the cell at this distance from an index. */
export function at(distance: number): number {
  return TAPE_ADDRESS + distance * CELL_BYTES;
}

export function loadSetting(body: Bytes, setting: Setting): Bytes {
  const isDouble = setting >= Setting.SinkingSteps;
  return body.i32(0).op(isDouble ? Op.F64Load : Op.I32Load, isDouble ? CELL : INTEGER, setting);
}

export function add(body: Bytes, register: Register, amount: number): void {
  if (amount !== 0) body.op(Op.Get, register).i32(amount).op(Op.I32Add).op(Op.Set, register);
}
