// Writes WebAssembly that uses the buffer of string/learned.ts, which is the module's second memory.
// Here and in queue.ts, code "leaves" its result on WebAssembly's operand stack.
import { EDGE } from "../../string/cell.ts";
import { ENTRY_BYTES, Field, HASH } from "../../string/learned.ts";
import { type Bytes, I64_FROM_F64, Op, Type } from "./binary.ts";
import { CELL, INTEGER, loadSetting, Register, Setting } from "./layout.ts";

/** Writes code that leaves a double. */
type Operand = () => void;

/** Leaves a word's value, or that for a key, or else EDGE. */
export function recall(body: Bytes, record: number, key?: Operand): void {
  if (!key) return void access(body.i32(record), Op.F64Load, Field.Value);
  probe(body, record, key);
  ofEntry(body, Field.Value).f64(EDGE);
  ofEntry(body, Field.Serial).f64(0).op(Op.F64Unequal).op(Op.Select);
}

/** Leaves whether the words' values may not be set, or with a record, its table may not learn. */
export function cannotLearn(body: Bytes, record?: number): void {
  loadSetting(body, Setting.Allowance).i32(record === undefined ? 0 : 1).op(Op.I32Less);
  if (record === undefined) return;
  access(body.i32(record), Op.I32Load, Field.Room).i32(1).op(Op.I32Less).op(Op.I32Or);
}

/**
 * Stores a word's value, with a serial that says which of two rules is newer. Serials count steps, so
 * `fuelLeft` is how many steps the path made after this one.
 */
export function learn(body: Bytes, record: number, value: Operand, fuelLeft: number): void {
  store(body, () => body.i32(record), value, fuelLeft);
}

export function learnFor(body: Bytes, record: number, key: Operand, value: Operand): void {
  probe(body, record, key);
  ofEntry(body, Field.Serial).f64(0).op(Op.F64Equal).op(Op.If, Type.Nothing);
  access(body.op(Op.Get, Register.Address).op(Op.Get, Register.Number), Op.F64Store, Field.Key);
  access(body.i32(record).i32(record), Op.I32Load, Field.Room).i32(1).op(Op.I32Subtract);
  access(body, Op.I32Store, Field.Room);
  loadSetting(body.i32(0), Setting.Allowance).i32(1).op(Op.I32Subtract);
  body.op(Op.I32Store, INTEGER, Setting.Allowance).op(Op.End);
  store(body, () => body.op(Op.Get, Register.Address), value, 0);
}

function store(body: Bytes, address: () => Bytes, value: Operand, fuelLeft: number): void {
  address();
  value();
  access(body, Op.F64Store, Field.Value);
  loadSetting(address(), Setting.LastSerial).op(Op.Get, Register.Fuel).i32(fuelLeft).op(Op.I32Add);
  access(body.op(Op.F64FromI32).op(Op.F64Subtract), Op.F64Store, Field.Serial);
}

/** Searches a hash table in the same order as `Learned`. Puts the key in `Number`, and its entry's address in `Address`. */
function probe(body: Bytes, record: number, key: Operand): void {
  key();
  lowBits(body.op(Op.Tee, Register.Number)).op(Op.Set, Register.Index).loop();
  access(body.i32(record), Op.I32Load, Field.Mask).op(Op.Get, Register.Index).op(Op.I32And);
  body.i32(ENTRY_BYTES).op(Op.I32Multiply);
  access(body.i32(record), Op.I32Load, Field.Table).op(Op.I32Add).op(Op.Set, Register.Address);
  ofEntry(body, Field.Serial).f64(0).op(Op.F64Unequal);
  ofEntry(body, Field.Key).op(Op.Get, Register.Number).op(Op.F64Unequal).op(Op.I32And);
  body.op(Op.If, Type.Nothing);
  lowBits(body.op(Op.Get, Register.Number).f64(2 ** -32).op(Op.F64Multiply));
  lowBits(body.i32(HASH.high).op(Op.I32Multiply).op(Op.Get, Register.Number)).op(Op.I32Xor);
  body.i32(HASH.whole).op(Op.I32Multiply).i32(HASH.shift).op(Op.I32ShiftRight).i32(1).op(Op.I32Or);
  body.op(Op.Get, Register.Index).op(Op.I32Add).op(Op.Set, Register.Index);
  body.op(Op.Branch, 1).op(Op.End).op(Op.End);
}

/** JavaScript's `| 0`. */
function lowBits(body: Bytes): Bytes {
  return body.op(Op.Extended, I64_FROM_F64).op(Op.I32FromI64);
}

function ofEntry(body: Bytes, field: Field): Bytes {
  return access(body.op(Op.Get, Register.Address), Op.F64Load, field);
}

function access(body: Bytes, op: Op, field: Field): Bytes {
  const NAMES_A_MEMORY = 0x40;
  const alignment = op === Op.I32Load || op === Op.I32Store ? INTEGER : CELL;
  return body.op(op, alignment | NAMES_A_MEMORY, 1, field);
}
