const SHEBANG = /^#!.*/;
const FRONT_MATTER = /^---[ \t]*(?:\r\n?|\n)[\w-]+:[^]*?[\r\n](?:---|\.\.\.)[ \t]*(?=[\r\n]|$)/;
/** Two rules in a document can look like front matter, but not with a fence or a test between. */
const TEST = /^\s*(?:```|~~~|->\s|[=?]+>|= )/m;

/** Drops a byte-order mark, and blanks a `#!` line or front matter, keeping every line's number. */
export function withoutPreamble(text: string): string {
  const blank = (preamble: string): string =>
    TEST.test(preamble) ? preamble : preamble.replace(/[^\r\n]/g, "");
  return text.replace(/^\ufeff/, "").replace(SHEBANG, "").replace(FRONT_MATTER, blank);
}
