import { IntStack } from "../../core/int_stack.ts";
import type { Place } from "../../core/source.ts";
import { Name } from "./overloads.ts";
import type { Value } from "./values.ts";

/** Compiled code and the tables that it refers to. It only grows, so old closures stay valid. */
export class Program {
  readonly code = new IntStack();
  readonly constants: Value[] = [];
  readonly names: Name[] = [];
  /** Where each call was written, by its address. */
  readonly places = new Map<number, Place>();
  readonly #byText = new Map<string, Name>();

  name(text: string): Name {
    let name = this.#byText.get(text);
    if (!name) {
      this.#byText.set(text, name = new Name(text, this.names.length));
      this.names.push(name);
    }
    return name;
  }

  /** Appends code, and returns its address. */
  emit(...words: readonly number[]): number {
    for (const word of words) this.code.push(word);
    return this.code.length - words.length;
  }
}
