import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { drain } from "../../lib/core/execution.ts";
import { woden } from "../../lib/woden/language.ts";
import { ProgramError, run } from "../../mod.ts";
import { execute } from "../support/execute.ts";
import { property } from "../support/property.ts";
import {
  BUILTINS,
  callOf,
  carryingProgram,
  listProgram,
  program,
  recursiveProgram,
} from "./programs.ts";
import { OutOfFuel, walk } from "./tree_walker.ts";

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

function expectedOf(text, fuel) {
  try {
    return walk(text, fuel);
  } catch (error) {
    fc.pre(!(error instanceof OutOfFuel));
    throw error;
  }
}

function agreesWithWalker(text, fuel) {
  const expected = expectedOf(text, fuel);
  for (const compile of ["never", "at-once"]) {
    assertEquals(
      printedBy((write) => drain(woden.execute([{ text }], { compile }), write)),
      expected,
      compile,
    );
  }
}

property(
  "the machine and compiled code agree with a tree walker",
  2500,
  [program],
  (text) => agreesWithWalker(text),
);

for (const name of BUILTINS.keys()) {
  property(
    `also on \`${name}\`, whatever its operands`,
    400,
    [callOf(name)],
    (text) => agreesWithWalker(text),
  );
}

property(
  "also on lists that share their items",
  300,
  [listProgram],
  (text) => agreesWithWalker(text, 50_000),
);

property(
  "also on loops that replace their arrays",
  3000,
  [carryingProgram],
  (text) => agreesWithWalker(text, 50_000),
);

Deno.test("also where rounds of two kinds take turns at keeping and replacing one array", () => {
  const keeps = ["kept", "a", "[kept a]", "[kept {a}]", "n"];
  const nexts = [
    "a",
    "(a 1 drop)",
    "(a n join)",
    "[n n n]",
    "(kept length iota)",
    "(n 2 % {a} {[n]} if)",
  ];
  const rounds = keeps.flatMap((keep) => nexts.map((next) => `${keep} ${next} (n 1 -) loop`));
  for (const first of [...rounds, "kept kept (n 1 -) loop"]) {
    for (const second of ["kept (a 1 drop) (n 1 -) loop", "[kept] (a n join) (n 1 -) loop"]) {
      agreesWithWalker(
        `define if no yes test{} -> yes apply end define if no yes test -> no apply end
        define opened x[] -> x \`opened fmap end define opened x() -> x apply end define opened x -> x end
        define loop n#{0 =} a kept -> kept opened a end
        define loop n# a kept -> kept a n round end
        define round n#{3 % 1 =} a kept -> ${first} end
        define round n# a kept -> ${second} end
        [] (100 iota) 15 loop`,
        50_000,
      );
    }
  }
});

property(
  "also on recursions that build arrays",
  1000,
  [recursiveProgram],
  (text) => agreesWithWalker(text, 50_000),
);

property("compiled loops and recursions stop at a step limit as the machine does", 500, [
  fc.oneof(carryingProgram, recursiveProgram),
  fc.nat(3000),
], (text, maxSteps) => {
  const outcome = (compile) =>
    execute("woden", `${text} `.replace("16 loop", "200 loop"), { compile, maxSteps });
  assertEquals(outcome("at-once"), outcome("never"));
});

Deno.test("a hot recursion cannot pass the size limit and come back unseen", () => {
  const down = "define down n#{0 =} -> 0 end define down n# -> (n 1 - down) 1 + end";
  const statusAt = (depth) =>
    execute("woden", `${down} {10 down} 300 repeat pack length ${depth} down`, { maxSize: 400 })
      .status;
  assertEquals([statusAt(50), statusAt(200)], ["halted", "size-limit"]);
});

property("compiled paths make the machine's steps, when they are taken again and again", 300, [
  program,
], (text) => {
  const looped = text.replace(/ 1 2 (?![^]*\bend\b)([^]*)/, " [0 1 2.5 [] 1 {} 2 3] {1 $1} fmap");
  const outcome = (compile) => {
    try {
      return execute("woden", looped, { compile, maxSteps: 8000, maxSize: 100_000 });
    } catch (error) {
      if (!(error instanceof ProgramError)) throw error;
      return error.diagnostic;
    }
  };
  const expected = outcome("never");
  fc.pre(expected.status !== "size-limit");
  assertEquals(outcome("at-once"), expected);
});

property("so does a REPL session, which may assume nothing about names", 800, [program], (text) => {
  const expected = expectedOf(text);
  assertEquals(
    printedBy((write) => drain(woden.newSession({ compile: "at-once" }).enter({ text }), write)),
    expected,
  );
});

property("a step limit is reached exactly", 400, [program, fc.nat(30)], (text, maxSteps) => {
  fc.pre(!expectedOf(text).includes("error"));
  const total = run(text, { lang: "woden" }).steps;
  const { steps, status } = run(text, { lang: "woden", maxSteps });
  assertEquals([steps, status], total <= maxSteps ? [total, "halted"] : [maxSteps, "step-limit"]);
});
