// Which test an entry means, without files or processes. A suite is written as { document: tests }, and a
// test as its heading, its text and its fate: `A:x-` is the test x, under A, which fails.
import { assertEquals } from "@std/assert";
import { Baseline } from "../../../lib/literate/baseline/baseline.ts";
import { fingerprintOf } from "../../../lib/literate/baseline/fingerprint.ts";
import { formatBaseline, parseBaseline } from "../../../lib/literate/baseline/format.ts";
import { entryFor, identitiesIn } from "../../../lib/literate/baseline/identity.ts";
import { findUnrecordable } from "../../../lib/literate/baseline/unrecordable.ts";
import { error, example, output, shellCommand, table } from "../matching/judged.ts";

const VERDICTS = {
  "+": { kind: "pass" },
  "-": { kind: "fail" },
  "~": { kind: "known-failure", source: "xfail" },
  "?": { kind: "skip" },
};
const SIGNS = {
  "pass": "+",
  "fail": "-",
  "skip": "?",
  "known-failure": "known",
  "unexpected-pass": "now-passes",
};

/** A document that is `null` exists, but is left out of the run. */
function runOn(suite, text, { isRecording = false, implementation = "c" } = {}) {
  const results = [];
  const documents = new Map();
  for (const [file, written] of Object.entries(suite).filter(([, written]) => written !== null)) {
    const own = Array.from(written.matchAll(/(\w):(\w)(.)/g), ([, heading, body, fate]) => {
      const test = example(output(""), { heading, body, input: null });
      return { test, implementation, verdict: VERDICTS[fate] };
    });
    documents.set(file, own.map(({ test }) => test));
    results.push(...own);
  }
  const baseline = new Baseline(parseBaseline({ text }), {
    documents,
    exists: (file) => file in suite,
    portableName: (_, name) => name,
    isRecording,
  });
  return { baseline, signs: results.map((result) => SIGNS[baseline.verdictOf(result).kind]) };
}

const recorded = (suite, text = formatBaseline([])) =>
  formatBaseline(runOn(suite, text, { isRecording: true }).baseline.recording().entries);

/** The second suite's verdicts under the first one's baseline, and then why any entries are idle. */
function afterChange(before, after, options) {
  const { baseline, signs } = runOn(after, recorded(before), options);
  return [...signs, ...baseline.idleEntries().map(({ reason }) => reason)].join(" ");
}

table("an entry follows its test, for a pass as for a failure", afterChange, [
  [{ a: "A:x- A:y+" }, { a: "A:x- A:y-" }, "known -"],
  [{ a: "A:x-" }, { a: "B:x+" }, "now-passes"],
  [{ a: "A:x-" }, { b: "B:x+" }, "now-passes"],
  [{ a: "A:x-", b: "A:y-" }, { b: "A:y- A:x+" }, "known + ambiguous"],
  [{ a: "A:x-", b: "A:y-" }, { b: "A:y- A:x-" }, "known known"],
  [{ a: "A:x+ A:x-" }, { b: "A:x- A:x+" }, "- now-passes"],
  [{ a: "A:x-", b: "A:x+" }, { a: "A:x+", b: "A:x-" }, "now-passes -"],
  [{ a: "A:x-" }, { a: "B:x- A:x+" }, "- now-passes"],
  [{ a: "A:x- B:x+" }, { a: "A:x+" }, "now-passes"],
]);

table("an entry that cannot tell its test excuses one failure, or is idle", afterChange, [
  [{ a: "A:x-" }, { a: "A:x+ A:x- A:x-" }, "+ known -"],
  [{ a: "A:x-" }, { a: "A:x+ A:x+" }, "+ + ambiguous"],
  [{ a: "A:x- B:x+" }, { a: "B:x+" }, "+ ambiguous"],
  [{ a: "A:x+ A:x-" }, { a: "A:x+" }, "+ ambiguous"],
  [{ a: "A:x-", b: "A:x+" }, { a: "", b: "A:x+" }, "+ ambiguous"],
  [{ a: "A:x- A:x-" }, { a: "A:x-" }, "known test-gone"],
  [{ a: "A:x-", b: "A:x-" }, { c: "A:x-" }, "known document-gone"],
  [{ a: "A:x-" }, { a: "A:x~" }, "known marked-xfail"],
]);

table("an entry is silent only if its document, test or implementation is left out", afterChange, [
  [{ a: "A:x-" }, { a: null, b: "A:x-" }, "-"],
  [{ a: "A:x-" }, { a: "A:x?" }, "?"],
  [{ a: "A:x-" }, { a: "A:x+ A:x?" }, "+ ?"],
  [{ a: "A:x-" }, { a: "A:x-" }, { implementation: "d" }, "-"],
  [{ a: "A:x-" }, { a: "A:x- A:x-" }, { implementation: "d" }, "- -"],
]);

/** The entries, and then how many are new and how many were dropped. */
function recordedAgain(before, after) {
  const { baseline } = runOn(after, recorded(before), { isRecording: true });
  const { entries, dropped } = baseline.recording();
  const names = entries.map(({ file, heading, excerpt, order = "" }) =>
    `${file}/${heading}:${excerpt}${order}`
  );
  return [...names.sort(), `+${baseline.newFailures.length}`, `-${dropped.length}`].join(" ");
}

table("recording keeps what did not run, and counts only real changes", recordedAgain, [
  [{ a: "A:x- A:y-" }, { a: "A:x+ A:z-" }, "a/A:z +1 -2"],
  [{ a: "A:x-" }, { a: "A:x~" }, "+0 -1"],
  [{ a: "A:x- A:y-" }, { b: "B:x- B:y?" }, "b/B:x b/B:y +0 -0"],
  [{ a: "A:x-" }, { a: null, b: "A:x-" }, "a/A:x b/A:x +1 -0"],
  [{ a: "A:x-" }, { a: "A:x+ A:x?" }, "a/A:x +0 -0"],
  [{ a: "A:x-" }, { a: "A:x+ A:x- B:x+" }, "a/A:x2 +0 -0"],
]);

Deno.test("a fingerprint tells inputs and expectations apart", () => {
  const tests = [
    example(output("a"), { input: null }),
    example(output("a"), { input: "1" }),
    example(error("a"), { input: null }),
    example(output("a", "b"), { input: null }),
  ];
  assertEquals(new Set(tests.map(fingerprintOf)).size, tests.length);
});

Deno.test("while recording, a pass is no surprise, and an entry shows a test's input", () => {
  assertEquals(runOn({ a: "A:x+" }, recorded({ a: "A:x-" }), { isRecording: true }).signs, ["+"]);
  const tests = [example(output(""), { body: "a", input: "b" }), shellCommand("", { body: "a" })];
  assertEquals(identitiesIn("a", tests).map((each) => entryFor(each, "c").excerpt), [
    "a <= b",
    "a",
  ]);
});

const KNOWN = { kind: "known-failure", source: "baseline" };
const failing = (outcome, test = example()) => ({
  test,
  implementation: "c",
  outcome,
  verdict: KNOWN,
});
const blocked = (kind, test) => failing({ kind: "error", text: "", updateBlocker: { kind } }, test);
const broken = (kind) => failing({ kind: "broken", fault: { kind } });
const withVerdict = (result, sign) => ({ ...result, verdict: VERDICTS[sign] });
const crashed = blocked("crashed");

table(
  "what would excuse too much is not recorded",
  (...results) => findUnrecordable(results)?.reason,
  [
    [blocked("not-found"), blocked("not-executable"), "never-started"],
    [broken("repl-did-not-start"), withVerdict(failing({ kind: "not-run" }), "?"), "never-started"],
    [blocked("not-found"), { ...crashed, implementation: "d" }, "never-started"],
    [blocked("not-found"), crashed, undefined],
    [blocked("not-found", shellCommand("")), undefined],
    [broken("flooded"), undefined],
    [failing(error("sh: 0: cannot open c.sh: No such file")), "never-started"],
    [failing(output("No such file")), undefined],
    [failing(error("dup: word not found")), undefined],
    [
      crashed,
      blocked("not-found", example(output(""), { functionality: "other" })),
      "never-started",
    ],
    [withVerdict(blocked("not-found"), "~"), undefined],
    [crashed, withVerdict(crashed, "+"), "shared-name"],
    [
      { ...blocked("not-found"), verdict: { kind: "unexpected-pass", source: "baseline" } },
      undefined,
    ],
    [crashed, withVerdict(blocked("crashed"), "+"), undefined],
  ],
);
