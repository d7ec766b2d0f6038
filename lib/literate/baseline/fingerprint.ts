import { withoutComment } from "../matching/comments.ts";
import type { Test } from "../model/test.ts";

const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));

/**
 * A hash of a test's own text and expectation, and of nothing that moving it would change. Baselines
 * hold these, so neither the parts nor the hash may change.
 */
export function fingerprintOf(test: Test): string {
  const { kind, otherText } = test.expectation;
  const input = test.kind === "example" ? test.input : null;
  const parts = [test.functionality, test.body, input, kind, withoutComment(test), otherText];
  return fnv1a(JSON.stringify(parts));
}

/** The 64-bit FNV-1a hash of UTF-16 code units, in two halves, since BigInt would be slow. */
export function fnv1a(text: string): string {
  let high = 0xcbf29ce4;
  let low = 0x84222325;
  for (let i = 0; i < text.length; i++) {
    low = (low ^ text.charCodeAt(i)) >>> 0;
    // The prime is 2^40 + 0x1b3.
    const product = low * 0x1b3;
    high = (Math.imul(high, 0x1b3) + Math.floor(product / 2 ** 32) + (low << 8)) >>> 0;
    low = product >>> 0;
  }
  return hexOf(high) + hexOf(low);
}

function hexOf(word: number): string {
  return HEX[word >>> 24] + HEX[word >>> 16 & 255] + HEX[word >>> 8 & 255] + HEX[word & 255];
}
