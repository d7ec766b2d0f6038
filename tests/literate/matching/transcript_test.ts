import { isBlankExpectation, withoutComment } from "../../../lib/literate/matching/comments.ts";
import { judge } from "../../../lib/literate/matching/judge.ts";
import { swallowedInputLine } from "../../../lib/literate/matching/swallowed_input.ts";
import {
  cramCommand,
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

const revisedCommand = (expected, text, status) =>
  revisionOf(shellCommand(expected), exited(text, status));

table("a transcript has statuses, dots, spacing and last newlines", revisedCommand, [
  ["a\n", "a", 0, PASSES],
  ["a (no-eol)\n", "a", 0, PASSES],
  ["a (no-eol)\n", "a\n", 0, "a\n"],
  ["a (no-eol)\nb\n", "a\nb", 0, "a\nb\n"],
  ["a\n", "b", 0, "b\n"],
  ["a\n", "a\n", 1, "a\n[1]\n"],
  ["[1]\n", "[1]\n", 1, "[1]\n[1]\n"],
  ["a\n\n", "a\n", 0, PASSES],
  ["a\n", "a\n\n", 0, "a\n\n"],
  ["", "\n", 0, "\n"],
  ["", "", 0, PASSES],
  ["...\n[2]\n\n", "x\ny\n", 2, PASSES],
  ["...\n[2]\n\n", "x\n", 0, "...\n\n"],
  ["[3]\n", "[3]\n", 0, "[3]\n[0]\n"],
  ["[3]\n[0]\n", "[3]\n", 0, PASSES],
  ["", "> a\n$ b\n...\n", 0, "\\x3e a (esc)\n\\x24 b (esc)\n\\x2e.. (esc)\n"],
  ["", "a\n> b\n\x1b\n", 0, "a\n> b\n\\x1b (esc)\n"],
]);

table("`#` lines after an empty one may be a comment, or output", revisedCommand, [
  ["a\n\n# next\n", "a\n", 0, PASSES],
  ["a\n\n# next\n", "a\n\n# next\n", 0, PASSES],
  ["a\n# next\n", "a\n", 0, "a\n"],
  ["a\n\n\n# next\n", "a\n\n\n", 0, PASSES],
  ["a\n\n# next\n", "b\n\n", 0, "b\n\n# next\n"],
  ["a\n\n# b\n\n# next\n", "c\n# b\n", 0, "c\n# b\n\n# next\n"],
  ["a\n\n# next\n", "b\n\n", 1, "b\n\n[1]\n\n# next\n"],
  ["a\n\n# b\nc\n", "a\n", 0, "a\n"],
  ["a\n\n# next\n", "b\n", 0, "b\n\n# next\n"],
  ["a\n\n# next\n", "b\n", 1, "b\n[1]\n\n# next\n"],
  ["a\n\n# b\n\n# next\n", "c\n\n# b", 0, "c\n\n# b\n\n# next\n"],
  ["a\n\n# b\n\n# next\n", "c\n# b", 0, "c\n# b\n\n# next\n"],
  ["a\n\n# b\n\n# next\n", "c\n# next\n", 0, "c\n# next\n\n# b\n\n# next\n"],
]);

const COMMENTED = "a\n\n# b\n";
const lastInBlock = shellCommand(COMMENTED);
lastInBlock.block.push(lastInBlock);

table("a comment needs an input after it, whose prompt is not `#`", withoutComment, [
  [shellCommand(COMMENTED), "a"],
  [lastInBlock, "a\n\n# b"],
  [replInput(COMMENTED, "# "), "a\n\n# b"],
  [cramCommand(COMMENTED), "a\n\n# b"],
  [example(output(COMMENTED)), COMMENTED],
]);

table("an expectation may be yet to be written", isBlankExpectation, [
  [shellCommand("\n# b\n"), true],
  [shellCommand("a\n"), false],
  [example(output("", "oops")), false],
]);

async function remarksOn(test, text, status) {
  const { isNewError, hint } = await mismatchOf(test, exited(text, status));
  return [isNewError, hint?.split(/[,;] /)[0]];
}

table(
  "a mismatch says whether the command has begun to fail, and what is likely wrong",
  remarksOn,
  [
    [shellCommand("a\n"), "b\n", 0, [false, undefined]],
    [shellCommand("a\n"), "a\n", 1, [true, undefined]],
    [shellCommand("[1]\n"), "", 2, [false, undefined]],
    [shellCommand("[1]\n"), "[1]\n", 0, [false, "a last line `[N]` is the exit status"]],
    [shellCommand(""), "[1]\n", 1, [true, undefined]],
    [cramCommand("a\n"), "b\n", 0, [false, undefined]],
    [cramCommand("a\n"), "a\n", 1, [true, undefined]],
    [cramCommand("[1]\n"), "", 2, [false, undefined]],
    [cramCommand("a\n", [""]), "a\n", 0, [false, "a line without the indent"]],
    [cramCommand("> a\n"), "> a\n", 0, [
      false,
      "cram takes a line that starts with `> ` for a command",
    ]],
  ],
);

const revisedInput = (expected, text, second) =>
  revisionOf(replInput(expected, "> ", second), output(text));

table("a REPL's answer has doctest's habits, and no status", revisedInput, [
  ["[1]\n", "[1]\n", PASSES],
  ["[1]\n", "", ""],
  ["a\n", "a\r\n\r\n", PASSES],
  ["a\\r (esc)\n", "a\r\n", PASSES],
  ["a\n\n", "b\n\n\n", "b\n\n"],
  ["a\n  ...\nb\n", "a\nx\ny\nb\n", PASSES],
  ["a\n<BLANKLINE>\nb\n", "a\n\nb\n", PASSES],
  ["<BLANKLINE>\n* (glob)\n", "<BLANKLINE>\nb\n", PASSES],
  ["<BLANKLINE>\nb\n", "a\nb\n", "a\nb\n"],
  ["a\nb\n", "\nb\n", "\nb\n"],
  ["a* (glob)\nb\n", "ab\nc\n", "a* (glob)\nc\n"],
  ["", " ...\n<BLANKLINE>\n", "\\x20... (esc)\n\\x3cBLANKLINE> (esc)\n"],
  ["", "  a\n  b\n", "  ", "\\x20 a (esc)\n  b\n"],
  ["", "a\n", "  ", "a\n"],
  ["", "undefined\n", "undefined\n"],
]);

const revisedCram = (expected, text, status) =>
  revisionOf(cramCommand(expected), exited(text, status));

table("cram holds bytes against lines, one for one", revisedCram, [
  ["a\n", "a\n", 0, PASSES],
  ["a\n", "a\nb\n", 0, "a\nb\n"],
  ["a\n", "a", 0, "a (no-eol)\n"],
  ["a\n[1]\n", "a\n", 1, PASSES],
  ["...\n", "a\n", 0, "a\n"],
  ["é\n", "é\n", 0, PASSES],
  ["", "é\\\n\\\n", 0, "\\xc3\\xa9\\\\ (esc)\n\\\n"],
  ["\\x61\\142\\'\\q (esc)\n", "ab'\\q\n", 0, PASSES],
  ["\\x61 (esc)\n", "\\x61 (esc)\n", 0, PASSES],
  ["a\n", "undefined\n", 0, "undefined\n"],
  ["\\x61\n", "a\n", 0, "a\n"],
  ["\\t (esc)\n", "\\t (esc)\n", 0, PASSES],
  ["a\\x20(esc) (esc)\n", "a (esc)\n", 0, PASSES],
  ["\\x3e a (esc)\n", "> a\n", 0, PASSES],
  ["", "$ \\\n> é\na (re)\n", 0, "\\x24 \\\\ (esc)\n\\x3e \\xc3\\xa9 (esc)\na (re) (esc)\n"],
  ["a+ (re)\n", "aa\n", 0, PASSES],
  ["a+ (re)\n", "aab\n", 0, "aab\n"],
  ["a+ (re)\n", "a+ (re)\n", 0, PASSES],
  ["( (re)\n", "( (re)\n", 0, PASSES],
  ["( (re)\n", "a\n", 0, "a\n"],
  ["a{,2}\\Z (re)\n", "aa\n", 0, PASSES],
  ["a{,2}* (glob)\n", "a{,2}b\n", 0, PASSES],
]);

const swallowed = (test, revised) => swallowedInputLine(test, { revised: output(revised) });

table("a line that an update would lose may be an input without its space", swallowed, [
  [shellCommand("a\n$ls\n"), "a\n", "$ls"],
  [shellCommand("$a\n$b\n"), "$b\n", "$a"],
  [shellCommand("$a\n$a\n"), "$a\n", "$a"],
  [shellCommand("$a\n"), "$b\n", undefined],
  [example(output("$ls")), "a", undefined],
]);

const verdictOn = async (kind) => (await judge(shellCommand(""), { kind }, {})).kind;

table("what gave no answer does not pass", verdictOn, [
  ["timed-out", "fail"],
  ["broken", "fail"],
  ["not-run", "skip"],
]);
