import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import fc from "fast-check";
import { isWanted, wantedSteps } from "../../lib/core/stepping.ts";
import { abridged } from "../../lib/core/wording.ts";
import { LANGUAGES } from "../../lib/languages.ts";
import { diagnose, steps } from "../../mod.ts";
import { oneWordOf, property } from "../support/property.ts";
import { looper, tagSystem } from "../wanda/programs.ts";
import { program as wodenProgram } from "../woden/programs.ts";

const stepperOf = (lang, text, settings) => LANGUAGES[lang].stepper([{ text }], settings, 3);
const additive = fc.oneof(looper, tagSystem).map((text) => text.replaceAll("*", "+"));
const SETTINGS = { maxSteps: 200, maxSize: 1000, compile: "at-once" };

for (const [lang, programs] of [["wanda", additive], ["woden", wodenProgram]]) {
  property(`${lang}: skipping and filtering give the same steps as stepping`, 300, [
    programs,
    fc.nat(60),
    fc.record({
      word: oneWordOf(lang === "wanda" ? "f g 1 dup" : "f g +"),
      usersOnly: fc.boolean(),
    }, { requiredKeys: [] }),
  ], (text, skipped, filter) => {
    const all = [...wantedSteps(stepperOf(lang, text, SETTINGS))];
    assertEquals(all.map(({ number }) => number), all.map((_, i) => i + 1));
    const stepper = stepperOf(lang, text, SETTINGS);
    stepper.skipTo(skipped);
    const isPlain = (step) => step.replacement[0] !== "?" || !filter.word;
    assertEquals(
      [...wantedSteps(stepper, filter)].filter(isPlain),
      all.slice(skipped).filter((step) => isWanted(step.rule, step.redex, filter)).filter(isPlain),
    );
  });
}

Deno.test("steps starts from any step", () => {
  const [step] = steps("$ : $ f -> $ 1 + f ; 0 f", { from: 300_000_003 });
  assertEquals([step.number, step.left, step.redex], [300_000_003, ["100000000"], ["$", "f"]]);
});

Deno.test("stepping over a word ends where its replacement is used up", () => {
  for (
    const [lang, text, before, end] of [
      ["wanda", "$ : $ f -> $ 1 - f 2 + ; : 0 $ f -> $ 0 ; 1000 f 7 +", 3, 5005],
      ["wanda", "$ 1 2 +", 0, 1],
      ["wanda-draft", ": f -> 1 2 + ; f 3 +", 1, 3],
      ["woden", "define f n{1 + 0 >} -> n 1 + 2 * end define g -> f end 1 g 2 +", 1, 6],
      ["woden", "[1 2] {1 +} fmap length", 0, 6],
    ]
  ) {
    const stepper = stepperOf(lang, text, {});
    stepper.skipTo(before);
    assertEquals(stepper.finishNext(), end, text);
  }
});

Deno.test("a limit names what repeats, and the likely cause", () => {
  const down = (by, base, start) => `$\n: $ down -> $ ${by} - down ;\n${base}\n${start} down`;
  const woden = "define f n#{0 =} -> 0 end\ndefine f n# -> n 2 - f end";
  for (
    const [lang, text, cause] of [
      ["wanda", down(2, ": 0 $ down -> $ ;", 7), "`0 $ down` at line 3 was stepped over"],
      ["wanda", down(2, ": 0 $ down -> $ ;", 70_001), "will be stepped over"],
      ["wanda", down(2, ": 0 $ down -> $ ;", 70_000), "may just need more steps"],
      ["wanda", down(1, ": 0 $ dwon -> $ ;", 7), "did you mean `down`"],
      [
        "wanda",
        down(2, ": 0 $ down -> $ ; : 1 $ down -> $ ;", 70_001),
        "may just need more steps",
      ],
      ["wanda", down(1, ": 00 $ down -> $ ;", 7000), "matches by spelling"],
      [
        "woden",
        "define fcat n#{0 =} -> 1 end\ndefine fact n# -> n 1 - fact end 7 fact",
        "did you mean `fact`",
      ],
      ["woden", "9999 iota `square fmap\ndefine square n -> n n * end", "repeating"],
      ["wanda", down(1, "", 7), "no base case"],
      ["woden", `${woden}\n7 f`, "`f n#{0 =}` at line 1 was stepped over"],
    ]
  ) {
    const { notes } = diagnose(text, { lang, maxSteps: 1000 }).reason;
    assert(/^repeating: .* at line 2$/.test(notes[0]), notes[0]);
    assertStringIncludes(notes.at(-1), cause);
  }
  const fib = "define fib n#{2 <} -> n end define fib n# -> (n 1 - fib) (n 2 - fib) + end 30 fib";
  assertEquals(diagnose(fib, { lang: "woden", maxSteps: 1000 }).reason.notes.length, 2);
  assertEquals(diagnose(down(1, ": 0 $ down -> $ ;", 7), { maxSteps: 5 }).reason.notes, []);
});

Deno.test("strings are cut between symbols", () => {
  assertEquals(abridged("alpha beta gamma delta epsilon".split(" "), 20), [
    "alpha",
    "beta",
    "…",
    "epsilon",
  ]);
  assertEquals(abridged(["9".repeat(5000), "$"], 64), ["‹5,000 digits›", "$"]);
});
