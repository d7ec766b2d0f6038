import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { drain } from "../../lib/core/execution.ts";
import { woden } from "../../lib/woden/language.ts";
import { ProgramError, run } from "../../mod.ts";
import { joined, oneWordOf, property, template, weighted } from "../support/property.ts";
import { OutOfFuel, walk } from "./tree_walker.ts";

function termsTo(depth) {
  const atom = weighted(
    [8, oneWordOf('0 1 2 3 2.5 "ab" []')],
    [6, oneWordOf("f g a b")],
    [4, oneWordOf("+ - * / < > = apply apply join pack unpack")],
    [2, oneWordOf("1_+ 2_- 'x_putc").map((text) => text.replace("_", " "))],
  );
  if (depth === 0) return joined(atom, 4);
  const inner = termsTo(depth - 1);
  return joined(
    weighted(
      [9, atom],
      [2, template`(${inner})`],
      [2, template`{${inner}}`],
      [1, template`[${inner}]`],
      [1, template`[1 2 ${atom}] {${inner}} ${oneWordOf("fmap filter fold foldr scan scanr")}`],
      [
        1,
        template`{${inner}} ${oneWordOf("apply 2_repeat").map((text) => text.replace("_", " "))}`,
      ],
    ),
    5,
  );
}

const check = weighted([6, fc.constant("")], [3, oneWordOf("{} {2<} {1>} {0=}")], [
  1,
  template`{${termsTo(0)}}`,
]);
const parameter = template`${oneWordOf("a a b b c +")}${
  fc.constantFrom("", "", "#", "#", "[]", "()")
}${check}`;
const parameters = template`${weighted([5, fc.constant("")], [1, oneWordOf("# [] {1}")])} ${
  joined(parameter, 2)
}`;
const definition = template`define ${oneWordOf("f f f g g g < +")} ${parameters} -> ${
  termsTo(2)
} end`;
const program = template`define a -> 7 end define b -> 8 end define f -> ${
  termsTo(1)
} end define g c -> ${termsTo(1)} end ${joined(definition, 3)} 1 2 ${termsTo(2)}`;

function printedBy(start) {
  let output = "";
  try {
    start((text) => output += text);
    return output;
  } catch (error) {
    if (!(error instanceof ProgramError)) throw error;
    return `${output}error: ${error.code}`;
  }
}

function expectedOf(text) {
  try {
    return walk(text);
  } catch (error) {
    fc.pre(!(error instanceof OutOfFuel));
    throw error;
  }
}

property("the machine agrees with a tree walker", 2500, [program], (text) => {
  const expected = expectedOf(text);
  assertEquals(printedBy((write) => run(text, { lang: "woden", write })), expected);
});

property("so does a REPL session, which may assume nothing about names", 800, [program], (text) => {
  const expected = expectedOf(text);
  assertEquals(printedBy((write) => drain(woden.newSession({}).enter({ text }), write)), expected);
});

property("a step limit is reached exactly", 400, [program, fc.nat(30)], (text, maxSteps) => {
  fc.pre(!expectedOf(text).includes("error"));
  const total = run(text, { lang: "woden" }).steps;
  const { steps, status } = run(text, { lang: "woden", maxSteps });
  assertEquals([steps, status], total <= maxSteps ? [total, "halted"] : [maxSteps, "step-limit"]);
});
