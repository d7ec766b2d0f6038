import { assert, assertEquals, assertMatch, assertThrows } from "@std/assert";
import fc from "fast-check";
import { fnv1a } from "../../../lib/literate/baseline/fingerprint.ts";
import { formatBaseline, parseBaseline } from "../../../lib/literate/baseline/format.ts";
import { inFolder, ROOT, totalOf } from "../../support/command.ts";
import { joined, property } from "../../support/property.ts";

const awkward = fc.constantFrom(
  '"',
  "\\",
  "\n",
  "\r",
  " ",
  "<<<<<<<",
  "\x1b",
  "\u2028",
  "\u202e",
  "\udc80",
);
const text = joined(fc.oneof(awkward, fc.string({ unit: "binary", maxLength: 2 })), 4, 0, "");
const entry = fc.record({
  file: text,
  heading: text,
  excerpt: text,
  implementation: text,
  fingerprint: text.map(fnv1a),
  order: fc.option(fc.integer({ min: 1, max: 99 }), { nil: undefined }),
}, { noNullPrototype: true });

property("any entry is one safe line, and reads back", 2000, [entry], (entry) => {
  const written = formatBaseline([entry]);
  const [{ place: _, ...read }, ...rest] = parseBaseline({ text: written });
  assertEquals([read, rest], [entry, []]);
  assert(/^[^\p{Cc}\p{Cs}\u2028-\u202e]+\n[^\p{Cc}\p{Cs}\u2028-\u202e]+\n$/u.test(written));
});

property("the hash is FNV-1a", 1000, [text], (text) => {
  let hash = 0xcbf29ce484222325n;
  for (const unit of text.split("")) {
    hash = BigInt.asUintN(64, (hash ^ BigInt(unit.charCodeAt(0))) * 0x100000001b3n);
  }
  assertEquals(fnv1a(text), hash.toString(16).padStart(16, "0"));
});

Deno.test("what is no baseline is refused, with its line", () => {
  const good = '"a" "" "x" "c" 0123456789abcdef';
  for (
    const [text, line, why] of [
      ["", 1, "not a baseline"],
      [`# Notes\n${good}`, 1, "not a baseline"],
      ["wanda baseline 1\n  \nx", 3, "not an entry"],
      ["wanda baseline 2\n", 1, "needs a newer wanda"],
      [`wanda baseline 1\r\n${good}\r\n<<<<<<< HEAD\r\n`, 3, "merge conflict"],
      ["<<<<<<< HEAD\nwanda baseline 1\n", 1, "merge conflict"],
      [`wanda baseline 1\n\n${good} more`, 3, "not an entry"],
      [`wanda baseline 1\n${good.replace("x", "\\x")}`, 2, "not an entry"],
    ]
  ) {
    const { diagnostic } = assertThrows(() => parseBaseline({ text }), Error, why);
    assertEquals(diagnostic.location.line, line, text);
  }
});

// People keep baselines, so this one must hold in every later release. Never record it again.
inFolder("a baseline of format 1 still holds, from any folder", {}, async ({ wanda }) => {
  const folder = `${ROOT}tests/literate/baseline/format_1`;
  const args = ["spec", "--allow-shell", `--baseline=${folder}/known.txt`, folder];
  const markdown = await wanda(args);
  assertEquals(totalOf(markdown), "1 passed, 0 failed, 7 skipped, 1 warning");
  assertMatch(
    markdown.stderr,
    /manual.md:10:1: warning: the command is not given this test's input/,
  );
  assertEquals(totalOf(await wanda([...args, "--cram"])), "0 passed, 0 failed, 1 skipped");
});
