import { bold, dim, green, red, yellow } from "@std/fmt/colors";
import { clipped, counted, printable } from "../../core/wording.ts";
import { isUpdated, type Result, statusOf, staysFailed } from "../model/result.ts";
import { programOf, type Test } from "../model/test.ts";
import {
  block,
  byAnswer,
  comparison,
  explanation,
  indented,
  namesOf,
  type Results,
  title,
} from "./failure.ts";
import { describeVerdict } from "./reasons.ts";
import { Repeats } from "./repeats.ts";
import { tally } from "./public_report.ts";
import type { Reporter, ReportFormat, RunInfo, Summary } from "./reporter.ts";

const WIDEST_LISTED_BODY = 60;

/** For people: each failing test in full as it comes, a tally for each implementation, and the total. */
export const format: ReportFormat = {
  create: (run) => new PrettyReporter(run),
  list: (tests) => tests.map(listed).join(""),
};

function listed(test: Test): string {
  const start = clipped(programOf(test).replace(/\s+/g, " "), WIDEST_LISTED_BODY);
  return `${printable(`${test.file}:${test.line}  ${test.functionality}  ${start}`)}\n`;
}

class PrettyReporter implements Reporter {
  readonly #repeats = new Repeats();
  /** Results that are held until all their test's implementations have answered. */
  readonly #held: Result[] = [];
  #count = 0;
  #updated: ReadonlySet<Test> = new Set();

  constructor(readonly run: RunInfo) {}

  result(result: Result): string {
    const { jobs, isVerbose, willUpdate } = this.run;
    const isLastOfTest = jobs[++this.#count]?.test !== result.test;
    if (isVerbose || statusOf(result) === "failed") this.#held.push(result);
    // Whether a test stays failed is known only after the update.
    if (!isLastOfTest || willUpdate || this.#held.length === 0) return "";
    return this.#entry(this.#held.splice(0));
  }

  finish({ results, warnings, updated }: Summary): string {
    this.#updated = updated;
    const heldByTest = Map.groupBy(this.#held, ({ test }) => test);
    const entries = Array.from(heldByTest.values(), (own) => this.#entry(own));
    const repeated = this.#repeats.conclude((answer) => this.#failure([answer]));

    const lines = [...this.run.notes, ...skipNotes(results)].map(withColouredLabel);
    for (const [name, own] of byRivalImplementation(results)) {
      lines.push(`${printable(name)}: ${this.#counts(own)}`);
    }
    const total = [this.#counts(results)];
    if (warnings.length > 0) total.push(counted(warnings.length, "warning"));
    const paint = results.some((result) => staysFailed(result, updated)) ? red : green;
    lines.push(bold(paint(total.join(", "))));
    return `${entries.join("")}${repeated}${lines.join("\n")}\n`;
  }

  /** All that is said of one test. */
  #entry(results: Results): string {
    let text = "";
    for (const result of results) {
      if (statusOf(result) !== "failed") text += `${labelOf(result)} ${title([result])}\n`;
    }
    const updated = results.filter((result) => isUpdated(result, this.#updated));
    if (updated.length > 0) text += block(yellow("UPDATED"), updated, comparison(updated[0]));

    const failed = results.filter((result) => staysFailed(result, this.#updated));
    if (failed.length === 0) return text;
    const answers = byAnswer(failed);
    const earlierPlaces = answers.map((answer) => this.#repeats.earlierLike(answer));
    if (earlierPlaces.includes(undefined)) return text + this.#failure(answers, earlierPlaces);
    for (const answer of answers) this.#repeats.defer(answer);
    return text;
  }

  /** An answer that has an earlier place is only referred to that. */
  #failure(answers: Results[], earlierPlaces: (string | undefined)[] = []): string {
    const lines = answers.flatMap((answer, i) => {
      const place = earlierPlaces[i];
      const told = place === undefined ? explanation(answer[0]) : [`fails as at ${place}`];
      if (answers.length === 1) return [...told, ""];
      return [bold(`${namesOf(answer)}:`), ...indented(told), ""];
    });
    const [[{ test }]] = answers;
    lines.push(`${dim("run it again:")} ${printable(this.run.rerun(test))}`);
    return block(red("FAIL"), answers.flat(), lines);
  }

  #counts(results: Results): string {
    const { passed, failed, skipped } = tally(results);
    const updated = results.filter((result) => isUpdated(result, this.#updated)).length;
    const counts = [`${passed} passed`, `${failed - updated} failed`];
    if (updated > 0) counts.push(`${updated} updated`);
    if (skipped > 0) counts.push(`${skipped} skipped`);
    return counts.join(", ");
  }
}

/** For a result that `-v` gives one line. */
function labelOf(result: Result): string {
  if (statusOf(result) === "passed") return green("ok  ");
  return yellow(isInBaseline(result) ? "known" : "skip");
}

function isInBaseline({ verdict }: Result): boolean {
  return verdict.kind === "known-failure" && verdict.source === "baseline";
}

/** Each reason once. */
function skipNotes(results: Results): Set<string> {
  const skipped = results.filter((result) => statusOf(result) === "skipped");
  const others = skipped.filter((result) => !isInBaseline(result));
  const notes = new Set(others.map((result) => `skipped: ${describeVerdict(result)}`));
  const known = skipped.length - others.length;
  if (known > 0) notes.add(`skipped: ${counted(known, "known failure")}, in the baseline`);
  return notes;
}

function withColouredLabel(note: string): string {
  return printable(note).replace(/^[^:]*:/, (label) => yellow(label));
}

/** The results of the functionalities that have several implementations, by those. */
function byRivalImplementation(results: Results): Map<string, Result[]> {
  const withRivals = results.filter(({ test }, i) => test === results[i + 1]?.test);
  const shared = new Set(withRivals.map(({ test }) => test.functionality));
  return Map.groupBy(
    results.filter(({ test }) => shared.has(test.functionality)),
    ({ implementation }) => implementation,
  );
}
