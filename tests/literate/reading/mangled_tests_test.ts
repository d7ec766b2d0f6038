// The law: a wrong test does not pass `--strict`, however an editor or a formatter mangles it.
import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { parseSpec, runSpec } from "../../../mod.ts";
import { inFolder } from "../../support/command.ts";
import { effort, oneWordOf, samples } from "../../support/property.ts";
import { TRANSCRIPT_KINDS } from "../../support/test_kinds.ts";

/** What an editor or a formatter may do to a test's lines. */
const MANGLINGS = {
  none: (lines) => lines,
  join: (lines) => [lines.join(" ")],
  joinArrow: (lines) => [...lines.slice(0, -2), lines.slice(-2).join(" ")],
  split: (lines) => lines.map((line) => line.replace(/^(...)>/, "$1 >")),
  splitEarly: (lines) => lines.map((line) => line.replace(/^([=?]{2})(.>)/, "$1 $2")),
  indent: (lines) => lines.map((line) => `  ${line}`),
  indentArrow: (lines) => lines.with(-1, `\t${lines.at(-1)}`),
};
/** And to its whole block. */
const MOVES = {
  none: (lines) => lines,
  comment: (lines) => ["<!--", ...lines, "-->"],
  commentOnOneLine: (lines) => [`<!-- ${lines.join(" ").replaceAll("`", "")} -->`],
  dedent: (lines) => lines.map((line) => line.replace(/^ {2}/, "")),
  indent: (lines) => lines.map((line) => `    ${line}`),
  reflow: (lines) => [`Prose. ${lines.filter((line) => !line.startsWith("`")).join(" ")}`],
};

/** A language that forgives: it gives the first word of its last line, and so ignores what it takes in. */
function lastWord(body) {
  const word = body.trim().split("\n").at(-1).trim().split(" ")[0];
  if (word === "fail") throw new Error("fail");
  return word;
}

const program = fc.array(oneWordOf("a b 1 fail"), { minLength: 1, maxLength: 3 });
const blocks = fc.array(
  fc.record({
    isFenced: fc.boolean(),
    programs: fc.array(program, { minLength: 1, maxLength: 3 }),
  }),
  { minLength: 2, maxLength: 3 },
);
const keyOf = (object) => fc.constantFrom(...Object.keys(object));

Deno.test("a wrong example does not pass unnoticed, however it is mangled", async () => {
  const passes = async (text) => {
    const spec = await parseSpec(text);
    return spec.errors.length + spec.warnings.length === 0 && spec.tests.length > 0 &&
      (await runSpec(spec, { implementations: { F: lastWord } })).failed === 0;
  };
  const law = async (blocks, which, mangling, move) => {
    const document = (hasWrongTest) => {
      const texts = blocks.map(({ isFenced, programs }, i) => {
        const own = isFenced ? programs : programs.slice(0, 1);
        const isChosen = hasWrongTest && i === which % blocks.length;
        const lines = own.flatMap((body, j) => {
          const arrow = body.at(-1) === "fail" ? "???>" : "===>";
          const isWrong = isChosen && j === (which >> 2) % own.length;
          const test = [...body, `${arrow} ${isWrong ? "wrong" : body.at(-1)}`];
          return [...j > 0 ? [""] : [], ...isWrong ? MANGLINGS[mangling](test) : test];
        });
        const block = isFenced ? ["```f", ...lines, "```"] : lines.map((line) => `    ${line}`);
        return (isChosen ? MOVES[move](block) : block).join("\n");
      });
      return ['<!-- -> Tests for functionality "F" -->', ...texts].join("\n\nWords.\n\n");
    };
    assert(await passes(document(false)), document(false));
    assert(!await passes(document(true)), document(true));
  };
  await fc.assert(fc.asyncProperty(blocks, fc.nat(99), keyOf(MANGLINGS), keyOf(MOVES), law), {
    seed: 2019,
    numRuns: 5000 * effort,
    includeErrorInReport: true,
  });
});

/** What may happen to a wrong test of a transcript, which is its input and one line of output. */
const TRANSCRIPT_MANGLINGS = {
  none: (lines) => lines,
  dropSpace: ([input, output]) => [input.replace(" ", ""), output],
  indentInput: ([input, output]) => [` ${input}`, output],
  indent: (lines) => lines.map((line) => `  ${line}`),
  emptyLineBetween: ([input, output]) => [input, "", output],
};
/** And to its fence. */
const FENCE_MOVES = {
  none: MOVES.none,
  comment: MOVES.comment,
  indent: MOVES.indent,
  underTag: (lines) => ["<details>", ...lines, "</details>"],
  otherLanguage: (lines) => lines.with(0, lines[0].replace(/\w+/, "python")),
  noLanguage: (lines) => lines.with(0, lines[0].replace(/\w+ ?/, "")),
  unclosed: (lines) => lines.slice(0, -1),
};

const mangledTranscripts = samples(
  fc.record({
    before: fc.nat(2),
    after: fc.nat(2),
    mangling: keyOf(TRANSCRIPT_MANGLINGS),
    move: keyOf(FENCE_MOVES),
  }),
  150,
  35,
);

for (const kind of TRANSCRIPT_KINDS) {
  const right = kind.test("echo a", ["a"]);
  const document = ({ before, after, mangling, move }) => {
    const wrong = TRANSCRIPT_MANGLINGS[mangling](kind.test("echo a", ["wrong"]));
    const lines = [...Array(before).fill(right), wrong, ...Array(after).fill(right)].flat();
    const block = kind.isFenced ? FENCE_MOVES[move](kind.block(lines)) : kind.block(lines);
    return kind.document([kind.block(right), block, kind.block(right)]);
  };

  inFolder(`a wrong ${kind.name} does not pass unnoticed, however it is mangled`, {
    ...kind.files,
    right: kind.document([kind.block(right)]),
  }, async ({ wanda, write }) => {
    assertEquals((await wanda([...kind.args, "--strict", "right"])).code, 0);
    for (const text of mangledTranscripts.map(document)) {
      write("wrong", text);
      assertEquals((await wanda([...kind.args, "--strict", "wrong"])).code, 1, text);
    }
  });
}
