import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { setColorEnabled } from "@std/fmt/colors";
import { difference } from "../../../lib/literate/reporters/difference.ts";
import { REPORTERS } from "../../../lib/literate/reporters/registry.ts";

const HOSTILE = '<a b="c">&]]> # SKIP\nnot ok\x1b[31m\0';
const test = {
  kind: "example",
  file: "a#.md",
  line: 3,
  functionality: HOSTILE,
  body: HOSTILE,
  input: null,
  expectation: { kind: "output", text: HOSTILE },
  heading: HOSTILE,
  paragraph: "",
};
const wrong = { kind: "output", text: `${HOSTILE}!` };
const reason = { kind: "marked" };
const RESULTS = [
  { implementation: "x", outcome: test.expectation, verdict: { kind: "pass" } },
  {
    implementation: HOSTILE,
    outcome: wrong,
    verdict: { kind: "fail", mismatch: { revised: wrong } },
  },
  { implementation: "z", outcome: { kind: "not-run", reason }, verdict: { kind: "skip", reason } },
].map((result) => ({ ...result, test, seconds: 0.5 }));

const FORMATS = {};
for (const [name, load] of Object.entries(REPORTERS)) FORMATS[name] = (await load()).format;

function report(name, results = RESULTS, isInterrupted = false) {
  setColorEnabled(false);
  const reporter = FORMATS[name].create({
    jobs: results,
    isVerbose: true,
    notes: [],
    inRepository: String,
    rerun: () => "again",
  });
  return [
    reporter.start?.(),
    ...results.map((result) => reporter.result?.(result)),
    reporter.finish({ results, warnings: [], updated: new Set(), isInterrupted }),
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

Deno.test("text cannot command the terminal, in any report", () => {
  for (const name in FORMATS) assert(!report(name).includes("\x1b"), name);
  assert(report("pretty").endsWith("1 passed, 1 failed, 1 skipped\n"));
});

Deno.test("a report for machines says when the run was interrupted", () => {
  for (const name of ["json", "tap", "junit"]) {
    assertStringIncludes(report(name, [], true), "interrupted");
  }
});

Deno.test("junit counts an interruption, and its names outlast a move", () => {
  const junit = (line) =>
    report("junit", Array(2).fill({ ...RESULTS[0], test: { ...test, line } }), true);
  const names = (xml) => xml.match(/testcase name="[^"]*"/g);
  assertStringIncludes(junit(3), '<testsuites tests="3" failures="0" errors="1"');
  assertEquals([names(junit(3)), new Set(names(junit(3))).size], [names(junit(9)), 3]);
});

Deno.test("tap and junit clip long values", () => {
  const result = { ...RESULTS[1], outcome: { kind: "output", text: "\x01".repeat(1e6) } };
  assert(report("tap", [result]).length < 30_000);
  assert(report("junit", [result]).length < 60_000);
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
