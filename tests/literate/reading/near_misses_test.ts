import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import fc from "fast-check";
import { parseLabel } from "../../../lib/literate/reading/label.ts";
import { fenced } from "../../support/command.ts";
import { parse } from "../../support/parse.ts";
import { joined, property, template, weighted } from "../../support/property.ts";

const prefix = weighted([8, fc.constant("")], [3, fc.constantFrom("    ", "> ")], [
  2,
  fc.constantFrom("  ", "- ", "\t", "        ", ">     ", "1. ", "> - "),
]);
const piece = weighted(
  [5, fc.constantFrom("===> 1", "???> e", "===>1")],
  [4, fc.constantFrom("$ 1", "| a", "= 1", "<== i", "text", "# Title")],
  [5, fc.constantFrom("```", "```", "```wanda", "```js", "````md", "~~~", "```console test")],
  [4, fc.constant("")],
  [2, fc.constantFrom("<div>", "<!--", "-->", "!!! note", '-> Tests for "F"', "---")],
);

property("every long arrow is run or warned about", 4000, [
  joined(template`${prefix}${piece}`, 14, 1, "\n"),
], (text) => {
  const { tests, errors, warnings } = parse(text);
  const lines = text.split("\n");
  const problems = [...errors, ...warnings];
  const warned = new Set(problems.map(({ location }) => location.line));
  const isArrow = (number) => /===>|\?\?\?>/.test(lines[number - 1]);
  // A problem with a whole entry or fence is shown at its first line.
  const speaksForMore = ({ location, message }, number) =>
    location.line < number && !/looks like|read as part/.test(message);
  for (let number = 1; number <= lines.length; number++) {
    if (!isArrow(number) || isArrow(number - 1)) continue;
    const isRun = tests.some((test) =>
      (test.kind !== "example" || test.expectationLine <= number) && test.line <= number &&
      number <= test.lastLine
    );
    // In a body, an arrow behind some other mark is just the program's text.
    const isBodyText = /^[ \t]*[->1]/.test(lines[number - 1]) &&
      tests.some((test) => test.line <= number && number <= test.lastLine);
    assert(
      isBodyText || isRun || warned.has(number) || warned.has(number - 1) ||
        problems.some((problem) => speaksForMore(problem, number)),
      `line ${number}`,
    );
  }
});

const TEST = "$ 1\n===> 1 $";

for (
  const [cause, text] of [
    ["did you mean `wanda`", fenced(TEST, "wadna")],
    ["has no language", fenced(TEST, "")],
    ["not closed before line 4", `\`\`\`sh\nmake\n\n${fenced(TEST)}`],
    ["not closed before line 4", `\`\`\`sh ignore\nmake\n\n${fenced(TEST)}`],
    ["not closed before line 5", `\`\`\`wanda\n${TEST}\n\n${fenced(TEST)}`],
    ["closes the fence on line 1", `\`\`\`sh\nmake\n\n${fenced(TEST, "")}`],
    ["inside the fence on line 1", `~~~markdown\n${fenced(TEST)}~~~\n`],
    ["empty line after the tag", `<details>\n${fenced(TEST)}</details>\n`],
    ["indented too far", `Text.\n\n${fenced(TEST).replace(/^/gm, "    ")}`],
    ["needs a fence", TEST],
    ["in an HTML comment", `<!--\n${fenced(TEST)}-->`],
    ["must be `console test`", fenced("$ true", "consle test")],
    ["must be `console test`", fenced("$ true", "sh test")],
    ["after the tag", `<details>\n${fenced("$ true", "console test")}`],
    ["line 1 is not closed", `\`\`\`sh\n\n${fenced("$ true", "console test")}`],
  ]
) {
  Deno.test(`a warning names the cause: ${cause}`, () => {
    const { errors, warnings } = parse(text);
    assertEquals([errors, warnings.length], [[], 1]);
    assertStringIncludes(warnings[0].message, cause);
  });
}

Deno.test("an ignored fence gets no warning, wherever it stands", () => {
  const fence = fenced(TEST, "wanda ignore");
  const { tests, warnings } = parse(`${fence}\n<div>\n${fence}\n~~~md\n${fence}~~~\n`);
  assertEquals([tests, warnings], [[], []]);
});

Deno.test("a label is parsed", () => {
  for (
    const text of [
      'wanda title="how to ignore it" k=v',
      "{#id .numberLines .wanda k='v'}",
      "{wanda, k=v}",
      '{code-cell} wanda k="v"',
      "wanda,editable,k=v",
      "wanda{1,3-4} k=v [ignore me]",
      "wanda:line-numbers k=v",
    ]
  ) {
    const { language, words, values } = parseLabel(text);
    assertEquals(
      [language, words.includes("ignore"), values.get("k")],
      ["wanda", false, "v"],
      text,
    );
  }
});

Deno.test("a MyST directive's options are not part of its body", () => {
  assertEquals(parse(fenced(`:linenos:\n\n${TEST}`, "{code-block} wanda")).tests[0].body, "$ 1");
});

Deno.test("admonitions and tabs hold fences at any depth", () => {
  const text = `???+ tip "A"\n${indented(`=== "B"\n\n${indented(fenced(TEST))}`)}`;
  assertEquals(parse(text).tests.map(({ line, body }) => [line, body]), [[5, "$ 1"]]);
});

Deno.test("a pragma may stand in a comment, in any shape, and before or after its fences", () => {
  const start = '-> Functionality "Calc" is implemented by';
  const end = 'shell command "cat"';
  for (
    const comment of [
      `<!-- ${start} ${end} -->`,
      `<!--${start} ${end}-->`,
      `<!-- A note. --> <!-- ${start} ${end} --> <!-- -> encoding: UTF-8 -->`,
      `<!--\n${start}\n-> ${end}\n-->`,
      `<!-- A note.\n      ${start}\n        ${end} -->`,
      `    <!-- ${start} ${end} -->`,
      `> <!--\n>   ${start} ${end}\n> -->`,
    ]
  ) {
    const { declarations, tests, warnings } = parse(`${fenced(TEST, "calc")}\n${comment}\n`);
    assertEquals(
      [declarations[0]?.command, tests[0]?.functionality, warnings],
      ["cat", "Calc", []],
      comment,
    );
  }
});

Deno.test("arrows and labels that are right get no warning", () => {
  for (
    const text of [
      "A span `a ===> b\nc ===> d` and ``a ` ===> b``.",
      "    no pragma ===> here",
      "# a ===> b\n\n<pre>\na ===> b\n</pre>\n\nIn <code> ===> </code> too.",
      fenced("$\n===> $", "wanda [skip this] skip showLineNumbers"),
      fenced('say "a ===> b"\n; (f 1) ===> 2\n(g) ; ===> 3\nx\n===> 1'),
      fenced("say a ===> b\nx\n===> a ===> b"),
      fenced('say "===> ready"', "wanda prelude") + fenced("$\n===> $"),
      fenced("a ===> b", "wanda ignore") + fenced("a ===> b", "text"),
      fenced("$\n===> $", 'wanda skip title="skip this" linenums=1 layout=a filename=b'),
      fenced("$\n===> $", "{.wanda .xfail .numberLines}"),
      fenced("$ true", "console xfail test timeout=5"),
    ]
  ) assertEquals(parse(text).warnings, [], text);
});

Deno.test("a stray word after a mark gets a warning", () => {
  for (const label of ["skip a", "skip = a", "xfail =a", 'skip "a"', "xfail,a"]) {
    assertMatch(
      parse(fenced("$\n===> $", `wanda ${label}`)).warnings[0].message,
      /(skip|xfail)=a`/,
    );
  }
});

const REPL = '<!-- -> Functionality "py" is implemented by REPL "py" with prompt ">>> " -->\n\n';
const INPUT = ">>> 1\n1";
const indented = (text) => text.replace(/^(?=.)/gm, "    ");

for (
  const [cause, text] of [
    ['add `functionality="py"`', fenced(INPUT, "python")],
    ['add `functionality="py"`', fenced(`# A comment.\n${INPUT}`, "")],
    ['put `-> Tests for functionality "py"`', indented(INPUT)],
    ["must start with its prompt", fenced(`Welcome\n${INPUT}`, "py")],
    ["in an HTML comment", `<!--\n${fenced(INPUT, "py")}-->`],
    ["empty line after the tag", `<details>\n${fenced(INPUT, "py")}</details>\n`],
    ["indented too far", indented(fenced(INPUT, "py"))],
    ["inside the fence on line 3", `~~~markdown\n${fenced(INPUT, "py")}~~~\n`],
    ["goes in its command, or in an input", fenced("x = 1", "py prelude")],
    ["in its own section", `# A\n${fenced(TEST, "wanda prelude")}# B\n${fenced(TEST)}`],
  ]
) {
  Deno.test(`where there is a REPL, a warning names the cause: ${cause}`, () => {
    const { errors, warnings } = parse(REPL + text);
    assertEquals([errors, warnings.length], [[], 1]);
    assertStringIncludes(warnings[0].message, cause);
  });
}

Deno.test("a prompt of one character counts only in a block with no language", () => {
  const warningsOf = (block) => parse(REPL.replace(">>> ", "> ") + block).warnings.length;
  const blocks = [fenced("> 1", "js"), fenced("> 1", ""), "    > 1", "> A quotation."];
  assertEquals(blocks.map(warningsOf), [0, 1, 1, 0]);
});

Deno.test("an indented transcript goes on after empty lines, but not over an example", () => {
  const blocks = ['-> Tests for "py"', ">>> a\n1", "2", "# c\n>>> b", ">>> c\n===> 3"];
  const { tests, warnings } = parse(REPL + blocks.map(indented).join("\n\n"));
  assertEquals(tests.map(({ kind, body, expectation }) => [kind, body, expectation.text]), [
    ["repl-input", "a", "1\n\n2\n\n# c\n"],
    ["repl-input", "b", ""],
    ["example", ">>> c", "3"],
  ]);
  assertEquals(warnings, []);
});
