/** An example's text as it is compared: LF line ends, and none at either edge. */
export function normalised(text: string): string {
  let start = 0;
  let end = text.length;
  while (isLineEnd(text[start])) start++;
  while (isLineEnd(text[end - 1])) end--;
  return text.slice(start, end).replaceAll("\r\n", "\n");
}

function isLineEnd(character: string | undefined): boolean {
  return character === "\r" || character === "\n";
}
