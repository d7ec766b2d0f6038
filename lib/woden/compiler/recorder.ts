import type { Host, Primitive } from "../builtins.ts";
import type { Engine } from "../machine/engine.ts";
import { HAS_TYPE } from "../machine/primitives.ts";
import { CALL_LENGTH, Op } from "../bytecode/op.ts";
import type { Program } from "../bytecode/program.ts";
import { itemsOf, type State } from "../machine/state.ts";
import { plainStore, reusingStore } from "./reuse.ts";
import { type Expression, type Place, VirtualStack } from "./virtual_stack.ts";

/** What is left of an `if` that a path goes into. */
export const GUARD = "if (";

/**
 * Follows the instructions from the machine's present state without changing it, and writes down
 * JavaScript that does the same for any state that passes the same tests. That code only reads and
 * tests until its last line, so where a test fails nothing has changed.
 */
export class Recorder implements Engine<Expression> {
  readonly lines: string[] = [];
  readonly program: Program;
  address: number;
  steps = 0;
  held = 0;
  readonly stack: VirtualStack;
  readonly floors: VirtualStack;
  readonly slots: VirtualStack;
  readonly returns: VirtualStack;
  floor: Expression;
  scope: Expression;
  /** The address to return to, or an action of the machine's, once the path has met one. */
  #returnAddress: string | undefined;
  #action: string | undefined;
  readonly #first: { floor: Expression; scope: Expression };
  /** The values that new objects may refer to. */
  readonly #retained: Expression[] = [];
  readonly #guards = new Set<string>();

  /** `nameOf` gives the variable by which the code can reach an object. */
  constructor(readonly state: State, readonly nameOf: (object: unknown) => string) {
    const read = (code: string, value: unknown): Expression => this.#define(code, value);
    this.program = state.program;
    this.address = state.address;
    this.stack = new VirtualStack("stack", state.stack, read);
    this.floors = new VirtualStack("floors", state.floors, read);
    this.slots = new VirtualStack("slots", state.slots, read);
    this.returns = new VirtualStack("returns", state.returns, read);
    this.floor = read("state.floor", state.floor);
    this.scope = this.program.hasDynamicScope
      ? read("state.scope", state.scope)
      : this.constant(undefined);
    this.#first = { floor: this.floor, scope: this.scope };
  }

  get isAtEnd(): boolean {
    return this.#returnAddress !== undefined || this.#action !== undefined;
  }

  /** The last line: it writes the outcome of all the instructions, which are `length` in number. */
  commit(length: number): string {
    const { floor, scope, steps, held } = this;
    const stacks = [this.stack, this.floors, this.slots, this.returns];
    const start = this.state.address;
    const loops = !this.isAtEnd && this.address === start;
    const kept = [
      ...this.#retained,
      ...stacks.flatMap((stack) => stack.places().map(({ after }) => after)),
    ];
    const references = (item: Expression): number => kept.filter((each) => each === item).length;
    const store = (place: Place): string | undefined =>
      loops ? reusingStore(place, references, length) : plainStore(place);
    return [
      ...stacks.flatMap((stack) => stack.commit(store)),
      floor !== this.#first.floor && `state.floor = ${floor.code}`,
      this.program.hasDynamicScope && scope !== this.#first.scope && `state.scope = ${scope.code}`,
      steps > 0 && `state.steps += ${steps}`,
      held > 0 && `state.held += ${held}`,
      `done += ${length}`,
      // A recursion returns to one address many times over. Where none can, the test would slow a loop down.
      this.#returnAddress && this.#followsCall(start) &&
      `if (${this.#returnAddress} === ${start}) continue`,
      !loops && `state.address = ${this.#returnAddress ?? this.address}`,
      this.#action && `${this.#action}(state)`,
      loops ? "continue;" : "return done;",
    ].filter(Boolean).join("; ");
  }

  constant(value: unknown): Expression {
    const isLiteral = value === undefined || (typeof value === "number" && !Object.is(value, -0));
    return { code: isLiteral ? `(${value})` : this.nameOf(value), value, isConstant: true };
  }

  gather(items: Expression[]): Expression {
    this.#retained.push(...items);
    const code = `${this.nameOf(itemsOf)}(${items.map(({ code }) => code)})`;
    return this.#define(code, items.map(({ value }) => value));
  }

  heightLess(count: number): Expression {
    const offset = this.stack.offset - count;
    return {
      code: `(stackLength + ${offset})`,
      value: this.state.stack.length + offset,
      isHeight: true,
    };
  }

  reach(most: number): number {
    const height = this.heightLess(0);
    const count = (height.value as number) - (this.floor.value as number);
    if (!this.floor.isHeight && most > 0) {
      const relation = count < most ? `=== ${count}` : `>= ${most}`;
      this.#guard(`${height.code} - ${this.floor.code} ${relation}`);
    }
    return Math.min(count, most);
  }

  compute(primitive: Primitive, a?: Expression, b?: Expression, c?: Expression): Expression {
    const { code, value, isConstant } = this.#apply(primitive, a, b, c);
    // The closure is made on each run and not shared, since `=` compares closures by identity.
    if (isConstant && typeof value === "number") return this.constant(value);
    const isNewList = primitive.gives === "array" && primitive.inline !== undefined;
    const result = { ...this.#define(code, value), isNewList };
    if (primitive.gives) this.#guards.add(this.#apply(HAS_TYPE[primitive.gives], result).code);
    return result;
  }

  test(primitive: Primitive, a: Expression, b?: Expression): boolean {
    const { code, value, isConstant } = this.#apply(primitive, a, b);
    if (!isConstant) this.#guard(value ? code : `!(${code})`);
    return value as boolean;
  }

  known({ code, value, isConstant }: Expression): number {
    if (!isConstant) this.#guard(`${code} === ${value}`);
    return value as number;
  }

  returnTo(address: Expression): void {
    if (address.isConstant) this.address = address.value as number;
    else this.#returnAddress = address.code;
  }

  perform(action: (host: Host) => void): void {
    this.#action = this.nameOf(action);
  }

  #followsCall(address: number): boolean {
    const { items } = this.program.code;
    return items[address - CALL_LENGTH] === Op.Call && items[address - 1] === Op.Verdict;
  }

  #apply({ run, inline }: Primitive, ...given: (Expression | undefined)[]): Expression {
    const operands = given.filter((operand) => operand !== undefined);
    if (!inline) this.#retained.push(...operands);
    const codes = operands.map(({ code }) => code) as [string, string, string];
    return {
      code: inline?.(...codes) ?? `${this.nameOf(run)}(${codes.join(", ")})`,
      value: run(...operands.map(({ value }) => value) as [never, never, never]),
      // How a string's elements are held may change, and with that which case of a built-in applies.
      isConstant: operands.every(({ isConstant, value }) =>
        isConstant && typeof value !== "object"
      ),
    };
  }

  #define(code: string, value: unknown): Expression {
    const name = `v${this.lines.length}`;
    this.lines.push(`const ${name} = ${code};`);
    return { code: name, value };
  }

  #guard(condition: string): void {
    if (!this.#guards.has(condition)) this.lines.push(`${GUARD}${condition})`);
    this.#guards.add(condition);
  }
}
