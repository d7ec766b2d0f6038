// What a verdict and an update promise, on generated documents of each kind of test.
import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import fc from "fast-check";
import { cram, MARKDOWN } from "../../../lib/literate/dialects.ts";
import { parseDocument } from "../../../lib/literate/reading/parse_document.ts";
import { inFolder, totalOf } from "../../support/command.ts";
import { oneWordOf, samples, weighted } from "../../support/property.ts";
import { CRAM_COMMAND, EXAMPLE, TEST_KINDS, TRANSCRIPT_KINDS } from "../../support/test_kinds.ts";

const print = (lines) =>
  lines.length === 0 ? ":" : `printf '%s\\n' ${lines.map((line) => `'${line}'`).join(" ")}`;
const upTo = (most, arbitrary, minLength = 0) =>
  fc.array(arbitrary, { minLength, maxLength: most, size: "max" });

function testsIn(text, kind) {
  const { reader } = kind === CRAM_COMMAND ? cram() : MARKDOWN;
  return parseDocument("<spec>", text, { languages: new Map(), reader }).tests;
}

const word = oneWordOf("a b c a1 a2 b1 total");
const awkward = fc.constantFrom(
  "...",
  "$ a",
  "> a",
  "[1]",
  "```",
  "a\tb",
  "* (glob*)",
  "# a",
  " a",
);
const printed = upTo(6, weighted([6, word], [1, awkward]));
const oneLine = fc.constantFrom("a? (glob)", "[bc] (re)");
const anyLines = fc.constantFrom("* (glob*)", "a.* (re*)");
const COMMENT = /^(|# kept|# too)$/;

// A stale test has its `lines`, and for each stream what it `expected` and what is `printed`.

const staleExample = fc.record({
  stdout: printed,
  stderr: upTo(3, word, 1),
  status: fc.constantFrom(0, 1),
  arrows: fc.shuffledSubarray(["===>", "???>"], { minLength: 1 }),
  expected: fc.array(upTo(4, weighted([5, word], [1, oneLine], [1, anyLines]), 1), {
    minLength: 2,
    maxLength: 2,
  }),
}).map(({ stdout, stderr, status, arrows, expected }) => ({
  lines: [
    `${print(stdout)}; ${print(stderr)} >&2; exit ${status}`,
    ...arrows.flatMap((arrow, i) => expected[i].map((line) => `${arrow} ${line}`)),
  ],
  streams: arrows.map((arrow, i) => ({
    kind: arrow === "===>" ? "output" : "error",
    expected: expected[i],
    printed: arrow === "===>" ? stdout : stderr,
  })),
}));

function staleTranscript(kind) {
  // Cram has neither wildcards nor comments.
  const wildcard = kind.isFenced ? fc.oneof(anyLines, fc.constant("...")) : word;
  const gap = kind.isFenced ? fc.constantFrom([], [""], ["", "# kept", "# too"]) : fc.constant([]);
  const expected = upTo(6, weighted([5, word], [1, oneLine], [3, wildcard]));
  return fc.tuple(printed, fc.constantFrom(0, 0, 3), expected, gap)
    .map(([printed, status, expected, gap]) => ({
      lines: [
        ...kind.isFenced ? ["# top"] : [],
        ...kind.test(`${print(printed)}; (exit ${status})`, [...expected, ...gap]),
        ...kind.test(":", []),
      ],
      streams: [{ kind: "output", expected, printed }],
    }));
}

/** The lines of a document that are no test's expectation. Comments are not. */
function outsideExpectations(text, kind) {
  const lines = text.split("\n");
  for (const { expectationLine, lastLine } of testsIn(text, kind)) {
    for (let i = expectationLine - 1; i < lastLine; i++) {
      if (!COMMENT.test(lines[i])) lines[i] = undefined;
    }
  }
  return lines.filter((line) => line !== undefined);
}

function assertChecksNoLess({ streams }, { body, expectation }, kind) {
  const isWildcard = (line) => kind.anyLines && (/\*\)$/.test(line) || line === kind.anyLines);
  const checked = (lines) =>
    lines.filter((line) => !isWildcard(line) && !COMMENT.test(line)).length;
  for (const stream of streams) {
    const text = stream.kind === expectation.kind ? expectation.text : expectation.otherText ?? "";
    const after = text.replace(/^\[3\]$/m, "").split("\n");
    assert(
      checked(after) >= Math.min(checked(stream.expected), stream.printed.length),
      `${body}: ${stream.expected.join("|")} became ${after.join("|")}`,
    );
  }
}

for (const kind of TEST_KINDS) {
  // Two to a document, since one answer for three tests is declined.
  const stale = kind === EXAMPLE ? staleExample : staleTranscript(kind);
  const pairs = samples(fc.tuple(stale, stale), 200);
  const texts = pairs.map((pair) => kind.document(pair.map(({ lines }) => kind.block(lines))));
  const names = texts.map((_, i) => `${i}.doc`);

  inFolder(
    `${kind.name}: an update passes, settles, changes only expectations and checks no less`,
    {
      ...kind.files,
      ...Object.fromEntries(names.map((name, i) => [name, texts[i]])),
    },
    async ({ wanda, read }) => {
      const update = () => wanda([...kind.args, "--update", "--jobs=8", ...names]);
      const first = await update();
      assertEquals(first.code, 0, first.stderr);
      const updated = names.map(read);
      const second = await update();
      assertEquals([second.code, second.stderr, names.map(read)], [0, "", updated]);
      assertMatch(second.stdout, /^\d+ passed, 0 failed\n$/);

      updated.forEach((text, i) => {
        assertEquals(outsideExpectations(text, kind), outsideExpectations(texts[i], kind));
        const tests = testsIn(text, kind).filter(({ body }) => body !== ":");
        pairs[i].forEach((before, j) => assertChecksNoLess(before, tests[j], kind));
      });
    },
  );

  const withOneAnswer = (...expectations) =>
    kind.document(expectations.map((line) => kind.block(kind.test("echo broken", [line]))));

  inFolder(`${kind.name}: one answer does not replace three different expectations`, {
    ...kind.files,
    three: withOneAnswer("a", "b", "c"),
    two: withOneAnswer("a", "b", "b"),
  }, async ({ wanda, read }) => {
    const { stderr } = await wanda([...kind.args, "--update", "three", "two"]);
    assertEquals(read("three"), withOneAnswer("a", "b", "c"));
    assertEquals(read("two"), withOneAnswer("broken", "broken", "broken"));
    await wanda([...kind.args, "--update", /name (three:\d+)/.exec(stderr)[1]]);
    assertEquals(read("three"), withOneAnswer("broken", "b", "c"));
  });
}

for (const kind of TRANSCRIPT_KINDS) {
  const [spaceless] = kind.test("echo b", []).map((line) => line.replace(" ", ""));
  const document = (script, expected) => kind.document([kind.block(kind.test(script, expected))]);

  inFolder(`${kind.name}: an update keeps an input whose prompt lacks its space`, {
    ...kind.files,
    swallowed: document("echo a", ["a", spaceless, "b"]),
    printed: document(print([spaceless, "new"]), [spaceless, "old"]),
  }, async ({ wanda, read }) => {
    const { stdout, stderr } = await wanda([...kind.args, "--update", "swallowed", "printed"]);
    assertEquals(read("swallowed"), document("echo a", ["a", spaceless, "b"]));
    assertEquals(read("printed"), document(print([spaceless, "new"]), [spaceless, "new"]));
    assertMatch(stdout, /hint: `.*echo b` is read as output; .* needs its space/);
    assertMatch(stderr, /swallowed:\d+: not updated: .* lacks its space/);
  });
}

const NAMES = "compiling linking packing testing cleaning uploading waiting done".split(" ");

/** How each line of some output is expected, and which checked line is then changed. */
const changes = samples(
  fc.record({
    ways: upTo(NAMES.length, oneWordOf("text text glob re hidden hidden hidden"), 1),
    choice: fc.nat(),
  }).filter(({ ways }) => ways.some((way) => way !== "hidden")),
  200,
);

for (const kind of TEST_KINDS) {
  const versions = changes.map(({ ways, choice }, n) => {
    const lines = ways.map((_, i) => `${NAMES[i]} ${n}: ok`);
    const expected = ways.map((way, i) => ({
      text: lines[i],
      glob: `${NAMES[i]} *: ok (glob)`,
      re: `${NAMES[i]} \\d+: ok (re)`,
      hidden: kind.anyLines ?? `${NAMES[i]} * (glob)`,
    }[way])).filter((line, i, all) => line !== all[i - 1]);
    const checked = [...ways.keys()].filter((i) => ways[i] !== "hidden");
    const at = checked[choice % checked.length];
    const changed = lines[at].replace("ok", "no");
    const block = (output) => kind.block(kind.test(print(output), expected));
    return { before: block(lines), after: block(lines.with(at, changed)), changed };
  });

  inFolder(`${kind.name}: a change to any checked line fails the test, and the report shows it`, {
    ...kind.files,
    before: kind.document(versions.map(({ before }) => before)),
    after: kind.document(versions.map(({ after }) => after)),
  }, async ({ wanda }) => {
    const run = await wanda([...kind.args, "before", "after"]);
    assertEquals(totalOf(run), `${versions.length} passed, ${versions.length} failed`);
    assert(!run.stdout.includes("FAIL before"));
    for (const { changed } of versions) assertStringIncludes(run.stdout, `\n  + ${changed}\n`);
  });
}
