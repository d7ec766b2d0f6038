export interface Encoding {
  name: "utf-8" | "utf-16le" | "utf-16be" | "windows-1252";
  hasMark: boolean;
}

export interface Decoded {
  /** Without a byte-order mark, and otherwise as the file has it. */
  text: string;
  encoding: Encoding;
}

const MARKS: readonly [Encoding["name"], number[]][] = [
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

/** Reads text as people save it. Returns nothing for bytes that are not text. */
export function decode(bytes: Uint8Array): Decoded | undefined {
  const [marked, mark = []] =
    MARKS.find(([, mark]) => mark.every((byte, i) => bytes[i] === byte)) ?? [];
  const name = marked ?? unmarkedUtf16(bytes) ?? "utf-8";
  const body = bytes.subarray(mark.length);
  const hasMark = marked !== undefined;
  let decoded: Decoded;
  try {
    const text = new TextDecoder(name, { fatal: true, ignoreBOM: true }).decode(body);
    decoded = { text, encoding: { name, hasMark } };
  } catch {
    if (name !== "utf-8") return undefined;
    decoded = {
      text: new TextDecoder("windows-1252").decode(body),
      encoding: { name: "windows-1252", hasMark },
    };
  }
  return looksBinary(decoded) ? undefined : decoded;
}

/** In any script, spaces and line ends are a zero byte and another, which shows the order. */
function unmarkedUtf16(bytes: Uint8Array): Encoding["name"] | undefined {
  const sample = bytes.subarray(0, 2 ** 16);
  if (!sample.includes(0)) return undefined;
  const count = (test: (byte: number, i: number) => boolean): number => sample.filter(test).length;
  const zeros = count((byte) => byte === 0);
  const others = new TextDecoder().decode(sample.filter(Boolean), { stream: true });
  // deno-lint-ignore no-control-regex
  const isDamagedUtf8 = zeros <= sample.length / 4 && !/[\ufffd\x01-\x08\x0e-\x1f]/.test(others);
  if (isDamagedUtf8) return undefined;
  const [little, big] = [0, 1].map((parity) =>
    count((byte, i) =>
      i % 2 === parity && sample[i ^ 1] === 0 && byte > 0 &&
      (byte <= 0x20 || zeros > sample.length / 4)
    )
  );
  return little > big ? "utf-16le" : big > little ? "utf-16be" : undefined;
}

function looksBinary({ text, encoding }: Decoded): boolean {
  if (text.includes("\0")) return true;
  // Any bytes at all decode in the guessed encodings, so there the controls have to tell.
  if (encoding.name === "utf-8" || encoding.hasMark) return false;
  const sample = text.slice(0, 4096);
  // deno-lint-ignore no-control-regex
  return (sample.match(/[\x01-\x08\x0e-\x19\x1c-\x1f\p{Co}\p{Cn}]/gu)?.length ?? 0) >
    sample.length / 32;
}

/** The inverse of `decode`. Returns nothing if the encoding lacks one of the characters. */
export function encode(text: string, { name, hasMark }: Encoding): Uint8Array | undefined {
  const marked = hasMark ? `\ufeff${text}` : text;
  if (name === "utf-8") return new TextEncoder().encode(marked);
  if (name === "windows-1252") {
    const repertoire = new TextDecoder(name).decode(
      Uint8Array.from({ length: 256 }, (_, byte) => byte),
    );
    const mark = hasMark ? MARKS[0][1] : [];
    const bytes = new Uint8Array(mark.length + text.length);
    bytes.set(mark);
    for (let i = 0; i < text.length; i++) {
      const byte = repertoire.indexOf(text[i]);
      if (byte < 0) return undefined;
      bytes[mark.length + i] = byte;
    }
    return bytes;
  }
  const view = new DataView(new ArrayBuffer(2 * marked.length));
  for (let i = 0; i < marked.length; i++) {
    view.setUint16(2 * i, marked.charCodeAt(i), name === "utf-16le");
  }
  return new Uint8Array(view.buffer);
}
