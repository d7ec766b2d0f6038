import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { textOfBytes } from "../../../lib/core/bytes.ts";
import { escaped, unescaped } from "../../../lib/literate/matching/escapes.ts";
import { property } from "../../support/property.ts";

property("any bytes can be expected", 2000, [fc.uint8Array({ maxLength: 8 })], (bytes) => {
  const text = textOfBytes(bytes);
  const written = escaped(text);
  assert(written.isWellFormed());
  assertEquals(unescaped(written.slice(0, -" (esc)".length)), text);
  const plain = (text) => text.replace(/\ufffd+/g, "\ufffd");
  assertEquals(
    plain(text.toWellFormed()),
    plain(new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes)),
  );
});
