const SHEBANG = /^#!.*/;
/** A first `key:` is required, so that a document that starts with a rule keeps what follows. */
const FRONT_MATTER = /^---[ \t]*(?:\r\n?|\n)[\w-]+:[^]*?[\r\n](?:---|\.\.\.)[ \t]*(?=[\r\n]|$)/;

/** Drops a byte-order mark, and blanks a `#!` line or front matter, keeping every line's number. */
export function withoutPreamble(text: string): string {
  const blank = (preamble: string): string => preamble.replace(/[^\r\n]/g, "");
  return text.replace(/^\ufeff/, "").replace(SHEBANG, "").replace(FRONT_MATTER, blank);
}
