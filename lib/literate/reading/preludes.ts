import type { Prelude, Section } from "../model/test.ts";
import type { CodeBlock } from "./code_blocks.ts";

interface Declared {
  prelude: Prelude;
  functionality: string;
  block: CodeBlock;
}

/** What goes before tests' bodies. Blocks must be given in order. */
export class Preludes {
  #inForce: Declared[] = [];
  /** Those that no test has asked for so far. */
  readonly unused = new Set<Declared>();

  add(block: CodeBlock, functionality: string, prelude: Prelude): void {
    const declared = { prelude, functionality, block };
    this.#inForce.push(declared);
    this.unused.add(declared);
  }

  /** All that are in force for a test in the block, as one. */
  use({ section }: CodeBlock, functionality: string): Prelude | undefined {
    if (this.#inForce.length === 0) return undefined;
    this.#inForce = this.#inForce.filter(({ block }) => isWithin(section, block.section));
    const own = this.#inForce.filter((each) => each.functionality === functionality);
    if (own.length === 0) return undefined;
    for (const each of own) this.unused.delete(each);
    return {
      text: own.map(({ prelude }) => prelude.text).join(""),
      tests: own.flatMap(({ prelude }) => prelude.tests),
    };
  }
}

/** No section stands for the whole document. */
function isWithin(section: Section | undefined, other: Section | undefined): boolean {
  return section === other || (section !== undefined && isWithin(section.outer, other));
}
