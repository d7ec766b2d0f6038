import { didYouMean, suggest } from "../../core/suggest.ts";
import { quoted } from "../../core/wording.ts";
import type { Test } from "../model/test.ts";
import { LONG_ARROW } from "./entries.ts";
import { fenceMarksIn, isIgnored, isShellTranscript, parseLabel } from "./label.ts";
import { contentOf, type Fence, type MarkdownLine } from "./markdown.ts";
import { PRAGMA_START } from "./pragma.ts";
import { type Problem, warning } from "./problem.ts";
import { type DeclaredRepl, mayBeInput, mayStandFor } from "./prompts.ts";
import { INDENT, spacesAt } from "./source_line.ts";

/** What must never be dropped silently, wherever it stands. */
const FULL_ARROW = /^(===>|\?\?\?>)/;
const CONTAINER_MARKS = /^(?:[ >]|[-+*] |\d{1,9}[.)] ){0,200}/;
const SHELL_LANGUAGE = /^((ba|z)?sh|shell.*)$/i;
const NO_TRANSCRIPT = "this looks like a transcript but is not one";
const GIVES_NO_TEST =
  "this fence is labelled `test` but gives none: a test is a program and then " +
  "a line `===> output`, or a `$ ` line in a fence labelled `console test`";

export interface Surroundings {
  accountedFor: ReadonlySet<MarkdownLine>;
  searched: ReadonlySet<Fence>;
  knownLanguages: readonly string[];
  tests: readonly Test[];
  repls: readonly DeclaredRepl[];
}

export function startsWithArrow(line: MarkdownLine): boolean {
  return FULL_ARROW.test(bare(line));
}

/** Under `--falderal`, the expectations that are left out. */
export function leftOut(
  lines: readonly MarkdownLine[],
  accountedFor: ReadonlySet<MarkdownLine>,
): Problem[] {
  const isLeft = (line: MarkdownLine | undefined): boolean =>
    line !== undefined && !accountedFor.has(line) && startsWithArrow(line);
  return lines.filter((line, i) => isLeft(line) && !isLeft(lines[i - 1]))
    .map((line) => warning(line, "falderal does not read this test, so --falderal leaves it out"));
}

/** Lines outside any test or pragma that look meant for one, and fences that lack their end. */
export function* nearMisses(
  lines: readonly MarkdownLine[],
  surroundings: Surroundings,
): Generator<Problem> {
  const { accountedFor, searched } = surroundings;
  let testsByLine: Map<number, Test> | undefined;
  const testAt = ({ number }: MarkdownLine): Test | undefined =>
    (testsByLine ??= new Map(surroundings.tests.map((test) => [test.line, test]))).get(number);
  /** The first line of the current run of lines, and an open fence that Markdown does not see. */
  let runStart = 0;
  let unseenOpener: MarkdownLine | undefined;
  let hasBody = false;
  let lastReported = -2;
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index];
    const { fence } = line;
    if (fence?.opener === line && fence.swallowedOpener && holdsTests(fence, surroundings)) {
      yield warning(line, `this fence is not closed before line ${fence.swallowedOpener.number}`);
    }
    const crossesFence = fence !== lines[index - 1]?.fence;
    const isMarks = crossesFence && fence !== undefined;
    if (crossesFence) {
      runStart = index;
      unseenOpener = undefined;
    }
    const noTest = whyNoTest(line, testAt, surroundings) ??
      whyNoReplTranscript(line, lines[index + 1], surroundings);
    const undeclaredLabel = fence && undeclaredLabelOf(fence, surroundings);
    if (noTest) {
      yield {
        ...warning(line, noTest),
        undeclaredLabel: noTest === GIVES_NO_TEST ? undeclaredLabel : undefined,
      };
    }
    const text = isMarks || accountedFor.has(line) ? "" : bare(line);
    if (text === "") {
      runStart = index + 1;
      hasBody = false;
      continue;
    }
    if (fenceMarksIn(text)) unseenOpener = unseenOpener ? undefined : line;
    const isLoose = !fence || searched.has(fence);
    const isExpectation = FULL_ARROW.test(text) ||
      (isLoose && looksLikeExpectation(line, lines[index + 1], hasBody));
    hasBody ||= text.startsWith("|");
    if (!isExpectation && !(isLoose && PRAGMA_START.test(contentOf(line)))) continue;
    const labels = [
      fence?.label,
      unseenOpener && parseLabel(fenceMarksIn(bare(unseenOpener))!.label),
    ];
    if (fence?.swallowedOpener || labels.some((label) => label && isIgnored(label))) continue;
    // One warning does for a run of lines, but each expectation with a full arrow gets its own.
    const isCovered = lastReported >= runStart &&
      (!FULL_ARROW.test(text) ||
        (lastReported === index - 1 && LONG_ARROW.test(bare(lines[index - 1]))));
    lastReported = index;
    if (isCovered) continue;
    const cause = causeInFences(line, unseenOpener, lines[runStart - 1], surroundings) ??
      causeInLine(line);
    const message = `this looks like a ${
      isExpectation ? "test" : "pragma"
    } but is not one: ${cause}`;
    yield {
      ...warning(line, message),
      undeclaredLabel: unseenOpener ? undefined : undeclaredLabel,
    };
  }
}

function undeclaredLabelOf(fence: Fence, { searched }: Surroundings): string | undefined {
  return fence.isClosed && !searched.has(fence) ? fence.label.language : undefined;
}

/** For a line that opens a fence labelled `test`, or seems to, why that gives none. */
function whyNoTest(
  line: MarkdownLine,
  testAt: (line: MarkdownLine) => Test | undefined,
  surroundings: Surroundings,
): string | undefined {
  const opening = /test/i.test(line.plain) && fenceMarksIn(bare(line));
  const label = opening && parseLabel(opening.label);
  if (!label || !label.words.includes("test") || isIgnored(label)) return undefined;
  const { fence } = line;
  if (fence?.opener !== line) {
    return isShellTranscript(label) ? whyFenceIsUnseen(line, surroundings) : undefined;
  }

  const test = fence.inside.map(testAt).find(Boolean);
  if (isShellTranscript(label) || test?.kind === "repl-input") return undefined;
  if (SHELL_LANGUAGE.test(label.language) || suggest(label.language, ["console"])) {
    return `${NO_TRANSCRIPT}: its label must be \`console test\``;
  }
  return test ? undefined : GIVES_NO_TEST;
}

/** For a line that seems to open a fence around a REPL's input, where Markdown sees no fence. */
function whyNoReplTranscript(
  line: MarkdownLine,
  next: MarkdownLine | undefined,
  surroundings: Surroundings,
): string | undefined {
  const { repls, accountedFor } = surroundings;
  if (repls.length === 0 || !next || line.fence?.opener === line) return undefined;
  const isClosing = line.fence !== undefined && next.fence !== line.fence;
  const opening = !isClosing && !accountedFor.has(next) && fenceMarksIn(bare(line));
  if (!opening) return undefined;
  const label = parseLabel(opening.label);
  const isInputOf = (repl: DeclaredRepl): boolean => {
    const isOwn = mayStandFor(label.language, repl);
    // The marks of a quote may have been taken from a prompt such as `>>> `.
    const text = next.plain.slice(line.plain.indexOf(opening.marks));
    return mayBeInput(text, repl, isOwn);
  };
  if (isIgnored(label) || !repls.some(isInputOf)) return undefined;
  return whyFenceIsUnseen(line, surroundings);
}

/** For the first line of what was meant as a transcript's fence. */
function whyFenceIsUnseen(line: MarkdownLine, surroundings: Surroundings): string | undefined {
  const { fence } = line;
  if (fence?.swallowedOpener) {
    return `${NO_TRANSCRIPT}: the fence on line ${fence.opener.number} is not closed`;
  }
  if (fence && isIgnored(fence.label)) return undefined;
  const cause = causeInFences(line, line, undefined, surroundings);
  return cause && `${NO_TRANSCRIPT}: ${cause}`;
}

function holdsTests({ inside }: Fence, { accountedFor }: Surroundings): boolean {
  return inside.some((line) => accountedFor.has(line) || LONG_ARROW.test(bare(line)));
}

/** Less the marks of quotes and lists, whether or not Markdown takes them for that. */
function bare({ plain }: MarkdownLine): string {
  return plain.trimStart().replace(CONTAINER_MARKS, "").trimEnd();
}

function looksLikeExpectation(
  line: MarkdownLine,
  next: MarkdownLine | undefined,
  hasBody: boolean,
): boolean {
  const content = contentOf(line);
  if (!/^[=?]/.test(content)) return false;
  const endsRun = !next || /^(```|~~~|$)/.test(contentOf(next));
  const isInPlace = spacesAt(line.plain, line.margin) === (line.fence ? 0 : INDENT.length);
  return LONG_ARROW.test(content) || ((endsRun || isInPlace) && /^.>./.test(content)) ||
    (endsRun && isInPlace && content[1] === " ") || (hasBody && !/^==+$/.test(content));
}

function causeInFences(
  { fence, role }: MarkdownLine,
  unseenOpener: MarkdownLine | undefined,
  beforeRun: MarkdownLine | undefined,
  { searched, knownLanguages }: Surroundings,
): string | undefined {
  const orIgnore = "or label it `ignore`";
  if (fence && !fence.isClosed && (unseenOpener || !searched.has(fence))) {
    return `the fence on line ${fence.opener.number} is not closed`;
  }
  if (fence && unseenOpener) {
    return `it is inside the fence on line ${fence.opener.number}; move it out, or label that \`ignore\``;
  }
  if (fence && !searched.has(fence)) {
    const { language } = fence.label;
    if (language === "") return `its fence has no language; give it one, ${orIgnore}`;
    const advice = didYouMean(language, knownLanguages) || `; declare it, ${orIgnore}`;
    return `its fence's language, ${quoted(language)}, names no functionality${advice}`;
  }
  if (unseenOpener) {
    const where = `the fence on line ${unseenOpener.number}`;
    if (role === "comment") return `${where} is in an HTML comment; move it out, ${orIgnore}`;
    return role === "html"
      ? `${where} is part of some HTML; put an empty line after the tag, ${orIgnore}`
      : `${where} is indented too far to be one; unindent it, ${orIgnore}`;
  }
  if (!fence && beforeRun?.fence) {
    const { opener } = beforeRun.fence;
    return `line ${beforeRun.number} closes the fence on line ${opener.number}; does that lack its end?`;
  }
  return undefined;
}

function causeInLine(line: MarkdownLine): string {
  const arrow = /^([=?]+>|[=?])(.?)/.exec(bare(line));
  if (arrow && arrow[1].length > "===>".length) return "an arrow has three `=` or `?` at most";
  if (arrow && arrow[2].trim() !== "") return `\`${arrow[1]}\` needs a space after it`;
  const indent = spacesAt(line.plain, line.margin);
  if (line.fence && (indent > 0 || bare(line) !== contentOf(line))) {
    return "in a fence, it must start its line";
  }
  if (!line.fence && indent !== INDENT.length) {
    return indent === 0
      ? "it needs a fence around it, or 4 spaces"
      : `it is indented by ${indent} and needs 4 spaces`;
  }
  if (arrow?.[1].length === 1) return `\`${arrow[1]}\` needs \`| \` before each line of the body`;
  return arrow
    ? "an indented block must end with its expectation; put an empty line after it"
    : "the block has lines that are not part of it";
}
