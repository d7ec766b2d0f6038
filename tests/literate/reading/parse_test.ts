import { assertEquals } from "@std/assert";
import { toSpecTest } from "../../../lib/literate/model/public_form.ts";
import { fenced } from "../../support/command.ts";
import { parse } from "../../support/parse.ts";
import { property } from "../../support/property.ts";
import { documents } from "../documents.ts";

const FOR_F = '    -> Tests for functionality "F"\n\n';

/** Each test as [line, body, input, expected], then the lines of errors and of warnings. */
function summary(text, file) {
  const { tests, errors, warnings } = parse(text, file);
  const linesOf = (problems) => problems.map(({ location }) => location.line);
  return [
    tests.map(toSpecTest).map(({ line, body, input, expected }) => [line, body, input, expected]),
    linesOf(errors),
    linesOf(warnings),
  ];
}

property(
  "every test is found whole and on its true line, at any depth",
  1500,
  [documents],
  ({ text, tests }) => {
    const { tests: found, errors, warnings } = parse(text);
    assertEquals([found.map(toSpecTest), errors, warnings], [tests, [], []]);
  },
);

for (
  const [name, text, tests, errors = [], warnings = []] of [
    ["an empty line ends a block", "    a\n    => 1\n\n    b\n    => 2", [[3, "a", null, "1"], [
      6,
      "b",
      null,
      "2",
    ]]],
    ["a line of spaces does not", "    \n    a\n    \n    b\n    ===> \n    ", [[
      4,
      "\na\n\nb",
      null,
      "",
    ]]],
    ["nor does it hide verbose tests", "    | a\n    = 1\n    \n    | b\n    = 2", [[
      3,
      "a",
      null,
      "1",
    ], [6, "b", null, "2"]]],
    ["trimmed introducers count", "    | a\n    |\n    | b\n    =", [[3, "a\n\nb", null, ""]]],
    ["later inputs share a body", "    | a\n    + i\n    = 1\n\nAnd:\n\n    + j\n    ? 2", [[
      3,
      "a",
      "i",
      "1",
    ], [9, "a", "j", "2"]]],
    ["a freestyle body keeps its introducers", "    | a\n    = b\n    ==> c", [[
      3,
      "| a\n= b",
      null,
      "c",
    ]]],
    ["so does a fence's first body its empty lines", fenced("\n a\n=> 1\n\nb\n=> 2"), [[
      5,
      "\n a",
      null,
      "1",
    ], [8, "b", null, "2"]]],
    [
      "what only we read is never an error",
      "- x\n\n      | a\n\n>     = b\n\n\t| c\n\n~~~\n=> d\n~~~",
      [],
      [],
      [5, 7, 9, 12],
    ],
    ["tabs in a body stay", "\ta\tb\n\t\tc\n\t=> d", [[3, "a\tb\n\tc", null, "d"]]],
    ["four spaces under a list are a test", "- item\n\n    | a\n    = 1\n- item\n    b\n    => 2", [
      [5, "a", null, "1"],
      [8, "b", null, "2"],
    ]],
    ["so are they in a comment", "<!--\n    | a\n    = 1\n-->", [[4, "a", null, "1"]]],
    ["a fence holds several tests", fenced("a\n\nb\n=> 1\n=> 2\n| c\n= 3\nd\n<= i\n?> 4"), [
      [4, "a\n\nb", null, "1\n2"],
      [9, "c", null, "3"],
      [11, "d", "i", "4"],
    ]],
    [
      "illustrations are passed over",
      `    x = 1\n    | y\n\n${fenced("| a")}\n- a\n    + b\n\n${
        fenced("a\n===> 1", "wanda ignore")
      }`,
      [],
    ],
    ["a no-break space in an expectation stays", "    a\n    => b\u00a0c", [[
      3,
      "a",
      null,
      "b\u00a0c",
    ]]],
    [
      "malformed blocks are errors",
      "    | a\n\n    ? b\n\n    + c\n    = d\n\n~~~wanda\n=> f\n~~~",
      [],
      [3, 5, 7, 11],
    ],
    [
      "a line that continues a quote lazily hides nothing",
      "> - a\nb\n>\n> ```\n> c\n> => 1\n> ```",
      [[7, "c", null, "1"]],
    ],
    [
      "short arrows and lone signs are near misses too",
      "    a\n    => 1\n    b\n\n    c\n    = 2",
      [],
      [],
      [4, 8],
    ],
    [
      "near misses are warnings",
      "    a\n    ===>1\n\n   b\n   ===> 2\n\n    -> Test it\n\n    | c\n    =3\n\n    d\n    ====> 4",
      [],
      [],
      [4, 7, 9, 12, 15],
    ],
    [
      "so is what a fence leaves over",
      fenced("a\n===>1\nb\n===> 2\nc"),
      [[4, "a\n===>1\nb", null, "2"]],
      [],
      [5, 8],
    ],
  ]
) Deno.test(name, () => assertEquals(summary(FOR_F + text), [tests, errors, warnings]));

Deno.test("the label names a functionality first, then the last pragma, then the language", () => {
  const test = "a\n=> 1";
  const text = fenced(test, "js") + fenced(test, "woden") +
    fenced(`-> Tests for 'P'\n${test}`, "") +
    fenced(test, "woden") + fenced(test, 'woden functionality="Do not ignore"') +
    fenced(test, "js");
  assertEquals(parse(text).tests.map((each) => each.functionality), [
    "Run Woden program",
    "P",
    "P",
    "Do not ignore",
    "P",
  ]);
});

Deno.test("the code of Literate Haskell holds no tests", () => {
  const text =
    `${FOR_F}> f x\n>     | x > 0\n>     = 1\n>     | otherwise = 2\n\n    | a\n    = 1\n`;
  assertEquals(summary(text, "f.lhs"), [[[8, "a", null, "1"]], [], []]);
});

Deno.test("two rules with a test between them are not front matter", () => {
  assertEquals(parse(`---\nNote: this\n\n${fenced("$\n=> $")}\n---\n`).tests.length, 1);
});
