import type { Lang } from "../../mod.ts";
import { byId } from "./dom.ts";
import { sectionId } from "./sections.ts";

/**
 * The manuals, in a dialog over the page. Any element with a `data-section` opens them there. They
 * are buttons rather than links, since the address holds the program.
 */
export class ManualPanel {
  readonly #dialog = byId<HTMLDialogElement>("manual");
  readonly #pages = byId("manual-pages");
  #shown: HTMLElement | undefined;
  /** How far each manual has been read. */
  readonly #scrolled = new Map<HTMLElement, number>();

  constructor(onExample: (index: number) => void) {
    this.#dialog.addEventListener("cancel", () => this.#keepPlace());
    document.addEventListener("click", ({ target }) => {
      this.#keepPlace();
      const { section, example } = (target as Element).closest("button")?.dataset ?? {};
      if (section !== undefined) this.#show(byId(section));
      // A click beside the dialog lands on the dialog itself.
      const closes = target === this.#dialog || target === byId("close-manual");
      if (closes || example !== undefined) this.#dialog.close();
      if (example !== undefined) onExample(Number(example));
    });
  }

  /** Opens a language's manual where it was left. */
  open(lang: Lang): void {
    this.#show(byId(sectionId(lang)));
  }

  #keepPlace(): void {
    if (this.#dialog.open) this.#scrolled.set(this.#shown!, this.#pages.scrollTop);
  }

  #show(target: HTMLElement): void {
    const manual = this.#shown = target.closest("article")!;
    for (const each of this.#pages.querySelectorAll("article")) each.hidden = each !== manual;
    for (const tab of this.#dialog.querySelectorAll<HTMLElement>("nav [data-section]")) {
      tab.ariaCurrent = String(tab.dataset.section === manual.id);
    }
    if (!this.#dialog.open) this.#dialog.showModal();
    if (target === manual) this.#pages.scrollTop = this.#scrolled.get(manual) ?? 0;
    else target.scrollIntoView();
    // So that the keys scroll it.
    this.#pages.focus();
  }
}
