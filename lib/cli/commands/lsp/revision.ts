import type { Settings } from "../../../core/execution.ts";
import { MARKDOWN_FILES } from "../../../core/source.ts";
import { grouped } from "../../../core/wording.ts";
import { isLang } from "../../../languages.ts";
import type { Declaration } from "../../../literate/model/document.ts";
import { causeOf } from "../../failure.ts";
import { langOfFile, PROGRAM_FILES } from "../../lang.ts";
import { type Problem, problemOf } from "./problem.ts";
import { Program } from "./program.ts";
import { type Diagnostic, protocol, type TextDocument } from "./protocol.ts";
import { findSpecProblems, isSpec } from "./spec.ts";

/** Reading and checking cannot be interrupted, and for this much they take about half a second. */
const MOST_CHARACTERS = 1_000_000;
const TOO_LONG = `it is longer than ${grouped(MOST_CHARACTERS)} characters; use the command`;
/** Edits that have queued up cancel each other in this time. */
const DELAY_MILLISECONDS = 2;
const MILLISECONDS_BETWEEN_REPORTS = 250;

/** What a file gives the other open files of its kind. */
export interface Offer {
  words?: string[];
  declarations?: Declaration[];
}

/** What a revision has of the server, and of the other open files of its kind. */
export interface Surroundings {
  settings: Settings;
  publish(diagnostics: Diagnostic[]): void;
  offer(own: Offer): void;
  offers(): Offer[];
  neighbours(): Revision[];
}

/** A document from one edit to the next, and the search for its problems. */
export class Revision {
  /** Absent for a spec, and for a program that is too long. */
  readonly program: Program | undefined;
  readonly #problems: Problem[] = [];
  readonly #controller = new AbortController();
  readonly #firstReport = Promise.withResolvers<void>();
  #reportedCount: number | undefined;

  constructor(readonly document: TextDocument, readonly surroundings: Surroundings) {
    const kind = kindOf(document);
    const fits = document.getText().length <= MOST_CHARACTERS;
    const neighbours = (): Program[] =>
      surroundings.neighbours().flatMap(({ program }) => program ?? []);
    this.program = isLang(kind) && fits ? new Program(document, kind, neighbours) : undefined;
    setTimeout(() => this.#search(), DELAY_MILLISECONDS);
  }

  cancel(): void {
    this.#controller.abort();
    this.#firstReport.resolve();
  }

  /** Those that are known so far. Once the text has changed, their places mean nothing. */
  async problems(): Promise<Problem[]> {
    await this.#firstReport.promise;
    return this.#controller.signal.aborted ? [] : this.#problems;
  }

  async #search(): Promise<void> {
    if (this.#controller.signal.aborted) return;
    const reports = setInterval(() => this.#report(), MILLISECONDS_BETWEEN_REPORTS);
    try {
      await this.#findProblems();
    } catch (error) {
      this.#giveUp(causeOf(error));
    } finally {
      clearInterval(reports);
      this.#report();
    }
  }

  async #findProblems(): Promise<void> {
    const { document, program, surroundings: { settings, offer, offers } } = this;
    const [kind, text] = [kindOf(document), document.getText()];
    const isOurs = isLang(kind) || (kind === "markdown" && isSpec(text));
    if (!isOurs || text.length > MOST_CHARACTERS) {
      offer({});
      if (isOurs) this.#giveUp(TOO_LONG);
    } else if (program) {
      offer({ words: [...program.definedWords()] });
      const definedElsewhere = new Set(offers().flatMap(({ words = [] }) => words));
      this.#problems.push(...program.problems({ ...settings, definedElsewhere }));
    } else {
      await findSpecProblems(document, this.#problems, {
        settings,
        signal: this.#controller.signal,
        declared: offers().flatMap(({ declarations = [] }) => declarations),
        onRead: (declarations) => offer({ declarations }),
      });
    }
  }

  #giveUp(cause: string): void {
    const message = { message: `this file is not checked: ${cause}`, notes: [] };
    this.#problems.push(problemOf(this.document, protocol.DiagnosticSeverity.Warning, message));
  }

  #report(): void {
    if (this.#controller.signal.aborted || this.#reportedCount === this.#problems.length) return;
    this.#reportedCount = this.#problems.length;
    this.surroundings.publish(this.#problems.map(({ diagnostic }) => diagnostic));
    this.#firstReport.resolve();
  }
}

/** The name decides. Eglot gives all the files of one server the same `languageId`. */
export function kindOf({ uri, languageId }: TextDocument): string {
  if (PROGRAM_FILES.test(uri)) return langOfFile(uri);
  return MARKDOWN_FILES.test(uri) ? "markdown" : languageId;
}
