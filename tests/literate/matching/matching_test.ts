import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { align, matchesAll } from "../../../lib/literate/matching/alignment.ts";
import { textOfBytes } from "../../../lib/core/bytes.ts";
import { escaped, unescaped } from "../../../lib/literate/matching/escapes.ts";
import { judge } from "../../../lib/literate/matching/judge.ts";
import { SHELL_PROMPTS } from "../../../lib/literate/model/test.ts";
import { property } from "../../support/property.ts";

/** What the expectation would have to be, or true if it passes. */
async function revisionOf(test, answer) {
  const verdict = await judge(test, answer, { usesPatterns: true });
  return verdict.kind === "pass" || verdict.mismatch.revised.text;
}

const revised = (expected, text, kind = "output") =>
  revisionOf({ kind: "example", expectation: { kind, text: expected } }, { kind, text });

const revisedTranscript = (expected, text, status = 0) =>
  revisionOf(
    {
      kind: "shell-command",
      prompts: SHELL_PROMPTS,
      block: [],
      expectation: { text: expected },
    },
    { kind: "output", text, process: { status } },
  );

Deno.test("a pattern is for a whole line, and equality comes first", async () => {
  for (
    const [expected, actual, result] of [
      ["a.c (re)", "abc", true],
      ["a|b (re)", "ab", "ab"],
      ["( (re)", "( (re)", true],
      ["a?c* (glob)", "a😀c.", true],
      ["a\\*[b] (glob)", "a*[b]", true],
      ["a\\* (glob)", "ab", "ab"],
      ["\\xc3\\xa9\\t\\\\ (esc)", "é\t\\", true],
      ["a\n\\d (re*)\nb", "a\nb", true],
      ["\\d (re*)", "", true],
      ["\\d (re*)\nold\nx* (glob)", "1\n2\nnew\nxy", "\\d (re*)\nnew\nx* (glob)"],
      ["a", "a\x1b", "a\\x1b (esc)"],
    ]
  ) assertEquals(await revised(expected, actual), result, expected);
});

Deno.test("an error's patterns may match anywhere in it", async () => {
  assertEquals(await revised("line \\d+ (re)", "Trace\nline 7\nboom", "error"), true);
  assertEquals(await revised("ace\nline ? (glob)\nbo", "Trace\nline 7\nboom", "error"), true);
  assertEquals(await revised("line \\d (re)", "at line 7", "error"), "at line 7");
});

Deno.test("a transcript has statuses, dots, spacing and last newlines", async () => {
  for (
    const [expected, output, status, result] of [
      ["a\n", "a", 0, true],
      ["a (no-eol)\n", "a", 0, true],
      ["a (no-eol)\n", "a\n", 0, "a\n"],
      ["a\n\n", "a\n", 0, true],
      ["a\n", "a\n\n", 0, "a\n\n"],
      ["", "\n", 0, "\n"],
      ["...\n[2]\n\n", "x\ny\n", 2, true],
      ["...\n[2]\n\n", "x\n", 0, "...\n\n"],
      ["[3]\n", "[3]\n", 0, "[3]\n[0]\n"],
      ["[3]\n[0]\n", "[3]\n", 0, true],
      ["", "> a\n$ b\n...\n", 0, "\\x3e a (esc)\n\\x24 b (esc)\n\\x2e.. (esc)\n"],
    ]
  ) assertEquals(await revisedTranscript(expected, output, status), result, expected);
});

const pattern = fc.record({
  text: fc.constantFrom("a", "b", "."),
  count: fc.constantFrom("", "", "*", "?", "+"),
});

property("matching agrees with a regular expression, and aligning makes it hold", 2000, [
  fc.array(pattern, { maxLength: 6 }),
  fc.array(fc.constantFrom("a", "b"), { maxLength: 8 }),
], (written, lines) => {
  const expanded = (all) =>
    all.flatMap(({ text, count = "" }) => {
      const [isOptional, repeats] = [/[*?]/.test(count), count === "*"];
      const first = { text, count, isOptional, repeats, isSpecial: count !== "" || text === "." };
      return count === "+"
        ? [first, { ...first, isOptional: true, repeats: true, first }]
        : [first];
    });
  const patterns = expanded(written);
  const fits = ({ text }, index) => text === "." || text === lines[index];
  const holds = (patterns) =>
    new RegExp(`^${patterns.map(({ text, count = "" }) => text + count).join("")}$`)
      .test(lines.join(""));
  assertEquals(matchesAll(patterns, lines.length, fits), holds(written));
  const aligned = align(patterns, lines, fits).map((each) =>
    each.text ? each : { text: lines[each] }
  );
  assert(holds(aligned));
  const checked = (patterns) => patterns.filter(({ isOptional }) => !isOptional).length;
  assert(checked(aligned) >= Math.min(checked(patterns), lines.length));
  if (holds(written)) assertEquals(expanded(aligned), patterns);
});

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
