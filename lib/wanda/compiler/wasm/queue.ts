// Code for `sink` and `float`. The queue is the left stack from `Lowest` up, and grows or shrinks at
// that end by moving the `)` and all that is under it.
import { type Bytes, Op } from "./binary.ts";
import { add, at, CELL, CELL_BYTES, loadSetting, Register, Setting } from "./layout.ts";

/** Leaves whether a sink is impossible, once the left stack has grown by `cells`. */
export function cannotSink(body: Bytes, cells: number): void {
  loadSetting(body, Setting.SinkingSteps);
  // Two steps for each integer of eight bytes.
  body.op(Op.Get, Register.Left).i32(cells * CELL_BYTES).op(Op.I32Add);
  body.op(Op.Get, Register.Lowest).op(Op.I32Subtract).i32(2).op(Op.I32ShiftRight);
  body.op(Op.F64FromI32).op(Op.F64Subtract).op(Op.Tee, Register.Number).f64(0).op(Op.F64Less);
  loadSetting(body.op(Op.Get, Register.Lowest), Setting.SinkLimit);
  body.op(Op.I32AtMostUnsigned).op(Op.I32Or);
}

/** After `cannotSink`. `value` leaves the integer. */
export function sink(body: Bytes, value: () => void): void {
  body.i32(0).op(Op.Get, Register.Number).op(Op.F64Store, CELL, Setting.SinkingSteps);
  baseStart(body).op(Op.Set, Register.Address);
  moveCells(body, 0, -1, CELL_BYTES, () => body.op(Op.Get, Register.Lowest));
  add(body, Register.Lowest, -CELL_BYTES);
  body.op(Op.Get, Register.Lowest);
  value();
  body.op(Op.F64Store, CELL, at(0));
  body.op(Op.Get, Register.Left).op(Op.F64Load, CELL, at(-1)).op(Op.Set, Register.Top);
}

/** Leaves whether a float is impossible, once the left stack has grown by `cells`. */
export function cannotFloat(body: Bytes, cells: number): void {
  body.op(Op.Get, Register.Left).i32(cells * CELL_BYTES).op(Op.I32Add);
  body.op(Op.Get, Register.Lowest).op(Op.I32AtMostUnsigned);
  loadSetting(body.op(Op.Get, Register.Lowest), Setting.FloatLimit);
  body.op(Op.I32AtLeastUnsigned).op(Op.I32Or);
}

export function float(body: Bytes): void {
  body.op(Op.Get, Register.Left);
  body.op(Op.Get, Register.Lowest).op(Op.F64Load, CELL, at(0)).op(Op.Tee, Register.Top);
  body.op(Op.F64Store, CELL, at(0));
  body.op(Op.Get, Register.Lowest).op(Op.Set, Register.Address);
  moveCells(body, -1, 0, -CELL_BYTES, () => baseStart(body));
  add(body, Register.Left, CELL_BYTES);
  add(body, Register.Lowest, CELL_BYTES);
}

function baseStart(body: Bytes): Bytes {
  return loadSetting(body.op(Op.Get, Register.Lowest), Setting.BaseBytes).op(Op.I32Subtract);
}

/** Copies the cell `from` places after `Address` to `to` places after, and steps on, until `end`. */
function moveCells(body: Bytes, from: number, to: number, step: number, end: () => void): void {
  body.loop().op(Op.Get, Register.Address);
  body.op(Op.Get, Register.Address).op(Op.F64Load, CELL, at(from)).op(Op.F64Store, CELL, at(to));
  add(body, Register.Address, step);
  end();
  body.op(Op.Get, Register.Address).op(Op.I32Unequal).op(Op.BranchIf, 0).op(Op.End);
}
