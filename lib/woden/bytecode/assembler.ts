import type { Token } from "../syntax/lexer.ts";
import type { Term, TypeName, WrittenDefinition, WrittenParameter } from "../syntax/parser.ts";
import type { Builtin } from "../builtins.ts";
import { NOT_TAIL, Op } from "./op.ts";
import type { Comparison, Overload, Parameter } from "./overloads.ts";
import { type FrameLayout, Program } from "./program.ts";
import { parameterNames, type Resolution } from "./resolve.ts";
import { SHORT } from "../values/lists.ts";
import { List, type Value } from "../values/values.ts";

const TYPE_MARKS: Record<string, TypeName> = { "#": "number", ")": "function", "]": "array" };

/** No number, so that no `join` takes it for its own. */
const SPARE_ITEM = new List([]);

/** The slots of one function's frame. A literal's frame holds what it borrows from its parent's. */
class Frame implements FrameLayout {
  readonly borrowed: number[] = [];
  /** The addresses that are to hold its size, which is known only at its end. */
  readonly sizeUses: number[] = [];
  readonly #slots: Map<string, number>;

  constructor(readonly title: string, readonly names: readonly string[], readonly parent?: Frame) {
    this.#slots = new Map(names.map((name, slot) => [name, slot]));
  }

  get slotNames(): readonly string[] {
    return this.parent ? [...this.#slots.keys()] : this.names;
  }

  slotOf(name: string): number | undefined {
    if (!this.#slots.has(name)) {
      const outer = this.parent?.slotOf(name);
      if (outer !== undefined) this.#slots.set(name, this.borrowed.push(outer) - 1);
    }
    return this.#slots.get(name);
  }
}

/** Turns terms and definitions into code for the machine. */
export class Assembler {
  readonly program = new Program();
  readonly builtinOverloads: Overload[];

  constructor(readonly builtins: Map<string, Builtin>, readonly resolution: Resolution) {
    this.builtinOverloads = Array.from(builtins, ([name, builtin]) => ({
      name: this.program.name(name),
      parameters: builtin.parameters.map((text) => ({
        text,
        isNamed: true,
        dynamicName: -1,
        type: TYPE_MARKS[text.at(-1)!],
        comparison: undefined,
        check: -1,
      })),
      builtin,
      entry: -1,
      body: "",
      place: undefined,
    }));
  }

  /** Compiles a file's values, and returns their address. */
  topLevel(terms: readonly Term[]): number {
    const entry = this.program.code.length;
    this.#terms(terms, new Frame("", []), false);
    this.program.emit(Op.Halt);
    return entry;
  }

  definition(written: WrittenDefinition): Overload {
    return {
      name: this.program.name(written.name.text),
      parameters: written.parameters.map((parameter) =>
        this.#parameter(parameter, written.name.text)
      ),
      entry: this.#function(written.body, new Frame(written.name.text, parameterNames(written))),
      builtin: undefined,
      body: written.bodyText,
      place: written.name,
    };
  }

  #parameter({ text, name, type, check }: WrittenParameter, owner: string): Parameter {
    const isDynamic = name !== undefined && this.resolution.isDynamic(name);
    this.program.hasDynamicScope ||= isDynamic;
    const comparison = check && this.#asComparison(check, type);
    return {
      text,
      isNamed: name !== undefined,
      dynamicName: isDynamic ? this.program.name(name).number : -1,
      type,
      comparison,
      check: check && !comparison
        ? this.#function(check, new Frame(`a check of ${owner}`, []))
        : -1,
    };
  }

  #asComparison(check: Term[], type: TypeName | undefined): Comparison | undefined {
    if (check.length === 0) return { operator: "≠", operand: 0 };
    const [number, name] = check;
    if (check.length !== 2 || number.kind !== "number" || name.kind !== "name") return undefined;
    const operator = name.token.text;
    const cannotFail = operator === "=" ||
      (type === "number" && (operator === "<" || operator === ">"));
    return cannotFail && this.#isJustBuiltin(operator)
      ? { operator, operand: number.value }
      : undefined;
  }

  #isJustBuiltin(name: string): boolean {
    const { resolution } = this;
    return this.builtins.has(name) && !resolution.isDefined(name) && !resolution.isDynamic(name);
  }

  #function(terms: readonly Term[], frame: Frame): number {
    const entry = this.program.code.length;
    this.#terms(terms, frame, true);
    frame.sizeUses.push(this.program.emit(Op.Return, 0) + 1);
    for (const use of frame.sizeUses) {
      this.program.code.items[use] = frame.names.length + frame.borrowed.length;
    }
    return entry;
  }

  #terms(terms: readonly Term[], frame: Frame, isTail: boolean): void {
    terms.forEach((term, i) => this.#term(term, frame, isTail && i === terms.length - 1));
  }

  #term(term: Term, frame: Frame, isTail: boolean): void {
    const { program } = this;
    switch (term.kind) {
      case "number":
        return this.#constant(term.value);
      case "string":
        // With an item to spare, so that nothing is added in place and then kept alive by the code.
        return this.#constant(
          new List([...term.codePoints, SPARE_ITEM], 0, term.codePoints.length),
        );
      case "name":
        return this.#name(term.token, frame, isTail);
      case "group":
        // `Return` restores the caller's floor, so a last group needs no closing and ends in a tail.
        program.emit(...isTail ? [Op.Isolate, 0] : [Op.Open]);
        this.#terms(term.terms, frame, isTail);
        if (!isTail) program.emit(Op.Close);
        return;
      case "array":
        program.emit(Op.OpenList);
        for (const element of term.terms) {
          if (element.kind === "name") program.emit(Op.Isolate, 0);
          this.#term(element, frame, false);
        }
        return void program.emit(Op.CloseList, Math.min(term.terms.length, SHORT));
      case "function": {
        const inner = new Frame("a function", [], frame);
        const address = program.emit(Op.Closure, 0, 0);
        this.#function(term.terms, inner);
        program.code.items.set([program.code.length, inner.borrowed.length], address + 1);
        for (const slot of inner.borrowed) program.emit(slot);
      }
    }
  }

  #constant(value: Value): void {
    this.program.emit(Op.Constant, this.program.constants.push(value) - 1);
  }

  #name(token: Token, frame: Frame, isTail: boolean): void {
    const { program } = this;
    const slot = frame.slotOf(token.text);
    if (slot !== undefined) return void program.emit(Op.Local, slot);
    const { number } = program.name(token.text);
    if (this.resolution.isDynamic(token.text)) program.emit(Op.Dynamic, number);
    const site = program.emit(Op.Call, number, NOT_TAIL, Op.Verdict);
    program.places.set(site, token);
    if (frame.title) program.frames.set(site, frame);
    if (isTail) frame.sizeUses.push(site + 2);
  }
}
