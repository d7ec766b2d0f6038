// What a verdict and an update promise, on generated documents.
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import fc from "fast-check";
import { fenced, inFolder } from "../../support/command.ts";
import { parse } from "../../support/parse.ts";
import { oneWordOf, samples, weighted } from "../../support/property.ts";

const SPEC = ["spec", "--allow-shell", "a.md"];
const PRAGMA = '<!-- -> Functionality "s" is implemented by shell command "sh" -->\n\n';

const print = (lines) =>
  lines.length === 0 ? ":" : `printf '%s\\n' ${lines.map((line) => `'${line}'`).join(" ")}`;
const upTo = (most, arbitrary, minLength = 0) =>
  fc.array(arbitrary, { minLength, maxLength: most, size: "max" });
/** Three dots are a wildcard only in a transcript. */
const checked = (lines, { transcript }) =>
  lines.filter((line) => !/\*\)$/.test(line) && !(transcript && line === "...")).length;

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
const pattern = fc.constantFrom("a? (glob)", "[bc] (re)", "* (glob*)", "a.* (re*)");

const command = fc.record({
  stdout: printed,
  status: fc.constantFrom(0, 0, 3),
  expected: upTo(6, weighted([5, word], [2, pattern], [2, fc.constant("...")])),
  gap: fc.constantFrom([], [""], ["", "# kept", "# too"]),
});

const expectation = upTo(4, weighted([5, word], [2, pattern]), 1);
const example = fc.record({
  stdout: printed,
  stderr: upTo(3, word, 1),
  status: fc.constantFrom(0, 1),
  expected: fc.shuffledSubarray(["===>", "???>"], { minLength: 1 }).chain((arrows) =>
    fc.tuple(...arrows.map((arrow) => expectation.map((lines) => ({ arrow, lines }))))
  ),
});

const commands = samples(command, 600);
const examples = samples(example, 400);
const STALE = PRAGMA + [
  ...commands.map(({ stdout, status, expected, gap }) =>
    fenced(
      ["# top", `$ ${print(stdout)}; (exit ${status})`, ...expected, ...gap, "$ :"].join("\n"),
      "console test",
    )
  ),
  ...examples.map(({ stdout, stderr, status, expected }) =>
    fenced(
      [
        `${print(stdout)}; ${print(stderr)} >&2; exit ${status}`,
        ...expected.flatMap(({ arrow, lines }) => lines.map((line) => `${arrow} ${line}`)),
      ].join("\n"),
      "s",
    )
  ),
].join("\nProse.  \n\n");

/** The lines of a document that are no test's expectation. Comments are not. */
function outsideExpectations(text) {
  const lines = text.split("\n");
  for (const { expectation, lastLine } of parse(text).tests) {
    for (let i = expectation.line - 1; i < lastLine; i++) {
      if (!/^(|# kept|# too)$/.test(lines[i])) lines[i] = undefined;
    }
  }
  return lines.filter((line) => line !== undefined);
}

inFolder("an update passes, settles, changes only expectations and checks no less", {
  "a.md": STALE,
}, async ({ wanda, read }) => {
  const first = await wanda([...SPEC, "--update"]);
  assertEquals(first.code, 0, first.stderr);
  const text = read("a.md");
  const second = await wanda([...SPEC, "--update"]);
  assertEquals([second.code, second.stderr, read("a.md")], [0, "", text]);
  assert(/^\d+ passed, 0 failed\n$/.test(second.stdout));
  assertEquals(outsideExpectations(text), outsideExpectations(STALE));

  const tests = parse(text).tests.filter(({ body }) => body !== ":");
  const holds = (before, after, output, test) =>
    assert(
      checked(after, test) >= Math.min(checked(before, test), output.length),
      `${test.body}: ${before.join("|")} became ${after.join("|")}`,
    );
  commands.forEach(({ expected, stdout, status }, i) => {
    const lines = tests[i].expected.split("\n").filter((line) => !/^(|# kept|# too)$/.test(line));
    holds(expected, status === 0 ? lines : lines.slice(0, -1), stdout, tests[i]);
  });
  examples.forEach(({ expected, stdout, stderr }, i) => {
    const test = tests[commands.length + i];
    for (const { arrow, lines } of expected) {
      const kind = arrow === "===>" ? "output" : "error";
      const after = (kind === test.kind ? test.expected : test.alsoExpected)?.split("\n") ?? [];
      holds(lines, after, kind === "output" ? stdout : stderr, test);
    }
  });
});

const NAMES = "compiling linking packing testing cleaning uploading waiting done".split(" ");

/** Output, an expectation that holds for it, and which checked line is then changed. */
const changes = samples(
  fc.record({
    ways: upTo(NAMES.length, oneWordOf("text text glob re hidden hidden hidden"), 1),
    choice: fc.nat(),
    isTranscript: fc.boolean(),
  }).filter(({ ways }) => ways.some((way) => way !== "hidden")),
  400,
).map(({ ways, choice, isTranscript }, n) => {
  const lines = ways.map((_, i) => `${NAMES[i]} ${n}: ok`);
  const expected = ways.map((way, i) => ({
    text: lines[i],
    glob: `${NAMES[i]} *: ok (glob)`,
    re: `${NAMES[i]} \\d+: ok (re)`,
    hidden: isTranscript ? "..." : "* (glob*)",
  }[way])).filter((line, i, all) => line !== all[i - 1]);
  const candidates = [...ways.keys()].filter((i) => ways[i] !== "hidden");
  const at = candidates[choice % candidates.length];
  const document = (output) =>
    isTranscript
      ? fenced([`$ ${print(output)}`, ...expected].join("\n"), "console test")
      : fenced([print(output), ...expected.map((line) => `===> ${line}`)].join("\n"), "s");
  const changed = lines[at].replace("ok", "no");
  return { before: document(lines), after: document(lines.with(at, changed)), changed };
});

inFolder("a change to any checked line fails the test, and the report shows it", {
  "a.md": PRAGMA + changes.map(({ before }) => before).join("\n"),
  "b.md": changes.map(({ after }) => after).join("\n"),
}, async ({ wanda }) => {
  const { stdout } = await wanda([...SPEC, "b.md"]);
  assertStringIncludes(stdout, `\n${changes.length} passed, ${changes.length} failed\n`);
  assert(!stdout.includes("FAIL a.md"));
  assertEquals(changes.filter(({ changed }) => !stdout.includes(`\n  + ${changed}\n`)), []);
});
