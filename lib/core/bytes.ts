// A command's output is bytes. Those that are not UTF-8 are kept in text as lone surrogates, from
// U+DC80 up, so that a test can expect them.

const FIRST_STRAY = 0xdc00;

export const STRAY_BYTES = /[\udc80-\udcff]/gu;

export function textOfBytes(bytes: Uint8Array): string {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  const whole = decoder.decode(bytes);
  if (!whole.includes("\ufffd")) return whole;
  let text = "";
  let start = 0;
  for (let at = 0; at < bytes.length;) {
    const length = sequenceLength(bytes, at);
    if (length === 0) {
      if (start < at) text += decoder.decode(bytes.subarray(start, at));
      text += String.fromCharCode(FIRST_STRAY + bytes[at]);
      start = at + 1;
    }
    at += length || 1;
  }
  return text + decoder.decode(bytes.subarray(start));
}

/** The length of the UTF-8 character at an index, or 0 if there is none. */
function sequenceLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  const length = lead < 0x80 ? 1 : lead < 0xc2 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  for (let i = 1; i < length; i++) {
    const least = i === 1 && lead === 0xe0 ? 0xa0 : i === 1 && lead === 0xf0 ? 0x90 : 0x80;
    const most = i === 1 && lead === 0xed ? 0x9f : i === 1 && lead === 0xf4 ? 0x8f : 0xbf;
    if (lead > 0xf4 || !(bytes[at + i] >= least && bytes[at + i] <= most)) return 0;
  }
  return length;
}

/** The bytes that a text stands for, one character each. */
export function bytesOfText(text: string): string {
  const encoder = new TextEncoder();
  return text.replace(
    /[^\0-\x7f]/gu,
    (character) =>
      character.isWellFormed()
        ? String.fromCharCode(...encoder.encode(character))
        : String.fromCharCode(character.charCodeAt(0) & 0xff),
  );
}
