import { textOfBytes } from "../../core/bytes.ts";

/** What ends a line that holds escapes. */
export const ESCAPED = " (esc)";

const LETTERS: Record<string, string> = { t: "\t", r: "\r", n: "\n", "\\": "\\" };
const ESCAPES = new Map(Object.entries(LETTERS).map(([letter, text]) => [text, `\\${letter}`]));

/** The line that an ` (esc)` pattern stands for. */
export function unescaped(pattern: string): string {
  return pattern.replace(
    /(?:\\x[\da-fA-F]{2})+|\\([trn\\])/g,
    (escapes, letter?: string) => {
      if (letter) return LETTERS[letter];
      const hexes = escapes.split("\\x").slice(1);
      return textOfBytes(Uint8Array.from(hexes, (hex) => parseInt(hex, 16)));
    },
  );
}

/** The ` (esc)` pattern for a line. `hidesFirst` keeps its first character from meaning anything. */
export function escaped(line: string, hidesFirst = false): string {
  // deno-lint-ignore no-control-regex
  const rest = line.slice(hidesFirst ? 1 : 0).replace(/[\0-\x1f\x7f\\\udc80-\udcff]/gu, hexEscape);
  return `${hidesFirst ? hexEscape(line[0]) : ""}${rest}${ESCAPED}`;
}

/** How a character that stands for one byte is written in an ` (esc)` line. */
export function hexEscape(character: string): string {
  return ESCAPES.get(character) ??
    `\\x${(character.charCodeAt(0) & 0xff).toString(16).padStart(2, "0")}`;
}
