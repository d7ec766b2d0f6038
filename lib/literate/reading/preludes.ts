import type { CodeBlock } from "./code_blocks.ts";

interface Prelude {
  functionality: string;
  text: string;
  /** Absent before the first heading, where it lasts to the end of the document. */
  section: CodeBlock["sections"][number] | undefined;
}

/** The texts that go before tests' bodies. Blocks must be given in order. */
export class Preludes {
  #inForce: Prelude[] = [];

  add(block: CodeBlock, functionality: string, text: string): void {
    this.#inForce.push({ functionality, text, section: block.sections.at(-1) });
  }

  /** Each line has its newline. */
  textFor({ sections }: CodeBlock, wanted: string): string {
    if (this.#inForce.length === 0) return "";
    this.#inForce = this.#inForce.filter(({ section }) => !section || sections.includes(section));
    return this.#inForce.map(({ functionality, text }) =>
      functionality === wanted ? `${text}\n` : ""
    )
      .join("");
  }
}
