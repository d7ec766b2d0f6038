import type { Settings } from "../../../core/execution.ts";
import { MARKDOWN_FILES } from "../../../core/source.ts";
import { grouped } from "../../../core/wording.ts";
import { isLang } from "../../../languages.ts";
import { causeOf } from "../../failure.ts";
import { langOfFile, PROGRAM_FILES } from "../../lang.ts";
import { type Problem, problemOf } from "./problem.ts";
import { Program } from "./program.ts";
import { type Diagnostic, protocol, type TextDocument } from "./protocol.ts";
import { findSpecProblems, isSpec } from "./spec.ts";

/** Reading and checking cannot be interrupted, and for this much they take about half a second. */
const MOST_CHARACTERS = 1_000_000;
/** Edits that have queued up cancel each other in this time. */
const DELAY_MILLISECONDS = 2;
const MILLISECONDS_BETWEEN_REPORTS = 250;

/** A document from one edit to the next, and the search for its problems. */
export class Revision {
  /** Absent for a spec, and for a program that is too long. */
  readonly program: Program | undefined;
  readonly #problems: Problem[] = [];
  readonly #controller = new AbortController();
  readonly #firstReport = Promise.withResolvers<void>();
  #reportedCount: number | undefined;

  constructor(
    readonly document: TextDocument,
    readonly settings: Settings,
    readonly publish: (diagnostics: Diagnostic[]) => void,
  ) {
    const kind = kindOf(document);
    const fits = document.getText().length <= MOST_CHARACTERS;
    this.program = isLang(kind) && fits ? new Program(document, kind) : undefined;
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
    const { document, program, settings } = this;
    const [kind, text] = [kindOf(document), document.getText()];
    const isOurs = isLang(kind) || (kind === "markdown" && isSpec(text));
    if (!isOurs) return;
    if (text.length > MOST_CHARACTERS) {
      this.#giveUp(`it is longer than ${grouped(MOST_CHARACTERS)} characters; use the command`);
    } else if (program) {
      this.#problems.push(...program.problems(settings));
    } else {
      await findSpecProblems(document, settings, this.#problems, this.#controller.signal);
    }
  }

  #giveUp(cause: string): void {
    const message = { message: `this file is not checked: ${cause}`, notes: [] };
    this.#problems.push(problemOf(this.document, protocol.DiagnosticSeverity.Warning, message));
  }

  #report(): void {
    if (this.#controller.signal.aborted || this.#reportedCount === this.#problems.length) return;
    this.#reportedCount = this.#problems.length;
    this.publish(this.#problems.map(({ diagnostic }) => diagnostic));
    this.#firstReport.resolve();
  }
}

/** The name decides. Eglot gives all the files of one server the same `languageId`. */
function kindOf({ uri, languageId }: TextDocument): string {
  if (PROGRAM_FILES.test(uri)) return langOfFile(uri);
  return MARKDOWN_FILES.test(uri) ? "markdown" : languageId;
}
