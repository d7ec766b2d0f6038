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
    const before = removed ? value : [];
    const after = added ? value : changes[i + 1]?.added ? changes[++i].value : [];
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

function linePair(before: string | undefined, after: string | undefined): string[] {
  const pieces = (line = ""): string[] => line.match(/\s+|\S+/g) ?? [];
  const changes = compare(pieces(before), pieces(after));
  const looksSame = before?.normalize() === after?.normalize();
  const side = (
    sign: string,
    paint: (text: string) => string,
    other: "added" | "removed",
  ): string[] => {
    const own = changes.filter((change) => !change[other]);
    let text = "";
    let carets = "";
    own.forEach(({ value, added, removed }, i) => {
      if (carets.length > WIDEST_LINE) return;
      const differs = Boolean(added || removed);
      const kept = differs ? value : abridged(value, CONTEXT_PIECES, CONTEXT_PIECES);
      const whole = kept.join("");
      // Spaces are spelled out where they are the difference, or would be lost at its edge.
      const part = visible(whole.slice(0, WIDEST_LINE), differs, looksSame, i === own.length - 1) +
        (whole.length > WIDEST_LINE ? "…" : "");
      text += differs ? inverse(part) : part;
      carets += (differs ? "^" : " ").repeat([...part].length);
    });
    const isMarked = before !== undefined && after !== undefined && carets.includes("^");
    return [
      paint(`${sign} ${text || "(empty line)"}`),
      ...isMarked ? [paint(`  ${carets.trimEnd()}`)] : [],
    ];
  };
  return [
    ...before === undefined ? [] : side("-", red, "added"),
    ...after === undefined ? [] : side("+", green, "removed"),
  ];
}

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
