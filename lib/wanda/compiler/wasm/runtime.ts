import type { Tape } from "../../string/tape.ts";
import type { Routine } from "../instructions.ts";
import { assemble, assembleDoors, CELL_BYTES, Register, TAPE_ADDRESS } from "./assembler.ts";

type Code = (...registers: number[]) => void;

const PAGE_BYTES = 2 ** 16;
/** A module is declared to have a page beyond the tape's address. */
const FIRST_PAGES = 2;
const LONGEST_TABLE = 10_000_000;

let doors: WebAssembly.Module | undefined;

/** The memory that holds a tape, and the table of the routines that work on it. */
export class Runtime {
  /** False once the tape has outgrown the memory, and gone back to the host's heap. */
  holdsTape = true;
  /** What the last run left unused. */
  fuel = 0;
  room = 0;
  readonly #memory = new WebAssembly.Memory({ initial: FIRST_PAGES });
  readonly #table = new WebAssembly.Table({ element: "anyfunc", initial: 1 });
  readonly #enter: Code;
  readonly #leave: Code;
  #registers = new Uint32Array(this.#memory.buffer);

  /** Throws if the host has no WebAssembly with tail calls, or forbids it. */
  constructor(readonly tape: Tape) {
    [this.#enter, this.#leave] = this.#instantiate(
      doors ??= new WebAssembly.Module(assembleDoors()),
    );
    this.#table.set(0, this.#leave);
    tape.moveInto((length) => this.#cells(length));
  }

  /** False if the table would outgrow what hosts allow. */
  install(routines: readonly Routine[]): boolean {
    const table = this.#table;
    const length = 1 + Math.max(...routines.map(({ slot }) => slot));
    if (2 * length > LONGEST_TABLE) return false;
    // The types lack the second parameter, which fills the new entries.
    const growth = [2 * length - table.length, this.#leave];
    if (length > table.length) Reflect.apply(table.grow, table, growth);
    const functions = this.#instantiate(new WebAssembly.Module(assemble(routines)));
    routines.forEach(({ slot }, index) => table.set(slot, functions[index]));
    return true;
  }

  remove(slot: number): void {
    this.#table.set(slot, this.#leave);
  }

  /** Runs routines until one gives up, or the next has no code. The left stack stays above `fence`. */
  run(fuel: number, room: number, fence: number): void {
    const { tape } = this;
    const { left, right, start, cells } = tape;
    const lowest = start + fence + 1;
    this.#enter(left << 3, right << 3, fuel, room, lowest << 3, cells[left - 1]);
    const registers = this.#registers;
    tape.left = registers[Register.Left] >>> 3;
    tape.right = registers[Register.Right] >>> 3;
    this.fuel = registers[Register.Fuel] | 0;
    this.room = registers[Register.Room] | 0;
  }

  #instantiate(module: WebAssembly.Module): Code[] {
    const host = { table: this.#table, memory: this.#memory };
    return Object.values(new WebAssembly.Instance(module, { host }).exports) as Code[];
  }

  #cells(length: number): Float64Array | undefined {
    const memory = this.#memory;
    const lacking = TAPE_ADDRESS + length * CELL_BYTES - memory.buffer.byteLength;
    try {
      if (this.holdsTape && lacking > 0) memory.grow(Math.ceil(lacking / PAGE_BYTES));
    } catch {
      this.holdsTape = false;
    }
    if (!this.holdsTape) return undefined;
    this.#registers = new Uint32Array(memory.buffer, 0, Register.Lowest);
    return new Float64Array(memory.buffer, TAPE_ADDRESS);
  }
}
