import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { joined, samples } from "../../support/property.ts";
import {
  error,
  example,
  exited,
  mismatchOf,
  output,
  PASSES,
  replInput,
  revisionOf,
  shellCommand,
  table,
} from "./judged.ts";

const IGNORED = { spaceChange: "ignored" };
const HINTED = { spaceChange: "hinted" };
const revised = (test, answer) => revisionOf(test, answer, IGNORED);
const afterPrelude = (printed, text) =>
  example(output(text), { prelude: { tests: [example(output(printed))] } });

table("runs of spaces and tabs are equal, in patterns too", revised, [
  [shellCommand("a  b* (glob)\n"), exited("a\tbc\n"), PASSES],
  [shellCommand("a\\tb\\\\t (esc)\n"), exited("a  b\\t\n"), PASSES],
  [shellCommand("a\\tb\n"), exited("a  b\n"), "a  b\n"],
  [shellCommand("a\\tb (re)\nc\n"), exited("a\tb\nc \n"), PASSES],
  [shellCommand("a* (glob)\nb\n"), exited("a  a\nb \n"), PASSES],
  [shellCommand("a b\na* (glob)\n"), exited("a  b\naa\n"), PASSES],
  [replInput("a\n"), output("a \r\n  \r\n"), PASSES],
  [example(output("a")), output("a\n "), PASSES],
  [example(error("b  c")), error("a b\tc d"), PASSES],
  [example(output("a", "b  c")), output("a", "b c"), PASSES],
  [afterPrelude("p  q", "a"), output("p\tq\na"), PASSES],
]);

table("an update leaves the lines that match so, and writes others as they are", revised, [
  [shellCommand("a    b\nc\n"), exited("a\tb\nd\te \n"), "a    b\nd\te \n"],
  [shellCommand("a  * (glob)\nc\n"), exited("a\tb\nd\n"), "a  * (glob)\nd\n"],
  [shellCommand("c\n"), exited("\x1bd  \te\n"), "\\x1bd  \\te (esc)\n"],
  [replInput("c\n"), output("d  e\r\n"), "d  e\n"],
  [shellCommand("c\n"), exited(" \nd\n"), "\nd\n"],
  [example(output("c")), output("d\n \n\ne"), "d\n\n\ne"],
  [shellCommand("c\n \nc\n"), exited("d\n\nd\n"), "d\n \nd\n"],
]);

table(
  "without the flag, a failure that it would excuse says so",
  async (text, options) => (await mismatchOf(shellCommand("a b\n"), exited(text), options)).hint,
  [
    ["a  b\n", HINTED, "it would pass with --ignore-space-change"],
    ["a b \n", HINTED, "only trailing spaces differ\nit would pass with --ignore-space-change"],
    ["a  c\n", HINTED, undefined],
    ["a  b\n", {}, undefined],
    ["a  b\n", { ...HINTED, skipsDiff: true }, undefined],
  ],
);

Deno.test("texts match just where their words and indents agree, and a revision matches", async () => {
  const gap = fc.constantFrom("", " ", "  ", "\t", " \t");
  const line = fc.tuple(gap, fc.constant("a"), gap, fc.constantFrom("b", "b", "c"), gap).map((
    parts,
  ) => parts.join(""));
  const text = joined(line, 2, 1, "\n");
  const wordsOf = (text) => text.split("\n").map((line) => line.trimEnd().split(/\s+/));
  const kinds = [
    [(text) => example(output(text)), output],
    [shellCommand, (text) => exited(`${text}\n`)],
    [replInput, (text) => output(`${text}\n`)],
  ];
  for (const [expected, actual] of samples(fc.tuple(text, text), 3000, 300)) {
    const agree = JSON.stringify(wordsOf(expected)) === JSON.stringify(wordsOf(actual));
    for (const [testOf, answerOf] of kinds) {
      const revision = await revised(testOf(expected), answerOf(actual));
      assertEquals(revision === PASSES, agree, JSON.stringify([expected, actual]));
      if (!agree) assertEquals(await revised(testOf(revision), answerOf(actual)), PASSES);
    }
  }
});
