/** The text as one shell word. */
export function shellWord(text: string): string {
  return isPlainWord(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** Whether the text means the same to a shell inside any quotes as outside them. */
export function isPlainWord(text: string): boolean {
  return /^[\w./:=@+,-]+$/.test(text);
}
