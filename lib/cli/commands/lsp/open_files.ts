import type { Settings } from "../../../core/execution.ts";
import type { Diagnostic, TextDocument } from "./protocol.ts";
import { kindOf, type Offer, Revision } from "./revision.ts";

/** The files that the editor has open. Those of one kind count together, and nothing is read from disk. */
export class OpenFiles {
  readonly #revisions = new Map<string, Revision>();
  /** The last of each file. It outlasts an edit, until the new text has been read. */
  readonly #offers = new Map<string, Offer>();

  constructor(
    readonly settings: Settings,
    readonly publish: (document: TextDocument, diagnostics: Diagnostic[]) => void,
  ) {}

  revisionOf(uri: string): Revision | undefined {
    return this.#revisions.get(uri);
  }

  /** For a file that has been opened or edited, or whose neighbours have changed. */
  check(document: TextDocument): void {
    this.#revisions.get(document.uri)?.cancel();
    const revision = new Revision(document, {
      settings: this.settings,
      publish: (diagnostics) => this.publish(document, diagnostics),
      offer: (offer) => this.#changeOffer(document, offer),
      neighbours: () => this.#neighboursOf(document),
      offers: () =>
        this.#neighboursOf(document).flatMap(({ document: { uri } }) =>
          this.#offers.get(uri) ?? []
        ),
    });
    this.#revisions.set(document.uri, revision);
  }

  close(document: TextDocument): void {
    this.#revisions.get(document.uri)?.cancel();
    this.#revisions.delete(document.uri);
    this.#changeOffer(document, {});
    this.#offers.delete(document.uri);
  }

  /** Most edits change nothing that other files depend on, and those are then not checked again. */
  #changeOffer(document: TextDocument, offer: Offer): void {
    const before = this.#offers.get(document.uri) ?? {};
    this.#offers.set(document.uri, offer);
    if (summaryOf(before) === summaryOf(offer)) return;
    for (const neighbour of this.#neighboursOf(document)) this.check(neighbour.document);
  }

  #neighboursOf(own: TextDocument): Revision[] {
    return [...this.#revisions.values()].filter(({ document }) =>
      document.uri !== own.uri && kindOf(document) === kindOf(own)
    );
  }
}

function summaryOf({ words = [], declarations = [] }: Offer): string {
  return JSON.stringify([
    words,
    declarations.map(({ functionality, repl }) => [functionality, repl]),
  ]);
}
