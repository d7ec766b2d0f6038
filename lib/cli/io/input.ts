import { diagnostic } from "../../core/diagnostic.ts";
import { LIMITS } from "../../core/limits.ts";
import { withoutPreamble } from "../../core/preamble.ts";
import { locate, type Source } from "../../core/source.ts";
import { causeOf, unreadable } from "../failure.ts";
import { decode, type Decoded } from "./encoding.ts";
import { warn } from "./output.ts";

export const STDIN = "-";

export interface TextFile extends Decoded {
  name: string;
  bytes: Uint8Array;
}

/** The one way that programs and specs are read. */
export function readText(path: string): TextFile {
  const name = path === STDIN ? "<stdin>" : path;
  const bytes = readBytes(path, name);
  const decoded = decode(bytes);
  if (!decoded) throw unreadable(name, "it is binary, not UTF-8 or UTF-16 text");
  if (decoded.encoding.name === "windows-1252") {
    const offset = new TextDecoder().decode(bytes).indexOf("\ufffd");
    const { line } = locate({ source: decoded, offset, length: 1 });
    warn(diagnostic(`${name} is not UTF-8 (see line ${line}), so it is read as Windows-1252`));
  }
  return { ...decoded, name, bytes };
}

export function readProgram(path: string): Source {
  const { name, text } = readText(path);
  return { name, text: withoutPreamble(text.replace(/\r\n?/g, "\n")) };
}

function readBytes(path: string, name: string): Uint8Array {
  let bytes: Uint8Array | undefined;
  try {
    using file = path === STDIN ? undefined : Deno.openSync(path);
    bytes = readUpTo(file ?? Deno.stdin, LIMITS.inputSize);
  } catch (error) {
    throw unreadable(name, causeOf(error));
  }
  if (bytes) return bytes;
  throw unreadable(name, `it is larger than the limit of ${LIMITS.inputSize / 2 ** 20} MB`);
}

/** Reads rather than asks for the size, since pipes and devices have none. */
function readUpTo(
  reader: { readSync(buffer: Uint8Array): number | null },
  limit: number,
): Uint8Array | undefined {
  let buffer = new Uint8Array(2 ** 16);
  let length = 0;
  for (let count; (count = reader.readSync(buffer.subarray(length))) !== null;) {
    length += count;
    if (length > limit) return undefined;
    if (length === buffer.length) buffer = new Uint8Array(buffer.buffer.transfer(2 * length));
  }
  return buffer.subarray(0, length);
}
