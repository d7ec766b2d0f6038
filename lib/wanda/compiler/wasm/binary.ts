// As much of WebAssembly's binary format as compiled rules need.

export const enum Type {
  I32 = 0x7f,
  I64 = 0x7e,
  F64 = 0x7c,
  Function = 0x60,
  FunctionReference = 0x70,
  Nothing = 0x40,
}

export const enum Op {
  Block = 0x02,
  Loop = 0x03,
  If = 0x04,
  Else = 0x05,
  End = 0x0b,
  Branch = 0x0c,
  BranchIf = 0x0d,
  Call = 0x10,
  TailCall = 0x12,
  TailCallIndirect = 0x13,
  Drop = 0x1a,
  Select = 0x1b,
  Get = 0x20,
  Set = 0x21,
  Tee = 0x22,
  I32Load = 0x28,
  I64Load = 0x29,
  F64Load = 0x2b,
  I32Store = 0x36,
  F64Store = 0x39,
  I32Constant = 0x41,
  I64Constant = 0x42,
  F64Constant = 0x44,
  I32Equal = 0x46,
  I32Unequal = 0x47,
  I32Less = 0x48,
  I32LessUnsigned = 0x49,
  I32AtMostUnsigned = 0x4d,
  I32AtLeastUnsigned = 0x4f,
  I64LessUnsigned = 0x54,
  F64Equal = 0x61,
  F64Unequal = 0x62,
  F64Less = 0x63,
  F64Greater = 0x64,
  F64AtMost = 0x65,
  F64AtLeast = 0x66,
  I32Add = 0x6a,
  I32Subtract = 0x6b,
  I32Multiply = 0x6c,
  I32And = 0x71,
  I32Or = 0x72,
  I32Xor = 0x73,
  I32ShiftRight = 0x76,
  I64Subtract = 0x7d,
  I64ShiftRight = 0x88,
  F64Abs = 0x99,
  F64Add = 0xa0,
  F64Subtract = 0xa1,
  F64Multiply = 0xa2,
  I32FromI64 = 0xa7,
  I64FromI32 = 0xad,
  F64FromI32 = 0xb7,
  BitsOfF64 = 0xbd,
  /** Followed by one of the two constants below. */
  Extended = 0xfc,
}

export const I64_FROM_F64 = 6;
export const TABLE_SIZE = 16;
/** Function 0 is `host.calculate`. */
export const FIRST_OWN_FUNCTION = 1;

const enum Section {
  Types = 1,
  Imports = 2,
  Functions = 3,
  Exports = 7,
  Code = 10,
}

const enum Kind {
  Function,
  Table,
  Memory,
}

const MAGIC_AND_VERSION = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const scratch = new DataView(new ArrayBuffer(8));

/** Bytes in the making. */
export class Bytes {
  readonly items: number[] = [];

  /** Numbers in the format's variable-length encoding, in which a small one is itself. */
  unsigned(...numbers: number[]): this {
    for (let number of numbers) {
      for (; number > 0x7f; number >>>= 7) this.items.push(number & 0x7f | 0x80);
      this.items.push(number);
    }
    return this;
  }

  /** An instruction, and the indices or offsets that belong to it. */
  op(op: Op, ...immediates: number[]): this {
    this.items.push(op);
    return this.unsigned(...immediates);
  }

  loop(): this {
    return this.op(Op.Loop, Type.Nothing);
  }

  i32(number: number): this {
    this.items.push(Op.I32Constant);
    for (; number < -0x40 || number >= 0x40; number >>= 7) this.items.push(number & 0x7f | 0x80);
    this.items.push(number & 0x7f);
    return this;
  }

  f64(number: number): this {
    this.items.push(Op.F64Constant);
    scratch.setFloat64(0, number, true);
    for (let i = 0; i < 8; i++) this.items.push(scratch.getUint8(i));
    return this;
  }

  name(text: string): this {
    return this.unsigned(text.length, ...Array.from(text, (letter) => letter.charCodeAt(0)));
  }

  /** Other bytes, after their length. */
  sized({ items }: Bytes): this {
    this.unsigned(items.length);
    for (let i = 0; i < items.length; i++) this.items.push(items[i]);
    return this;
  }
}

/**
 * A module that imports `host.calculate`, `host.table`, `host.memory0` and so on, and exports its own
 * functions in order. All of those take these parameters and return nothing.
 */
export function wasmModule(
  parameters: Type[],
  bodies: Bytes[],
  memories = 1,
): Uint8Array<ArrayBuffer> {
  const types = new Bytes().unsigned(2, Type.Function, parameters.length, ...parameters, 0)
    .unsigned(Type.Function, 3, Type.I32, Type.F64, Type.F64, 1, Type.F64);
  const imports = new Bytes().unsigned(2 + memories)
    .name("host").name("calculate").unsigned(Kind.Function, 1)
    .name("host").name("table").unsigned(Kind.Table, Type.FunctionReference, 0, 1);
  for (let i = 0; i < memories; i++) {
    imports.name("host").name(`memory${i}`).unsigned(Kind.Memory, 0, 2);
  }
  const [functions, exports, code] = [0, 1, 2].map(() => new Bytes().unsigned(bodies.length));
  bodies.forEach((body, index) => {
    functions.unsigned(0);
    exports.name(String(index)).unsigned(Kind.Function, FIRST_OWN_FUNCTION + index);
    code.sized(body);
  });
  return new Uint8Array(
    new Bytes().unsigned(...MAGIC_AND_VERSION)
      .unsigned(Section.Types).sized(types)
      .unsigned(Section.Imports).sized(imports)
      .unsigned(Section.Functions).sized(functions)
      .unsigned(Section.Exports).sized(exports)
      .unsigned(Section.Code).sized(code).items,
  );
}
