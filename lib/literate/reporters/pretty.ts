import { bold, dim, green, red, yellow } from "@std/fmt/colors";
import { counted, printable } from "../../core/wording.ts";
import { isMended, type Result, staysFailed, type WrittenTest } from "../model.ts";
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
import { Repeats } from "./repeats.ts";
import { complaint, tally } from "./report.ts";
import type { Reporter, ReporterOptions } from "./reporter.ts";

/** For people: each failing test in full as it comes, a tally for each implementation, and the total. */
export function pretty(
  { verbose, warnings, notes, updates, jobs, rerun }: ReporterOptions,
): Reporter {
  const repeats = new Repeats();
  /** The present test's results, held until all its implementations have answered. */
  const heard: Result[] = [];
  let count = 0;
  let mended: ReadonlySet<WrittenTest> | undefined;

  function failure(answers: Results[], explain: (answer: Results) => string[]): string {
    const told = answers.length === 1
      ? [...explain(answers[0]), ""]
      : answers.flatMap((each) => [bold(`${namesOf(each)}:`), ...indented(explain(each)), ""]);
    const again = `${dim("run it again:")} ${printable(rerun(answers[0][0].test))}`;
    return block(red("FAIL"), answers.flat(), [...told, again]);
  }

  function entry(results: Results): string {
    const { updated, failed, other = [] } = Object.groupBy(
      results,
      (result) =>
        isMended(result, mended) ? "updated" : result.status === "failed" ? "failed" : "other",
    );
    const lines = !verbose
      ? []
      : other.map((result) =>
        `${result.status === "passed" ? green("ok  ") : yellow("skip")} ${title([result])}\n`
      );
    if (updated) lines.push(block(yellow("UPDATED"), updated, comparison(updated[0])));
    const answers = failed ? byAnswer(failed) : [];
    const earlier = new Map(answers.map((answer) => [answer, repeats.earlierLike(answer)]));
    if (earlier.values().some((place) => place === undefined)) {
      lines.push(
        failure(
          answers,
          (answer) =>
            earlier.get(answer) ? [`fails as at ${earlier.get(answer)}`] : explanation(answer[0]),
        ),
      );
    } else for (const answer of answers) repeats.putOff(answer);
    return lines.join("");
  }

  function counts(results: Results): string {
    const { passed, failed, skipped } = tally(
      results.filter((result) => !isMended(result, mended)),
    );
    const updated = results.length - passed - failed - skipped;
    return [
      `${passed} passed, ${failed} failed`,
      ...updated > 0 ? [`${updated} updated`] : [],
      ...skipped > 0 ? [`${skipped} skipped`] : [],
    ].join(", ");
  }

  return {
    result(result) {
      const isLastOfTest = jobs[++count]?.test !== result.test;
      if (!verbose && result.status !== "failed" && heard.length === 0) return "";
      heard.push(result);
      // Whether a test stays failed is known only after the update.
      return isLastOfTest && !updates ? entry(heard.splice(0)) : "";
    },
    finish(results, _, updated) {
      mended = updated;
      const entries = Array.from(Map.groupBy(heard, ({ test }) => test).values(), entry);
      const putOff = repeats.conclude((answer) =>
        failure([answer], ([first]) => explanation(first))
      );
      const reasons = new Set(results.filter(({ status }) => status === "skipped").map(complaint));
      const unchecked = [...notes, ...reasons.values().map((reason) => `skipped: ${reason}`)]
        .map((note) => `${printable(note).replace(/^[^:]*:/, (label) => yellow(label))}\n`);
      const tallies = Array.from(
        byRivalImplementation(results),
        ([name, own]) => `${printable(name)}: ${counts(own)}\n`,
      );
      const total = counts(results) +
        (warnings.length > 0 ? `, ${counted(warnings.length, "warning")}` : "");
      const isGreen = !results.some((result) => staysFailed(result, mended));
      return [
        ...entries,
        putOff,
        ...unchecked,
        ...tallies,
        bold((isGreen ? green : red)(total)),
        "\n",
      ]
        .join("");
    },
  };
}

/** The results of the functionalities that have several implementations, by those. */
function byRivalImplementation(results: Results): Map<string, Result[]> {
  const shared = new Set(
    results.filter(({ test }, i) => test === results[i + 1]?.test)
      .map(({ test }) => test.functionality),
  );
  return Map.groupBy(
    results.filter(({ test }) => shared.has(test.functionality)),
    ({ implementation }) => implementation,
  );
}
