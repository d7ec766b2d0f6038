import { dim, green, inverse, red } from "@std/fmt/colors";
import { diffArrays } from "diff";
import { codePointLabel, counted } from "../../core/wording.ts";

const CONTEXT_LINES = 2;
const MOST_LINES = 60;
/** Symbols and gaps kept on each side of a change in a long line. */
const CONTEXT_PIECES = 16;
const WIDEST_LINE = 400;
/** A diff is quadratic in its changes, and past this many it shows nothing that a reader can use. */
const OPTIONS = { maxEditLength: 500 };

interface Change {
  value: string[];
  added?: boolean;
  removed?: boolean;
}

/** The lines of a diff. Differing symbols are marked by carets too, for where there is no colour. */
export function difference(expected: string[], actual: string[]): string[] {
  const changes = compare(expected, actual);
  const shown: string[] = [];
  let omitted = 0;
  const show = (lines: () => string[]): void => {
    if (shown.length < MOST_LINES) shown.push(...lines());
    else omitted++;
  };
  for (let i = 0; i < changes.length; i++) {
    const { value, added, removed } = changes[i];
    if (!added && !removed) {
      show(() => context(value, i > 0, i < changes.length - 1));
      continue;
    }
    // Lines that are added just after some were removed replace those.
    const before = removed ? value : [];
    let after = added ? value : [];
    if (removed && changes[i + 1]?.added) after = changes[++i].value;
    for (let j = 0; j < Math.max(before.length, after.length); j++) {
      show(() => linePair(before[j], after[j]));
    }
  }
  return omitted > 0 ? [...shown, dim(`… and ${counted(omitted, "more difference")}`)] : shown;
}

function compare(before: string[], after: string[]): Change[] {
  const changes = diffArrays(before, after, OPTIONS);
  if (changes) return changes;
  let same = 0;
  while (same < before.length && before[same] === after[same]) same++;
  return [
    { value: before.slice(0, same) },
    { value: before.slice(same), removed: true },
    { value: after.slice(same), added: true },
  ];
}

function context(lines: string[], followsChange: boolean, precedesChange: boolean): string[] {
  return abridged(lines, followsChange ? CONTEXT_LINES : 0, precedesChange ? CONTEXT_LINES : 0)
    .map((line) => dim(`  ${visible(line.slice(0, WIDEST_LINE), false)}`));
}

function abridged(items: string[], head: number, tail: number): string[] {
  if (items.length <= head + tail + 1) return items;
  return [...items.slice(0, head), "…", ...items.slice(items.length - tail)];
}

/** A line that was expected and the one that came. Either may be absent. */
function linePair(before: string | undefined, after: string | undefined): string[] {
  const pieces = (line = ""): string[] => line.match(/\s+|\S+/g) ?? [];
  const changes = compare(pieces(before), pieces(after));
  const looksSame = before?.normalize() === after?.normalize();
  const isPair = before !== undefined && after !== undefined;

  const lines: string[] = [];
  const show = (sign: string, paint: (text: string) => string, own: Change[]): void => {
    const { text, carets } = marked(own, looksSame);
    lines.push(paint(`${sign} ${text || "(empty line)"}`));
    if (isPair && carets.includes("^")) lines.push(paint(`  ${carets.trimEnd()}`));
  };
  if (before !== undefined) show("-", red, changes.filter(({ added }) => !added));
  if (after !== undefined) show("+", green, changes.filter(({ removed }) => !removed));
  return lines;
}

/** One side of a pair, with its changes in inverse, and the carets that go under those. */
function marked(changes: Change[], looksSame: boolean): { text: string; carets: string } {
  let text = "";
  let carets = "";
  for (const [i, { value, added, removed }] of changes.entries()) {
    if (carets.length > WIDEST_LINE) break;
    const differs = Boolean(added || removed);
    const whole = (differs ? value : abridged(value, CONTEXT_PIECES, CONTEXT_PIECES)).join("");
    let part = visible(whole.slice(0, WIDEST_LINE), differs, looksSame, i === changes.length - 1);
    if (whole.length > WIDEST_LINE) part += "…";
    text += differs ? inverse(part) : part;
    carets += (differs ? "^" : " ").repeat([...part].length);
  }
  return { text, carets };
}

/** Spaces are spelled out where they are the difference, or would be lost at a line's end. */
function visible(text: string, differs: boolean, looksSame = false, endsLine = true): string {
  const dots = (spaces: string): string => "·".repeat(spaces.length);
  const labelled = text.toWellFormed()
    .replaceAll("\t", "⇥")
    .replace(
      differs && looksSame ? /[^ -~⇥]/gu : /[\p{C}\p{Zl}\p{Zp}]|(?! )\p{Zs}/gu,
      codePointLabel,
    );
  if (differs && (labelled.trim() === "" || looksSame)) return labelled.replace(/ +/g, dots);
  const spaced = differs ? labelled.replace(/ {2,}/g, dots) : labelled;
  return endsLine ? spaced.replace(/ +$/, dots) : spaced;
}
