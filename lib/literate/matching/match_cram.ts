// cram compares bytes. It writes the output as it would stand in the file, and matches patterns to that.
import { bytesOfText } from "../../core/bytes.ts";
import type { Answer } from "../model/outcome.ts";
import type { Mismatch } from "../model/result.ts";
import type { CramCommand } from "../model/test.ts";
import { align } from "./alignment.ts";
import { ESCAPED, hexEscape } from "./escapes.ts";
import { compiled, literal, type Pattern } from "./patterns.ts";
import { hintAbout, linesOf, STATUS, textOf } from "./revision.ts";

const PYTHON_ESCAPES: Record<string, string> = Object.fromEntries(
  Array.from("abfnrtv\\'\"", (letter, i) => [letter, "\x07\b\f\n\r\t\v\\'\""[i]]),
);
const LINE = /[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g;
/** What cram takes for a command, wherever it stands. */
const PROMPT = /^[$>] /;

/** Nothing if cram would accept the output and status. */
export async function matchCram(
  { expectation, margin, strayProse }: CramCommand,
  answer: Answer,
): Promise<Mismatch | undefined> {
  const status = answer.process?.status;
  const lines = (bytesOfText(answer.text).match(LINE) ?? []).map(written);
  if (status !== 0) lines.push(`[${status}]`);
  const texts = linesOf(expectation.text);
  const patterns = await Promise.all(texts.map((text) => patternOf(text, margin)));
  const fits = (pattern: Pattern, index: number): boolean => pattern.matches(lines[index]);
  const isInterrupted = strayProse.length > 0;
  if (!isInterrupted && lines.length === patterns.length && patterns.every(fits)) return undefined;

  const revised = align(patterns, lines, fits)
    .map((each) => typeof each === "number" ? harmless(lines[each]) : each.text);
  const hint = isInterrupted
    ? "a line without the indent, even an empty one, ends a command's output"
    : hintAbout(patterns, revised);
  const isNewError = status !== 0 && !STATUS.test(texts.at(-1) ?? "");
  return { revised: { kind: "output", text: textOf(revised) }, isNewError, hint };
}

function written(line: string): string {
  const text = line.endsWith("\n") ? line.slice(0, -1) : `${line} (no-eol)`;
  return /[^ -~]/.test(text) ? text.replace(/[^ -~]|\\/g, hexEscape) + ESCAPED : text;
}

/** A written line, escaped further if it would be read as a command or a pattern. */
function harmless(line: string): string {
  if (!PROMPT.test(line) && !/ \((re|glob)\)$/.test(line)) return line;
  const whole = line.endsWith(ESCAPED) ? line : line.replaceAll("\\", "\\\\") + ESCAPED;
  return whole.replace(/^[$>](?= )/, hexEscape);
}

function unescaped(line: string): string {
  if (!line.endsWith(ESCAPED)) return line;
  return line.slice(0, -ESCAPED.length).replace(
    /\\(?:x([\da-fA-F]{2})|([0-7]{1,3})|(.))/gs,
    (all, hex?: string, octal?: string, letter = "") => {
      if (hex) return String.fromCharCode(parseInt(hex, 16));
      if (octal) return String.fromCharCode(parseInt(octal, 8) & 0xff);
      return PYTHON_ESCAPES[letter] ?? all;
    },
  );
}

async function patternOf(text: string, margin: string): Promise<Pattern> {
  if (PROMPT.test(text)) {
    const mistake =
      "cram takes a line that starts with `> ` for a command; write `\\x3e` and `(esc)`";
    return { ...literal(text), matches: () => false, mistake };
  }
  const bytes = bytesOfText(text);
  const meant = unescaped(bytes);
  const isSame = (line: string): boolean => line === meant || unescaped(line) === meant;
  const [, source, kind] = /^(.*) \((re|glob)\)$/s.exec(bytes) ?? [];
  if (!kind) return { ...literal(text), matches: isSame };
  // The margin is a part of cram's expression, and only its last alternative must reach the end.
  const expression = await compiled(
    margin + (kind === "re" ? inRe2Syntax(source) : source),
    kind,
    (whole) => `^(?:${whole}\\z)`,
  );
  if (typeof expression === "string") {
    return { ...literal(text), matches: isSame, mistake: expression };
  }
  return {
    ...literal(text),
    isSpecial: true,
    matches: (line) => isSame(line) || expression.test(margin + line),
  };
}

/** Python spells the end of the text, and a count with no least, in its own way. */
function inRe2Syntax(source: string): string {
  return source.replace(
    /\\.|\{,\d+\}/gs,
    (piece) => piece === "\\Z" ? "\\z" : piece.replace("{,", "{0,"),
  );
}
