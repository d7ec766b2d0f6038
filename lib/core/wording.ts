/** A whole number with thousands separators. `Intl` would add milliseconds to start-up. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** "1 step", "2,000 steps". */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** The text, with its middle left out if it is longer than `width`. */
export function clipped(text: string, width: number): string {
  if (text.length <= width) return text;
  const half = (width - 1) >> 1;
  return `${text.slice(0, half)}…${text.slice(-half)}`.toWellFormed();
}

/** The symbols, with the middle ones left out to fit `width`. None is cut, but a huge one is described. */
export function abridged(symbols: readonly string[], width: number): string[] {
  const end = (from: number, direction: number, room: number): string[] => {
    const kept: string[] = [];
    for (let at = from; at in symbols; at += direction) {
      const { length } = symbols[at];
      const noun = /^-?\d+$/.test(symbols[at]) ? "digit" : "character";
      const symbol = length > Math.max(width, 80) ? `‹${counted(length, noun)}›` : symbols[at];
      if ((room -= symbol.length + 1) < -1 && kept.length > 0) break;
      kept.push(symbol);
    }
    return kept;
  };
  const whole = end(0, 1, width);
  if (whole.length === symbols.length) return whole;
  const head = end(0, 1, width / 2);
  const tail = end(symbols.length - 1, -1, width / 2).slice(0, symbols.length - head.length)
    .reverse();
  return [...head, ...head.length + tail.length < symbols.length ? ["…"] : [], ...tail];
}

/** A piece of a program, as a message mentions it. */
export function quoted(text: string): string {
  return `\`${
    text.length > 80 && text.includes(" ")
      ? abridged(text.split(" "), 80).join(" ")
      : clipped(text, 80)
  }\``;
}

/** Spells out the characters that would command a terminal instead of showing on it. */
export function printable(text: string): string {
  // deno-lint-ignore no-control-regex
  return text.replace(/[\0-\x08\x0a-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g, codePointLabel);
}

/** "<U+00A0>". */
export function codePointLabel(character: string): string {
  return `<U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}>`;
}

/** Roughly the terminal cells that the text fills: CJK and emoji two, combining marks none. */
export function cellWidth(text: string): number {
  return text.replace(/[\u0300-\u036f]/g, "").replace(/[\u2e80-\ud7a3\uff01-\uff60]/g, "  ").length;
}
