import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { setColorEnabled } from "@std/fmt/colors";
import { difference } from "../../../lib/literate/reporters/difference.ts";
import { REPORTERS } from "../../../lib/literate/reporters/mod.ts";

const HOSTILE = '<a b="c">&]]> # SKIP\nnot ok\x1b[31m\0';
const test = {
  file: "a#.md",
  line: 3,
  functionality: HOSTILE,
  body: HOSTILE,
  input: null,
  kind: "output",
  expected: HOSTILE,
  heading: HOSTILE,
  paragraph: "",
};
const RESULTS = [
  { test, implementation: "x", status: "passed", outcome: { kind: "output", text: HOSTILE } },
  {
    test,
    implementation: HOSTILE,
    status: "failed",
    outcome: { kind: "output", text: `${HOSTILE}!` },
    revised: { kind: "output", expected: `${HOSTILE}!` },
  },
  { test, implementation: "z", status: "skipped", outcome: { kind: "broken", text: "not today" } },
].map((result) => ({ ...result, seconds: 0.5 }));

function report(name) {
  setColorEnabled(false);
  const reporter = REPORTERS[name]({
    verbose: true,
    warnings: [],
    notes: [],
    inRepository: String,
    jobs: RESULTS,
    rerun: () => "again",
  });
  return [
    reporter.start?.(),
    ...RESULTS.map((result) => reporter.result?.(result)),
    reporter.finish(RESULTS),
  ].join("");
}

Deno.test("json keeps text exactly", () => {
  const { passed, failed, skipped, results } = JSON.parse(report("json"));
  assertEquals([passed, failed, skipped], [1, 1, 1]);
  assertEquals(results.map(({ actual }) => actual), [HOSTILE, `${HOSTILE}!`, null]);
});

Deno.test("text cannot add a line or a directive to tap", () => {
  const lines = report("tap").split("\n").filter((line) => /^\S/.test(line));
  assertEquals(lines.map((line) => line.replace(/ - .*/, "")), [
    "TAP version 13",
    "ok 1",
    "not ok 2",
    "ok 3",
    "1..3",
  ]);
  assertEquals(lines.map((line) => /[^\\]#/.test(line)), [false, false, false, true, false]);
});

Deno.test("text cannot add a tag to junit", () => {
  const xml = report("junit");
  const tags =
    "?xml testsuites testsuite testcase testcase failure /failure /testcase testcase skipped /testcase /testsuite /testsuites";
  assertEquals(xml.match(/(?<=<)[^\s>]+/g).join(" "), tags);
  assertStringIncludes(xml, 'tests="3" failures="1" errors="0" skipped="1" time="1.500"');
  assert(!xml.includes("\0") && !xml.includes("]]>"));
});

Deno.test("text cannot command the terminal in pretty", () => {
  assert(!report("pretty").includes("\x1b"));
  assert(report("pretty").endsWith("1 passed, 1 failed, 1 skipped\n"));
});

Deno.test("a report for machines says when the run was interrupted", () => {
  for (const name of ["json", "tap", "junit"]) {
    assertStringIncludes(
      REPORTERS[name]({ warnings: [], notes: [] }).finish([], true),
      "interrupted",
    );
  }
});

Deno.test("junit counts an interruption, and its names outlast a move", () => {
  const junit = (line) =>
    REPORTERS.junit({ warnings: [], notes: [] }).finish(
      [0, 0].map((i) => ({ ...RESULTS[i], test: { ...test, line } })),
      true,
    );
  const names = (xml) => xml.match(/testcase name="[^"]*"/g);
  assertStringIncludes(junit(3), '<testsuites tests="3" failures="0" errors="1"');
  assertEquals([names(junit(3)), new Set(names(junit(3))).size], [names(junit(9)), 3]);
});

Deno.test("tap and junit clip long values", () => {
  const result = { ...RESULTS[1], outcome: { kind: "output", text: "\x01".repeat(1e6) } };
  assert(REPORTERS.tap({ warnings: [], notes: [] }).result(result).length < 30_000);
  assert(REPORTERS.junit({ warnings: [], notes: [] }).finish([result]).length < 60_000);
});

Deno.test("a difference shows what cannot be seen", () => {
  setColorEnabled(false);
  const sides = (expected, actual) =>
    difference(expected.split("\n"), actual.split("\n")).filter((line) => /^[-+]/.test(line));
  assertEquals(sides("a b", "a\tb"), ["- a·b", "+ a⇥b"]);
  assertEquals(sides("a\u00a0b", "a b"), ["- a<U+00A0>b", "+ a·b"]);
  assertEquals(sides("a\u200b", "a"), ["- a<U+200B>", "+ a"]);
  assertEquals(sides("\u00e9", "e\u0301"), ["- <U+00E9>", "+ e<U+0301>"]);
  assertEquals(sides("a\n\nb", "a\nb"), ["- (empty line)"]);
});

Deno.test("a difference deep in a long line is still shown", () => {
  setColorEnabled(false);
  const line = (middle) => `${"1 ".repeat(50_000)}${middle}${" 1".repeat(50_000)}`;
  const shown = difference([line("old")], [line("new")]).join("\n");
  assert(shown.includes(" old ") && shown.includes(" new ") && shown.length < 1000);
});
