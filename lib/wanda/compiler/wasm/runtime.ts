import { cellAt, WORD } from "../../string/cell.ts";
import type { Learned } from "../../string/learned.ts";
import type { Tape } from "../../string/tape.ts";
import type { Routine } from "../instructions.ts";
import type { Subject } from "../subject.ts";
import { assemble, assembleEntryAndExit } from "./assembler.ts";
import { CELL_BYTES, Register, Setting, TAPE_ADDRESS } from "./layout.ts";

type Code = (...registers: number[]) => void;

/** What a run may use up. Afterwards it holds what is left. */
export interface Budget {
  /** Steps, but for those that sinks take to pass other integers. */
  fuel: number;
  sinkingSteps: number;
  /** How much longer the string may grow. */
  room: number;
  /** How many rules may be learned. If it is negative, none may be replaced either. */
  allowance: number;
  /** How far the bottom of the queue may move either way. With 0, nothing sinks or floats. */
  drift: number;
}

const PAGE_BYTES = 2 ** 16;
/** A module is declared to have a page beyond the tape's address. */
const FIRST_PAGES = 2;

let entryAndExit: WebAssembly.Module | undefined;

/** The memories that hold a tape and learned rules, and the table of the routines that work on them. */
export class Runtime {
  /** False once the tape has outgrown the memory, and gone back to the host's heap. */
  holdsTape = true;
  readonly #memory = new WebAssembly.Memory({ initial: FIRST_PAGES });
  /** Only programs that learn need a host that allows a second memory. */
  #learnedMemory: WebAssembly.Memory | undefined;
  readonly #table = new WebAssembly.Table({ element: "anyfunc", initial: 1 });
  readonly #enter: Code;
  readonly #leave: Code;
  /** Two views of the memory's start, where the registers and settings are handed over. */
  #integers = new Int32Array(this.#memory.buffer);
  #doubles = new Float64Array(this.#memory.buffer);

  /** Throws if the host has no WebAssembly with tail calls, or forbids it. */
  constructor(readonly tape: Tape, readonly calculate: Subject["calculate"]) {
    [this.#enter, this.#leave] = this.#instantiate(
      entryAndExit ??= new WebAssembly.Module(assembleEntryAndExit()),
    );
    this.#table.set(0, this.#leave);
    tape.moveInto((length) => this.#cells(length));
  }

  /** Throws if the host refuses the code, or so long a table. */
  install(routines: readonly Routine[], learned: Learned | undefined): void {
    if (learned && !this.#learnedMemory) {
      const memory = this.#learnedMemory = new WebAssembly.Memory({ initial: FIRST_PAGES });
      learned.moveInto((length) => cellsIn(memory, 0, length));
    }
    const table = this.#table;
    const length = 1 + Math.max(...routines.map(({ slot }) => slot));
    // The types lack the second parameter, which fills the new entries.
    const growth = [2 * length - table.length, this.#leave];
    if (length > table.length) Reflect.apply(table.grow, table, growth);
    const functions = this.#instantiate(
      new WebAssembly.Module(assemble(routines, learned ? 2 : 1)),
    );
    routines.forEach(({ slot }, index) => table.set(slot, functions[index]));
  }

  remove(slot: number): void {
    this.#table.set(slot, this.#leave);
  }

  /**
   * Runs routines until one gives up, or the next has no code. The left stack stays above the position
   * `floor`. `serial` is that of the newest rule so far.
   */
  run(budget: Budget, floor: number, serial: number): void {
    const { tape } = this;
    const { left, right, start, cells } = tape;
    const integers = this.#integers;
    const doubles = this.#doubles;
    const lowest = start + floor + 1;
    integers[Setting.SinkLimit >> 2] = lowest - budget.drift << 3;
    integers[Setting.FloatLimit >> 2] = lowest + budget.drift << 3;
    integers[Setting.BaseBytes >> 2] = floor + 2 << 3;
    integers[Setting.Allowance >> 2] = budget.allowance;
    doubles[Setting.SinkingSteps >> 3] = budget.sinkingSteps;
    doubles[Setting.LastSerial >> 3] = serial + budget.fuel;
    this.#enter(left << 3, right << 3, budget.fuel, budget.room, lowest << 3, cells[left - 1]);
    const moved = (integers[Register.Lowest] >>> 3) - lowest;
    tape.start += moved;
    tape.left = integers[Register.Left] >>> 3;
    tape.right = integers[Register.Right] >>> 3;
    budget.fuel = integers[Register.Fuel];
    budget.room = integers[Register.Room];
    budget.allowance = integers[Setting.Allowance >> 2];
    budget.sinkingSteps = doubles[Setting.SinkingSteps >> 3];
    budget.drift -= Math.abs(moved);
  }

  #instantiate(module: WebAssembly.Module): Code[] {
    // The operator comes as its index, which spares the host a number on its heap.
    const calculate = (index: number, a: number, b: number): number =>
      this.calculate(cellAt(WORD, index), a, b);
    const host = {
      calculate,
      table: this.#table,
      memory0: this.#memory,
      memory1: this.#learnedMemory!,
    };
    return Object.values(new WebAssembly.Instance(module, { host }).exports) as Code[];
  }

  #cells(length: number): Float64Array | undefined {
    const cells = this.holdsTape ? cellsIn(this.#memory, TAPE_ADDRESS, length) : undefined;
    this.holdsTape = cells !== undefined;
    this.#integers = new Int32Array(this.#memory.buffer, 0, 16);
    this.#doubles = new Float64Array(this.#memory.buffer, 0, 8);
    return cells;
  }
}

/** At least `length` cells from an address on, or nothing if the memory cannot grow so far. */
function cellsIn(
  memory: WebAssembly.Memory,
  address: number,
  length: number,
): Float64Array | undefined {
  const lacking = address + length * CELL_BYTES - memory.buffer.byteLength;
  try {
    if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE_BYTES));
  } catch {
    return undefined;
  }
  return new Float64Array(memory.buffer, address);
}
