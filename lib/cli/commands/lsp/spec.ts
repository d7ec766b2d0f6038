// Only the built-in languages are handed to the runner here, so no document can start a command.
import type { Settings } from "../../../core/execution.ts";
import { LIMITS } from "../../../core/limits.ts";
import { didYouMean } from "../../../core/suggest.ts";
import { quoted } from "../../../core/wording.ts";
import { BUILT_IN_READING, builtinImplementations } from "../../../functionalities.ts";
import type { Declaration, Document } from "../../../literate/model/document.ts";
import { isAnswer } from "../../../literate/model/outcome.ts";
import { type Result, statusOf } from "../../../literate/model/result.ts";
import type { Test } from "../../../literate/model/test.ts";
import { plan } from "../../../literate/planning/plan.ts";
import { parseDocument, regexEngineFor } from "../../../literate/reading/parse_document.ts";
import { explanation, hintLines } from "../../../literate/reporters/failure.ts";
import { describeVerdict } from "../../../literate/reporters/reasons.ts";
import { runJobs } from "../../../literate/running/run_jobs.ts";
import { LocalPaths } from "../../../literate/updating/local_paths.ts";
import { rewriteExpectations } from "../../../literate/updating/rewrite_expectations.ts";
import { type Update, updateDocument } from "../../../literate/updating/update_document.ts";
import { diagnosticAt, type Problem, problemOf, type QuickFix, rangeOf } from "./problem.ts";
import { protocol, type TextDocument } from "./protocol.ts";

/** Less than a run's, since the tests after an endless one wait for it at each edit. */
const TIMEOUT_SECONDS = 2;
/** The reader's warnings presume that tests are meant, so a file needs one of these. */
const SIGNS_OF_A_SPEC = [
  /-> *(?:tests? for|functionality|transcripts)/i,
  /(?:```|~~~) *(?:wanda|woden|\w+ test\b)/i,
  // But for the logs of rebar3 and of FreeBSD's ports, as in "===> Compiling app".
  /^[ \t>]*(?:===|\?\?\?)>(?! +[A-Z][a-z]+ )/m,
];
/** A built-in language knows no path but those that its program spells out. */
const NO_PATHS = new LocalPaths({ document: "", roots: [], temporary: [], leftBehind: [] }, true);

const { Error: ERROR, Warning: WARNING, Information: INFORMATION } = protocol.DiagnosticSeverity;

export function isSpec(markdown: string): boolean {
  return SIGNS_OF_A_SPEC.some((sign) => sign.test(markdown));
}

export interface SpecSearch {
  settings: Settings;
  signal: AbortSignal;
  /** By the other open files. */
  declared: Declaration[];
  onRead(own: Declaration[]): void;
}

/** Reads a spec and runs its tests, and adds to `problems` as it finds them. */
export async function findSpecProblems(
  document: TextDocument,
  problems: Problem[],
  { settings, signal, declared, onRead }: SpecSearch,
): Promise<void> {
  const text = document.getText();
  const regexEngine = await regexEngineFor([text]);
  if (signal.aborted) return;
  const parse = (text: string): Document =>
    parseDocument(document.uri, text, { ...BUILT_IN_READING, declared, regexEngine });
  const read = parse(text);
  const { tests, errors } = read;
  onRead(read.declarations);
  problems.push(...problemsOfReading(read, declared, document));

  const builtins = builtinImplementations("wanda", settings, TIMEOUT_SECONDS);
  const runnable = tests.filter((test) =>
    builtins.some((each) => each.functionality === test.functionality && each.accepts(test))
  );
  const { jobs } = await plan(runnable, builtins, { skipsUnimplemented: true });
  const results: Result[] = [];
  let update: Update | undefined;
  const currentUpdate = (): Update =>
    update ??= updateDocument(text, results, {
      parse: (text) => parse(text).tests,
      isNamed: () => false,
      localPaths: NO_PATHS,
      encoding: { name: "the editor's", canWrite: () => true },
    });
  await runJobs(jobs, {
    matching: { usesPatterns: true },
    signal,
    onResult(result) {
      results.push(result);
      update = undefined;
      if (statusOf(result) !== "failed" || problems.length >= LIMITS.diagnostics) return;
      // `--update` writes nothing in a document that is malformed.
      const quickFix = errors.length > 0
        ? undefined
        : () => quickFixFor(result.test, currentUpdate(), document);
      problems.push({ ...failure(result, document), quickFix });
    },
  });
}

/** A label may be declared in a file that is not open, so all the warnings about one become a notice. */
function problemsOfReading(
  { errors, warnings, undeclaredLabels, declarations }: Document,
  declared: Declaration[],
  document: TextDocument,
): Problem[] {
  const known = [...declared, ...declarations].map(({ functionality }) => functionality)
    .concat(...BUILT_IN_READING.languages.keys());
  const notices = Array.from(
    Map.groupBy(undeclaredLabels, ([, label]) => label.toLowerCase()).values(),
    ([[first, label]]) => {
      const advice = didYouMean(label, known) || "; open the file that does";
      const message = `no open file declares ${quoted(label)}, so its fences are not read${advice}`;
      return problemOf(document, INFORMATION, { ...first, message });
    },
  );
  return [
    ...errors.map((error) => problemOf(document, ERROR, error)),
    ...warnings.filter((warning) => !undeclaredLabels.has(warning))
      .map((warning) => problemOf(document, WARNING, warning)),
    ...notices,
  ];
}

function failure(result: Result, document: TextDocument): Problem {
  const { expectationLine, lastLine, margin } = result.test;
  const start = document.offsetAt({ line: expectationLine - 1, character: margin.length });
  const range = rangeOf(document, start, endOfLine(lastLine, document));
  const severity = result.outcome.kind === "timed-out" ? WARNING : ERROR;
  return { diagnostic: diagnosticAt(range, severity, describe(result)) };
}

/** Editors show only the first line beside the text, so that has the actual result. */
function describe(result: Result): string[] {
  const { test, outcome, verdict } = result;
  if (outcome.kind === "timed-out") {
    return [
      describeVerdict(result),
      "`wanda spec` may wait longer; `timeout=N` on the fence says how long",
    ];
  }
  if (verdict.kind !== "fail" || !isAnswer(outcome)) return explanation(result);
  const actual = outcome.text.trimEnd();
  const shown = quoted(actual.replaceAll("\n", " ⏎ "));
  const saysAll = shown === `\`${actual}\`` && test.expectation.otherText === undefined;
  const headline = `it ${outcome.kind === "error" ? "fails with" : "gives"} ${shown}`;
  return [headline, ...saysAll ? hintLines(result) : explanation(result)];
}

function quickFixFor(test: Test, { edits }: Update, document: TextDocument): QuickFix | undefined {
  const expectation = edits.get(test);
  if (!expectation) return undefined;
  const before = document.getText();
  const after = rewriteExpectations(before, new Map([[test, expectation]]));
  // Only the expectation's lines differ.
  const start = document.offsetAt({ line: test.expectationLine - 1, character: 0 });
  const end = endOfLine(test.lastLine, document);
  const newText = after.slice(start, end + after.length - before.length);
  return {
    title: "Expect the actual result",
    edit: { range: rangeOf(document, start, end), newText },
  };
}

/** The offset of the end of a line that is counted from 1. */
function endOfLine(line: number, document: TextDocument): number {
  return document.offsetAt({ line: line - 1, character: Infinity });
}
