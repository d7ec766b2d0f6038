import { BIG, indexIn, MINUS, PLUS, WORD } from "../../string/cell.ts";
import {
  type Arm,
  type Commit,
  type Instruction,
  type Routine,
  type Value,
} from "../instructions.ts";
import { INTEGERS } from "../phrases.ts";
import { Bytes, FIRST_OWN_FUNCTION, Op, TABLE_SIZE, Type, wasmModule } from "./binary.ts";
import { add, at, CELL, CELL_BYTES, INTEGER, Register } from "./layout.ts";
import { cannotLearn, learn, learnFor, recall } from "./learned.ts";
import { cannotFloat, cannotSink, float, sink } from "./queue.ts";

const PARAMETERS = [Type.I32, Type.I32, Type.I32, Type.I32, Type.I32, Type.F64];

/** The most bytes that the comparisons leading to one arm can take. */
export const ARM_BYTES = 64;

/** An upper bound on an instruction's bytes, not counting the code in its arms. */
export function mostBytesOf(instruction: Instruction): number {
  if (instruction.op === "branch") return ARM_BYTES * instruction.arms.length;
  if (instruction.op !== "commit") {
    return instruction.op === "recall" || "mayBeLarge" in instruction ? 256 : 80;
  }
  const { pushed, written, lessons, effect } = instruction;
  return 160 + 40 * (pushed.length + written.length) + 80 * lessons.length + (effect ? 400 : 0);
}

/**
 * A module with one function for each routine. They pass control by tail calls through the table of
 * slots, so it makes no difference which module a routine is in, and the host's stack never grows.
 */
export function assemble(routines: readonly Routine[], memories: number): Uint8Array<ArrayBuffer> {
  const neighbours = new Map(routines.map(({ slot }, index) => [slot, FIRST_OWN_FUNCTION + index]));
  const bodies = routines.map((routine) => new Assembler(routine, neighbours).body);
  return wasmModule(PARAMETERS, bodies, memories);
}

/** A function that goes on with whatever follows the `$`, and one that leaves at once. */
export function assembleEntryAndExit(): Uint8Array<ArrayBuffer> {
  const leave = withLocals(0);
  storeRegisters(leave);
  const enter = withLocals(0);
  dispatch(findSlot(enter).op(Op.Drop));
  return wasmModule(PARAMETERS, [enter.op(Op.End), leave.op(Op.End)]);
}

/**
 * Lays a routine out as three blocks, one inside the other. A branch to the outer gives up, to the
 * middle starts again, and to the inner goes on with whatever follows the `$`.
 */
class Assembler {
  readonly body: Bytes;
  /** How many `if`s are open, which a branch has to count its way out of. */
  #depth = 0;

  constructor(readonly routine: Routine, readonly neighbours: ReadonlyMap<number, number>) {
    const body = this.body = withLocals(routine.variables);
    body.op(Op.Block, Type.Nothing).loop().op(Op.Block, Type.Nothing);
    this.#code(routine.code);
    // A deep recursion returns to the same place many times over.
    findSlot(body.op(Op.End)).i32(routine.slot).op(Op.I32Equal).op(Op.BranchIf, 0);
    dispatch(body);
    storeRegisters(body.op(Op.End).op(Op.End));
    body.op(Op.End);
  }

  #code(code: readonly Instruction[]): void {
    const { body } = this;
    for (const instruction of code) {
      switch (instruction.op) {
        case "read-left":
          if (instruction.depth === 0) body.op(Op.Get, Register.Top);
          else body.op(Op.Get, Register.Left).op(Op.F64Load, CELL, at(-1 - instruction.depth));
          body.op(Op.Set, Register.Variables + instruction.variable);
          break;
        case "read-right":
          body.op(Op.Get, Register.Right).op(Op.F64Load, CELL, at(1 + instruction.depth));
          body.op(Op.Set, Register.Variables + instruction.variable);
          break;
        case "calculate": {
          const { operands, operator, variable } = instruction;
          for (const operand of operands) this.#value(operand);
          body.op(
            operator === PLUS ? Op.F64Add : operator === MINUS ? Op.F64Subtract : Op.F64Multiply,
          );
          body.op(Op.Set, Register.Variables + variable);
          if (instruction.mayBeLarge) this.#askHostIfLarge(variable, operator, operands);
          break;
        }
        case "recall": {
          const { record, key, variable } = instruction;
          recall(body, record, key && (() => this.#value(key)));
          body.op(Op.Set, Register.Variables + variable);
          break;
        }
        case "require":
          this.#variable(instruction.variable).op(Op.F64Abs).f64(instruction.max).op(Op.F64Greater);
          this.#giveUpIfSo();
          break;
        case "branch":
          this.#search(instruction.variable, instruction.arms);
          break;
        case "give-up":
          body.op(Op.Branch, this.#depth + 2);
          break;
        case "commit":
          this.#commit(instruction);
      }
    }
  }

  /** Corrects a result in doubles, unless it and its operands are all safe integers. */
  #askHostIfLarge(variable: number, operator: number, operands: readonly Value[]): void {
    const { body } = this;
    this.#variable(variable).op(Op.F64Abs).f64(Number.MAX_SAFE_INTEGER).op(Op.F64Greater);
    for (const operand of operands) this.#value(operand).f64(BIG).op(Op.F64AtLeast).op(Op.I32Or);
    this.#ifSo(() => {
      body.i32(indexIn(WORD, operator));
      for (const operand of operands) this.#value(operand);
      body.op(Op.Call, 0).op(Op.Tee, Register.Variables + variable).f64(WORD).op(Op.F64AtLeast);
      this.#giveUpIfSo();
    });
  }

  #search(variable: number, arms: readonly Arm[]): void {
    if (arms.length > 1) {
      const middle = arms.length >> 1;
      this.#variable(variable).f64(arms[middle].min).op(Op.F64Less);
      return this.#ifSo(() => {
        this.#search(variable, arms.slice(0, middle));
        this.body.op(Op.Else);
        this.#search(variable, arms.slice(middle));
      });
    }
    const [{ min, max, code }] = arms;
    const test = (bound: number, op: Op, then: () => void): void => {
      if (!Number.isFinite(bound)) return then();
      this.#variable(variable).f64(bound).op(op);
      this.#ifSo(then);
    };
    if (min === max) test(min, Op.F64Equal, () => this.#code(code));
    else test(max, Op.F64AtMost, () => test(min, Op.F64AtLeast, () => this.#code(code)));
  }

  #guard({ steps, peak, popped, pushed, lessons, effect }: Commit): void {
    const { body } = this;
    for (const [register, need] of [[Register.Fuel, steps], [Register.Room, peak]]) {
      if (need === 0) continue;
      body.op(Op.Get, register).i32(need).op(Op.I32Less);
      this.#giveUpIfSo();
    }
    if (popped > 0) {
      body.op(Op.Get, Register.Left).op(Op.Get, Register.Lowest).i32(popped * CELL_BYTES);
      body.op(Op.I32Add).op(Op.I32LessUnsigned);
      this.#giveUpIfSo();
    }
    if (lessons.length > 0 || effect?.kind === "learn-for") {
      cannotLearn(body, effect?.kind === "learn-for" ? effect.record : undefined);
      this.#giveUpIfSo();
    }
    if (effect && effect.kind !== "learn-for") {
      (effect.kind === "sink" ? cannotSink : cannotFloat)(body, pushed.length - popped);
      this.#giveUpIfSo();
    }
  }

  #commit(commit: Commit): void {
    const { steps, growth, popped, pushed, top, consumed, written, next, lessons, effect } = commit;
    const { body } = this;
    this.#guard(commit);
    pushed.forEach((value, i) => value && this.#store(Register.Left, i - popped, value));
    written.forEach((value, i) =>
      this.#store(Register.Right, 1 + consumed - written.length + i, value)
    );
    add(body, Register.Left, (pushed.length - popped) * CELL_BYTES);
    add(body, Register.Right, (consumed - written.length) * CELL_BYTES);
    add(body, Register.Fuel, -steps);
    add(body, Register.Room, -growth);
    if (top) this.#value(top).op(Op.Set, Register.Top);
    else if (popped > 0) {
      body.op(Op.Get, Register.Left).op(Op.F64Load, CELL, at(-1)).op(Op.Set, Register.Top);
    }

    for (const { record, value, steps: made } of lessons) {
      learn(body, record, () => this.#value(value), steps - made);
    }
    if (effect?.kind === "sink") sink(body, () => this.#value(effect.value));
    else if (effect?.kind === "float") float(body);
    else if (effect) {
      learnFor(body, effect.record, () => this.#value(effect.key), () => this.#value(effect.value));
    }

    if (next === this.routine.slot) body.op(Op.Branch, this.#depth + 1);
    else if (next !== undefined && this.neighbours.has(next)) {
      passRegisters(body).op(Op.TailCall, this.neighbours.get(next)!);
    } else body.op(Op.Branch, this.#depth);
  }

  #value({ variable, offset, isSign }: Value): Bytes {
    if (variable === undefined) return this.body.f64(offset);
    if (isSign) {
      this.#variable(variable).f64(-offset).op(Op.F64Greater);
      return this.#variable(variable).f64(-offset).op(Op.F64Less).op(Op.I32Subtract)
        .op(Op.F64FromI32);
    }
    return offset === 0
      ? this.#variable(variable)
      : this.#variable(variable).f64(offset).op(Op.F64Add);
  }

  #variable(variable: number): Bytes {
    return this.body.op(Op.Get, Register.Variables + variable);
  }

  #store(register: Register, distance: number, value: Value): void {
    this.body.op(Op.Get, register);
    this.#value(value).op(Op.F64Store, CELL, at(distance));
  }

  #ifSo(then: () => void): void {
    this.body.op(Op.If, Type.Nothing);
    this.#depth++;
    then();
    this.#depth--;
    this.body.op(Op.End);
  }

  #giveUpIfSo(): void {
    this.body.op(Op.BranchIf, this.#depth + 2);
  }
}

function withLocals(variables: number): Bytes {
  return new Bytes().unsigned(3, 1, Type.I64, 2, Type.I32, 1 + variables, Type.F64);
}

function passRegisters(body: Bytes): Bytes {
  for (let register = 0; register < PARAMETERS.length; register++) body.op(Op.Get, register);
  return body;
}

/** `slotOf`, on the bits of a cell: those of words count up in twos from those of the first. */
function findSlot(body: Bytes): Bytes {
  return body.op(Op.Get, Register.Right).op(Op.I64Load, CELL, at(1))
    .f64(WORD).op(Op.BitsOfF64).op(Op.I64Subtract).op(Op.I64Constant, 1).op(Op.I64ShiftRight)
    .op(Op.Tee, Register.Scratch).op(Op.I32FromI64).i32(INTEGERS)
    .op(Op.Get, Register.Scratch).op(Op.Extended, TABLE_SIZE, 0).op(Op.I64FromI32)
    .op(Op.I64LessUnsigned).op(Op.Select).op(Op.Tee, Register.Index);
}

/** After `findSlot`. Each routine has a jump of its own, which the processor predicts separately. */
function dispatch(body: Bytes): void {
  passRegisters(body).op(Op.Get, Register.Index).op(Op.TailCallIndirect, 0, 0);
}

function storeRegisters(body: Bytes): void {
  for (let register = 0; register <= Register.Lowest; register++) {
    body.i32(0).op(Op.Get, register).op(Op.I32Store, INTEGER, 4 * register);
  }
}
