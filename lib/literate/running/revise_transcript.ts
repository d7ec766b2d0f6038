import type { WrittenTest } from "../model.ts";
import { align, type Fits, matchesAll } from "./alignment.ts";
import { escaped } from "./escapes.ts";
import { ANY_LINES, patternsOf } from "./patterns.ts";
import { hintAbout, needsEscaping, type Revision, STATUS } from "./revision.ts";

/** Output that a transcript would take for any lines, or for the end of its fence. */
const MEANINGFUL = /^(?:\.\.\.$| {0,3}\t?(?:```|~~~))/;

/** Nothing if a command's output and status are as expected. */
export async function reviseTranscript(
  { expected, line, transcript }: Pick<WrittenTest, "expected" | "line" | "transcript">,
  output: string,
  status: number | undefined,
): Promise<Revision | undefined> {
  const texts = linesOf(expected);
  const lines = linesOf(output);
  const unended = output.endsWith("\n") ? -1 : lines.length - 1;
  const { style: { isShell }, fence } = transcript!;
  const starts = isShell && fence.at(-1)?.line !== line ? commentStarts(texts) : [];
  // A trailing `#` line may be a comment or output, so each reading is tried. An update keeps the longest.
  let chosen: Revision | undefined;
  for (const end of [...starts, texts.length]) {
    const revision = await revise(texts.slice(0, end), lines, unended, status);
    if (!revision) return undefined;
    const isPrinted = texts.slice(starts[0] ?? end, end).every((text) =>
      text === "" || lines.includes(text)
    );
    const gap = end < texts.length && !/(^|\n)\n$/.test(revision.text) ? "\n" : "";
    if (isPrinted) chosen = { ...revision, text: revision.text + gap + textOf(texts.slice(end)) };
  }
  return chosen;
}

/** Where the comments at the end may start: at each `#` line there that follows an empty one. */
function commentStarts(texts: string[]): number[] {
  const lastOutput = texts.findLastIndex((text) => text !== "" && !text.startsWith("#"));
  return [...texts.keys()].filter((i) => i > lastOutput && texts[i] !== "" && texts[i - 1] === "");
}

/** `unended` is the index of the line that lacks its newline, if one does. A REPL's input has no `status`. */
async function revise(
  texts: string[],
  lines: string[],
  unended: number,
  status: number | undefined,
): Promise<Revision | undefined> {
  const emptyAtEnd = (lines: string[]): number => lines.length - 1 - lines.findLastIndex(Boolean);
  // Empty lines that the output does not end in set the next command apart.
  const isShell = status !== undefined;
  const statusLine = isShell ? STATUS.exec(texts.findLast(Boolean) ?? "") : null;
  const spare = emptyAtEnd(texts) - (statusLine ? 0 : emptyAtEnd(lines));
  const spacing = texts.splice(texts.length - Math.max(0, spare));
  if (statusLine) texts.pop();

  const patterns = (await Promise.all(
    texts.map((text) => text === "..." ? [{ ...ANY_LINES }] : patternsOf(text)),
  )).flat();
  const fits: Fits = (pattern, index) =>
    pattern.matches(lines[index]) ||
    (index === unended && pattern.matches(`${lines[index]} (no-eol)`));
  const expectedStatus = isShell ? Number(statusLine?.[1] ?? 0) : undefined;
  if (expectedStatus === status && matchesAll(patterns, lines.length, fits)) return undefined;
  const revised = align(patterns, lines, fits).map((each, i) => {
    if (typeof each !== "number") return each.text;
    const line = lines[each];
    const isMeaningful = MEANINGFUL.test(line) ||
      (isShell && (i === 0 ? /^(?:\$[ \u00a0]|>(?:[ \u00a0]|$))/ : /^\$[ \u00a0]/).test(line));
    return isMeaningful || needsEscaping(line) ? escaped(line, isMeaningful) : line;
  });
  const endsLikeStatus = isShell && STATUS.test(revised.findLast(Boolean) ?? "");
  const hint = status === 0 && endsLikeStatus
    ? "a last line `[N]` is the exit status, so output like that needs `[0]` after it"
    : hintAbout(patterns, revised);
  const ending = status || endsLikeStatus ? [`[${status}]`] : [];
  const isNewError = expectedStatus === 0 && status !== 0;
  return { text: textOf([...revised, ...ending, ...spacing]), hint, isNewError };
}

function linesOf(text: string): string[] {
  return text === "" ? [] : text.replace(/\n$/, "").split("\n");
}

function textOf(lines: string[]): string {
  return lines.map((line) => `${line}\n`).join("");
}
