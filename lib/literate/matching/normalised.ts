/** An example's text as it is compared: LF line ends, and none at either edge. */
export function normalised(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && "\r\n".includes(text[start])) start++;
  while (end > start && "\r\n".includes(text[end - 1])) end--;
  return text.slice(start, end).replaceAll("\r\n", "\n");
}
