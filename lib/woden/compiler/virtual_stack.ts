import { IntStack } from "../../core/int_stack.ts";
import type { Stack } from "../machine/engine.ts";

/** JavaScript, and what it gives in the state that is being followed. */
export interface Expression {
  readonly code: string;
  readonly value: unknown;
  readonly isConstant?: boolean;
  /** Whether it is the stack's height at the start of the path, plus a constant. */
  readonly isHeight?: boolean;
  /** Whether the path makes this array, in code that the host can do without unless the array is kept. */
  readonly isNewList?: boolean;
}

export interface Place {
  readonly code: string;
  /** Only if the path leaves the stack's length as it was, so that the next round finds the same place. */
  readonly name: string | undefined;
  /** Absent if the path has not read it. */
  readonly before: Expression | undefined;
  readonly after: Expression;
}

/** One of the machine's stacks as a path has changed it. Positions count from its first length. */
export class VirtualStack implements Stack<Expression> {
  offset = 0;
  readonly #read = new Map<number, Expression>();
  readonly #written = new Map<number, Expression>();

  /** The code has the stack under its name, and its first length under that name and `Length`. */
  constructor(
    readonly name: string,
    readonly real: Stack<unknown>,
    readonly define: (code: string, value: unknown) => Expression,
  ) {}

  at(depth: number): Expression {
    const position = this.offset - 1 - depth;
    const known = this.#written.get(position) ?? this.#read.get(position);
    if (known) return known;
    const item = this.define(this.#codeAt(position), this.real.at(-1 - position));
    this.#read.set(position, item);
    return item;
  }

  /** What `at` would give in the state that is being followed. No code is written for it. */
  peek(depth: number): unknown {
    const position = this.offset - 1 - depth;
    return this.#written.has(position)
      ? this.#written.get(position)!.value
      : this.real.at(-1 - position);
  }

  set(depth: number, item: Expression): void {
    this.#written.set(this.offset - 1 - depth, item);
  }

  push(item: Expression): void {
    this.#written.set(this.offset++, item);
  }

  drop(count: number): void {
    this.offset -= count;
  }

  /** What the stack has at the path's end, in each place that the path has read or written. They ascend, so that an array gets no holes. */
  places(): Place[] {
    const positions = [...new Set([...this.#written.keys(), ...this.#read.keys()])];
    return positions.filter((position) => position < this.offset).sort((a, b) => a - b).map(
      (position) => {
        const before = this.#read.get(position);
        const after = this.#written.get(position) ?? before!;
        const name = this.offset === 0 ? `${this.name}${-position}` : undefined;
        return { code: this.#codeAt(position), name, before, after };
      },
    );
  }

  /** The statements that make the real stack the same. `store` gives the one for a place, if it needs any. */
  commit(store: (place: Place) => string | undefined): (string | undefined)[] {
    const { name, offset } = this;
    return [
      ...offset > 0 && this.real instanceof IntStack ? [`${name}.reserve(${offset})`] : [],
      ...this.places().map(store),
      ...offset === 0 ? [] : [`${name}.length = ${name}Length + ${offset}`],
    ];
  }

  #codeAt(position: number): string {
    return `${this.name}.items[${this.name}Length + ${position}]`;
  }
}
