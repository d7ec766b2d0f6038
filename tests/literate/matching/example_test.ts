import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { joined, samples } from "../../support/property.ts";
import { error, example, mismatchOf, output, PASSES, revisionOf, table } from "./judged.ts";

const revisedOutput = (expected, actual, options) =>
  revisionOf(example(output(expected)), output(actual), options);

table("a pattern is for a whole line, and equality comes first", revisedOutput, [
  ["a.c (re)", "abc", PASSES],
  ["a|b (re)", "ab", "ab"],
  ["( (re)", "( (re)", PASSES],
  ["( (re)", "(", "("],
  ["a+ (re)\n* (glob)", "a+ (re)\nb", PASSES],
  ["a?c* (glob)", "a😀c.", PASSES],
  ["a\\*[b] (glob)", "a*[b]", PASSES],
  ["a\\* (glob)", "ab", "ab"],
  ["\\xc3\\xa9\\t\\\\ (esc)", "é\t\\", PASSES],
  ["a. (esc)", "ab", "ab"],
  ["a\\t (?)\nb", "a\\t\nb", PASSES],
  ["a\n\\d (re*)\nb", "a\nb", PASSES],
  ["\\d (re*)", "", PASSES],
  ["\\d (re*)", "a", "\\d (re*)\na"],
  ["\\d (re)", "", ""],
  ["\\d (re)", "1\n2", "\\d (re)\n2"],
  ["\\d (re+)", "1\n2", PASSES],
  ["\\d (re*)\nold\nx* (glob)", "1\n2\nnew\nxy", "\\d (re*)\nnew\nx* (glob)"],
  ["a", "a\x1b", "a\\x1b (esc)"],
  ["a", "b (re)", "b (re) (esc)"],
  ["a\ufffd", "a\udc80", PASSES],
  ["a\udc80\n* (glob)", "a\udc80\nb", PASSES],
  ["a", "ba", "ba"],
  ["\na\r\nb\n", "a\nb", PASSES],
]);

table("options change what matches, and what is written", revisedOutput, [
  ["a* (glob)", "ab", { usesPatterns: false }, "ab"],
  ["a", "b (re)", { usesPatterns: false }, "b (re)"],
  ["a  \nb", "a\nb", {}, "a\nb"],
  ["a  \nb", "a\nb", { ignoresTrailingSpaces: true }, PASSES],
  ["a* (glob)\nb", "ab\nc", { skipsDiff: true }, "ab\nc"],
]);

const revisedError = (expected, actual) => revisionOf(example(error(expected)), error(actual));

table("an error's patterns may match anywhere in it", revisedError, [
  ["line \\d+ (re)", "Trace\nline 7\nboom", PASSES],
  ["ace\nline ? (glob)\nbo", "Trace\nline 7\nboom", PASSES],
  ["in", "line 7", PASSES],
  ["line \\d (re)", "at line 7", "at line 7"],
  ["rac\nline ? (glob)", "Trace\nline 7", "Trace\nline ? (glob)"],
  ["line ? (glob)\noo", "line 7\nboom", "line ? (glob)\nboom"],
]);

Deno.test("a plain error passes just where it is a part of the text", async () => {
  const text = joined(fc.constantFrom("a", "b", "ab", "ba", "aba"), 3, 1, "\n");
  for (const [expected, actual] of samples(fc.tuple(text, text), 3000, 1000)) {
    const passes = await revisedError(expected, actual) === PASSES;
    assertEquals(passes, actual.includes(expected), JSON.stringify([expected, actual]));
  }
});

async function revisedStreams(expectation, answer, options) {
  const { revised } = await mismatchOf(example(expectation), answer, options) ?? {};
  return revised ? { otherText: undefined, ...revised } : PASSES;
}

const withStderr = (answer, stderr) => ({ ...answer, process: { stderr } });

table("both streams are checked, if both are written", revisedStreams, [
  [output("a"), output("a", "oops"), PASSES],
  [output("a", "oo"), output("a", "oops\n"), PASSES],
  [output("a", "oo"), output("b", "oops"), output("b", "oo")],
  [output("a", "oh"), output("a", "oops"), output("a", "oops")],
  [output("a", "oh"), output("a", ""), output("a")],
  [output("a"), output("b", "oops"), output("b")],
  [error("oo", "a"), error("oops", "a\n"), PASSES],
  [error("oo", "a"), error("oops", "ab"), error("oo", "ab")],
]);

table("output may become an error, and the reverse", revisedStreams, [
  [output("oo"), error("oops"), error("oops")],
  [output("o* (glob)"), error("oops"), error("o* (glob)")],
  [output("o* (glob)"), error("oops", "on"), error("oops", "o* (glob)")],
  [output("a"), error("oops", "ab"), error("oops", "ab")],
  [output("a"), error("oops", "a"), { usesPatterns: false }, error("oops")],
  [output("a", "oo"), error("oops", "a"), { usesPatterns: false }, error("oo", "a")],
  [output("a", "oo"), error("oops", ""), error("oo")],
  [output("a"), withStderr(error("b", "b"), "\n"), error("b")],
  [output("a"), withStderr(error("oops", "a"), "oops"), error("oops", "a")],
  [error("oo"), output("a", "oops"), output("a", "oo")],
  [error(""), output("a", "oops"), output("a", "oops")],
]);

const afterPreludes = (printed, expectation) =>
  example(expectation, { prelude: { tests: printed.map((text) => example(output(text))) } });

table("what preludes print may be left out", revisionOf, [
  [afterPreludes(["p"], output("a")), output("p\na"), PASSES],
  [afterPreludes(["p"], output("p\na")), output("p\na"), PASSES],
  [afterPreludes(["p"], output("a")), output("q\na"), "q\na"],
  [afterPreludes(["p"], output("a")), output("p\nb"), "b"],
  [afterPreludes(["p", "", "q"], output("a")), output("p\nq\na"), PASSES],
  [afterPreludes(["p"], error("oops", "a")), error("oops", "p\na"), PASSES],
]);

const hintFor = async (test, answer) => (await mismatchOf(test, answer)).hint?.split(/[:;] /)[0];
const expecting = (text) => example(output(text));

table("a common mistake is named, and no other", hintFor, [
  [expecting("a"), output("b"), undefined],
  [expecting("a "), output("a"), "only trailing spaces differ"],
  [
    expecting("a+ (re) "),
    output("aa"),
    "trailing spaces keep a line from being a pattern or a status",
  ],
  [expecting("(a) \nb"), output("(a) \nc"), undefined],
  [expecting("a (regex+)"), output("a"), "scrut's `(regex+)` is written `(re+)` here"],
  [expecting("a (escaped)"), output("a"), "scrut's `(escaped)` is written `(esc)` here"],
  [expecting("b\na (regex)"), output("c\na"), "scrut's `(regex)` is written `(re)` here"],
  [expecting("a (regex)\nb"), output("a (regex)\nc"), undefined],
  [example(output("a", "oo")), error("oops", "a"), "only the order is wrong"],
  [example(output("a", "oo")), error("oops", "b"), undefined],
  [example(output("a", "oh")), error("oops", "a"), undefined],
  [expecting("a"), withStderr(error("a", "a"), ""), undefined],
  [afterPreludes(["p"], output("a")), output("p\nb"), "what the prelude prints is left out"],
]);
