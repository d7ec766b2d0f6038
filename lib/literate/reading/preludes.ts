import type { WrittenTest } from "../model.ts";
import type { CodeBlock } from "./code_blocks.ts";

export interface Prelude {
  /** Each line has its newline. */
  text: string;
  /** Those of its own tests that say what it prints. */
  tests: WrittenTest[];
}

interface InForce extends Prelude {
  functionality: string;
  /** Absent before the first heading, where it lasts to the end of the document. */
  section: CodeBlock["sections"][number] | undefined;
}

/** What goes before tests' bodies. Blocks must be given in order. */
export class Preludes {
  #inForce: InForce[] = [];

  add(block: CodeBlock, functionality: string, prelude: Prelude): void {
    this.#inForce.push({ ...prelude, functionality, section: block.sections.at(-1) });
  }

  /** All that are in force at the block, as one. */
  before({ sections }: CodeBlock, wanted: string): Prelude | undefined {
    if (this.#inForce.length === 0) return undefined;
    this.#inForce = this.#inForce.filter(({ section }) => !section || sections.includes(section));
    const own = this.#inForce.filter(({ functionality }) => functionality === wanted);
    return own[0] &&
      { text: own.map(({ text }) => text).join(""), tests: own.flatMap(({ tests }) => tests) };
  }
}
