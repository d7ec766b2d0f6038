import type { SourceLocation } from "../../mod.ts";
import { byId, element } from "./dom.ts";

const MOST_NUMBERED_LINES = 3000;

/** A plain textarea, over a copy of its text that gives it its height, line numbers and marks. */
export class Editor {
  readonly #input = byId<HTMLTextAreaElement>("source");
  readonly #backdrop = byId("backdrop");

  constructor(onEdit: () => void) {
    this.#input.addEventListener("input", () => {
      this.#redraw();
      onEdit();
    });
  }

  get text(): string {
    return this.#input.value;
  }

  set text(text: string) {
    this.#input.value = text;
    this.#redraw();
  }

  /** Marks these lines, and no others, as one kind. */
  mark(kind: "fired" | "faulty", locations: (SourceLocation | undefined)[]): void {
    for (const line of this.#backdrop.querySelectorAll(`.${kind}`)) line.classList.remove(kind);
    for (const location of locations) {
      if (location) this.#backdrop.children[location.line - 1]?.classList.add(kind);
    }
  }

  select({ line, column, excerpt: [, marked] }: SourceLocation): void {
    const lines = this.text.split("\n", line);
    const lead = [...lines.pop() ?? ""].slice(0, column - 1).join("");
    const start = [...lines, lead].join("\n").length;
    this.#input.focus();
    this.#input.setSelectionRange(start, start + marked.length);
  }

  #redraw(): void {
    const lines = this.text.split("\n");
    const rest = lines.splice(MOST_NUMBERED_LINES);
    if (rest.length > 0) lines.push(rest.join("\n"));
    this.#backdrop.replaceChildren(...lines.map((line) => element("div", "", line || " ")));
  }
}
