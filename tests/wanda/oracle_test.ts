import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { drain } from "../../lib/core/execution.ts";
import { rewriteUntil } from "../../lib/wanda/execute.ts";
import { Machine } from "../../lib/wanda/machine/machine.ts";
import { ruleText } from "../../lib/wanda/syntax/definition.ts";
import { steps } from "../../mod.ts";
import { programsOf, shape } from "../bench/shapes.ts";
import { execute } from "../support/execute.ts";
import { effort, property } from "../support/property.ts";
import { climber, copier, wideCounter } from "./awkward_programs.ts";
import { bookkeeper, learner, learningCrowd } from "./learning_programs.ts";
import { rewriteLiterally } from "./literal_rewriter.ts";
import { crosser, crowd, draft, looper, pool, runner, signs, soup, tagSystem } from "./programs.ts";
import { queuer } from "./queue_programs.ts";
import { lookahead, sorter, turingMachine } from "./tape_programs.ts";

/** Repeated squaring would keep the oracle busy for ever, so a run is cut before it gets far. */
function affordableSteps(program, options) {
  let count = 0;
  const tooLarge = new Error();
  const onStep = (string, at) => {
    if (string[at]?.length > 200) throw tooLarge;
    count++;
  };
  try {
    rewriteLiterally(program, { ...options, onStep });
  } catch (error) {
    if (error !== tooLarge) throw error;
    return count;
  }
  return options.maxSteps;
}

function agreesStateByState(lang, program, extensions) {
  const maxSteps = affordableSteps(program, { lang, extensions, maxSteps: 60 });
  const expected = [];
  const onStep = (string, at, redex) => expected.push([string.join(" "), at, redex]);
  rewriteLiterally(program, { lang, extensions, maxSteps, onStep });
  const options = { lang, ext: extensions, maxSteps, context: Infinity };
  const actual = Array.from(steps(program, options), ({ left, redex, replacement, right }) => [
    [...left, ...replacement, ...right].join(" "),
    left.length,
    redex,
  ]);
  assertEquals(actual, expected);
}

function agreesAtTheEnd(lang, program, limits, engines = ["never", "at-once"]) {
  const settings = { ...limits, maxSteps: affordableSteps(program, { lang, ...limits }) };
  const expected = rewriteLiterally(program, { lang, ...settings });
  for (const compile of engines) {
    const actual = execute(lang, program, { ...settings, compile });
    // Past the size limit, only an excerpt of a long string is printed.
    if (actual.status === "size-limit" && actual.output.includes("…")) {
      actual.output = expected.output;
    }
    assertEquals(actual, expected, `compile: ${compile}`);
  }
}

const extensions = fc.constantFrom([], ["float"], ["learn"], ["float", "learn"], [
  "float",
  "learn",
]);

const limits = (most) =>
  fc.record({
    maxSteps: fc.nat(most).map((count) => most - count),
    maxSize: fc.option(fc.integer({ min: 60, max: 220 }), { nil: 400, freq: 2 }),
    extensions,
  });

for (const [name, programs] of Object.entries({ soup, crowd, runner, tagSystem, learningCrowd })) {
  property(`the machine passes through the literal rewriter's states: ${name}`, 600, [
    programs,
    extensions,
  ], (program, extensions) => agreesStateByState("wanda", program, extensions));
}

for (
  const [name, programs] of Object.entries({
    soup,
    crowd,
    runner,
    looper,
    crosser,
    tagSystem,
    pool,
    signs,
    turingMachine,
    lookahead,
    learner,
    learningCrowd,
  })
) {
  property(`machine and compiled code stop where the literal rewriter does: ${name}`, 500, [
    programs,
    limits(600),
  ], (program, limit) => agreesAtTheEnd("wanda", program, limit));
}

const BOTH = ["float", "learn"];

property(
  "compiled queues stop where the literal rewriter does",
  500,
  [queuer, limits(900)],
  (program, limit) => agreesAtTheEnd("wanda", program, { ...limit, extensions: BOTH }),
);

for (const [name, programs] of Object.entries({ wideCounter, climber, copier })) {
  property(
    `so do loops with an awkward step: ${name}`,
    600,
    [programs, limits(500)],
    (program, limit) => agreesAtTheEnd("wanda", program, { ...limit, extensions: BOTH }),
  );
}

property("so do variables and tables, with the same rules in the same order", 200, [
  bookkeeper,
  limits(1500),
], (program, limit) => {
  const settings = { ...limit, maxSize: 2 * limit.maxSize, extensions: BOTH };
  agreesAtTheEnd("wanda", program, settings);
  let newestFirst = [];
  const onStep = (_string, _at, _redex, rules) => newestFirst = rules;
  const { steps } = rewriteLiterally(program, { ...settings, onStep });
  const inForce = Map.groupBy(newestFirst, ({ pattern }) => pattern.join(" "));
  const expected = Array.from(inForce.values(), ([rule]) => ruleText(rule)).reverse();
  for (const compile of ["never", "at-once"]) {
    const machine = new Machine([{ text: program }], { ...settings, compile });
    drain(rewriteUntil(machine, steps), () => {});
    assertEquals(machine.spelledDefinitions().map(ruleText), expected, compile);
  }
});

property("tables that grow and queues that drift end as on the machine", 60, [
  fc.oneof(queuer, bookkeeper),
  fc.nat(400_000),
], (program, more) => {
  const settings = { maxSteps: 100_000 + more, maxSize: 50_000, extensions: BOTH };
  const expected = execute("wanda", program, { ...settings, compile: "never" });
  for (const compile of ["at-once", undefined]) {
    assertEquals(execute("wanda", program, { ...settings, compile }), expected);
  }
});

property("compiled tables of rules stop where the literal rewriter does", 60, [
  sorter,
  limits(900),
], (program, limit) => agreesAtTheEnd("wanda", program, { ...limit, maxSize: 3000 }, ["at-once"]));

property("compiled recursions stop where the literal rewriter does", 60, [
  shape,
  limits(2000),
], (shape, limit) => {
  const { wanda } = programsOf(shape, 200);
  agreesAtTheEnd("wanda", wanda, { ...limit, maxSize: 3000 }, ["at-once"]);
});

property(
  "long runs agree across bursts of compiled code",
  60,
  [looper, limits(6000)],
  (program, limit) => {
    agreesAtTheEnd("wanda", program, limit, ["at-once"]);
  },
);

property(
  "compiling when it pays changes nothing",
  40,
  [fc.oneof(looper, turingMachine, lookahead), fc.nat(600_000)],
  (program, more) => {
    const settings = { maxSteps: 400_000 + more, maxSize: 100_000 };
    const additive = program.replaceAll("*", "+").replaceAll("dup +", "dup -");
    assertEquals(
      execute("wanda", additive, settings),
      execute("wanda", additive, { ...settings, compile: "never" }),
    );
  },
);

property(
  "the draft machine passes through the literal rewriter's states",
  1500,
  [draft],
  (program) => {
    agreesStateByState("wanda-draft", program, []);
  },
);

property(
  "the draft machine stops where the literal rewriter does",
  500,
  [draft, limits(300)],
  (program, limit) => {
    agreesAtTheEnd("wanda-draft", program, { ...limit, extensions: [] }, [undefined]);
  },
);

Deno.test("a rule whose context reaches past the `)` interrupts a sink, down or up", () => {
  for (
    const program of ["x ) 1 $ : x ) $ 3 -> $ y ; 3 sink", "x ) 1 2 $ : x ) 3 $ 1 -> $ y ; 3 sink"]
  ) {
    agreesAtTheEnd("wanda", program, { maxSteps: 100 });
  }
});

Deno.test("rules longer than compiled code can hold in hand", () => {
  for (const length of effort < 1 ? [500, 2100] : [500, 2100, 4100, 9000]) {
    const ones = "1 ".repeat(length);
    for (
      const rules of [
        `: $ f -> $ ${ones} g f ; : $ g -> $ ${"+ ".repeat(length)} ;`,
        `: $ f -> $ ${ones} g f ; : ${ones} $ g -> $ 2 ;`,
        `: $ f -> $ g ${ones} f ; : $ g ${ones} -> $ 2 ;`,
      ]
    ) {
      const run = (compile) =>
        execute("wanda", `0 $ ${rules} f`, { maxSteps: 5 * length, compile });
      assertEquals(run("at-once"), run("never"));
    }
  }
});
