import { assertEquals, assertStringIncludes } from "@std/assert";
import { check, diagnose, steps } from "../../../mod.ts";

const DRAFT = { lang: "wanda-draft" };

for (
  const [program, reason, options] of [
    ["$ 2 +", "`+` needs two integers on its left and has one"],
    ["$ *", "`*` needs two integers on its left and has none"],
    ["x $ sgn", "has none (`x` is not an integer)"],
    ["$ pop", "`pop` needs one symbol"],
    ["$ : $ fact -> $ 1 ; fcat", "no rule for `fcat`; did you mean `fact`?"],
    ["1 2 $ 3 sink", "`sink` reached the left end without a `)`"],
    ["1 $ x sink", "`sink` reached the left end without a `)`"],
    [") 1 $ sink", "`sink` needs the symbol to sink"],
    ["$ : 0 $ f -> $ ; 3 f", "no rule for `f` fits `3 $ f`; its patterns are `0 $ f`"],
    ["$ : f -> $ ; f", "its definition on line 1 was rejected"],
    ["$ f\n: $ f -> $ ;", "its definition on line 2 has not been reached"],
    [": $ f -> $ ; f", "no `$` stands before it"],
    ["$ : $ f -> $ 1 5 f", "missing its `;`"],
    ["$ : $ f -> $ 1; 5 f", "put spaces in it: `1 ;`"],
    ["$ : $ fcat -> $ 1 - fact ; : 0 $ fact -> $ ; 5 fact", "`fcat` is never used"],
    ["$ 1 2 −", "only looks like `-`"],
    [") 1 $ float", "--ext float"],
    ["1 $ float", "`float` needs a `)`", { ext: ["float"] }],
    ["1 swap", "`swap` needs two symbols on its left and has one", DRAFT],
    [": square -> dup * ; 2 sqaure", "did you mean `square`?", DRAFT],
  ]
) {
  Deno.test(`why ${JSON.stringify(program)} is stuck`, () => {
    const diagnosis = diagnose(program, options);
    assertEquals(diagnosis.stuck, true);
    assertStringIncludes(diagnosis.reason.message, reason);
  });
}

Deno.test("a program that finishes or reaches a limit is not stuck", () => {
  assertEquals(diagnose("$ 1").stuck, false);
  assertEquals(diagnose("1 2", DRAFT).stuck, false);
  assertEquals(
    diagnose("$ 1 +", { maxSteps: 0 }).reason.message,
    "stopped at the limit of 0 steps",
  );
});

Deno.test("a rejected definition is placed at its own colon, however it got to the `$`", () => {
  const { warnings } = diagnose("$ : $ f -> $\n 😀 : x ;\n: $ 😀 -> $ ; f ; f ;");
  assertEquals(warnings.map(({ location }) => [location.line, location.column]), [[2, 4]]);
});

Deno.test("a step names its rule and windows the string", () => {
  const [, step] = steps("1 2 3 4 $\n: 4 $ f -> $ x ; f a b c", { context: 2 });
  const { location, ...rule } = step.rule;
  assertEquals([location.line, { ...step, rule }], [2, {
    number: 2,
    rule: { kind: "user", name: "4 $ f -> $ x" },
    left: ["2", "3"],
    redex: ["4", "$", "f"],
    replacement: ["$", "x"],
    right: ["a", "b"],
    omittedLeft: 1,
    omittedRight: 1,
  }]);
});

for (
  const [program, column, finding, options] of [
    ["$ : $ f -> 1 $ ; f", 3, "will be rejected: its replacement must start"],
    ["$ : $ f -> $ 1", 3, "missing its `;`"],
    ["$ : $ f -> $ 1 : $ g -> $ 2 ; f g", 3, "missing its `;`"],
    ["$ : $ f $ 1 ; f", 3, "missing its `->`"],
    ["$ : $ f -> $ 1 -> 2 ; f", 16, "this one is dropped"],
    ["$ 1 ;", 5, "has no `:`"],
    ["$ 1 frob", 5, "no rule for `frob`"],
    ["$ : $ f -> $ frob 1 ; f", 14, "no rule for `frob`"],
    ["$ : $ loop -> $ lopo ; loop", 17, "did you mean `loop`?"],
    ["$ f : $ f -> $ ;", 3, "used before its definition"],
    ["$ : $ 5 -> $ 6 ;", 3, "can never fire"],
    ["$ : 1 2 $ + -> $ 4 ;", 3, "can never fire"],
    ["$ : $ dup -> $ 1 ;", 3, "can never fire"],
    ["$ : $ f g -> $ 1 ; : $ f -> $ 2 ; f", 3, "can never fire: the newer rule"],
    ["$ : n $ f -> $ 1 ; 2 f", 3, "have no variables"],
    [": $ f -> $ ; $ 1", 1, "never takes effect"],
    ["1 2 +", 1, "has no `$`"],
    ["$2 3 +", 1, "put spaces in it: `$ 2`"],
    ["$ : $ f -> $ dup; 1 f", 14, "put spaces in it: `dup ;`"],
    ["$ : $ f → $ 1 ; f", 9, "only looks like `->`"],
    ["$ : $ fact -> $ 1 - fact ; : 0 $ fcat -> $ ; 5 fact", 34, "did you mean `fact`?"],
    ["$ : $ f -> $ dup mul ; 2 f", 18, "no rule for `mul`"],
    ["$ : −1 $ f -> $ ;", 5, "only looks like `-1`"],
    ["$ −3", 3, "only looks like `-3`"],
    ["$ 1 d\u200bup", 5, "<U+200B>"],
    [": f -> 1 ; : f g -> 2 ; f", 12, "can never fire: the older rule", DRAFT],
    [": x dup -> 1 ;", 1, "can never fire", DRAFT],
  ]
) {
  Deno.test(`check finds one mistake in ${JSON.stringify(program)}`, () => {
    const findings = check(program, options);
    assertEquals(findings.map(({ location }) => location.column), [column]);
    assertStringIncludes(findings[0].message, finding);
  });
}

Deno.test("check is silent on correct programs", () => {
  for (
    const [program, options] of [
      [""],
      ["apple $ dup"],
      ["$ : $ add1 -> $ 1 + ; : $ add2 -> $ 2 + ; 0 add1"],
      ["$ : $ f -> $ 1 ; f : $ f -> $ 2 ; f"],
      ["$ : 0 $ zero? -> $ yes ; 0 zero?"],
      ["$ : $ 1+ -> $ 1 + ; : $ a→b -> $ 1+ ; 1 a→b"],
      ["$ : 3 $ 1 -> $ 2 ; : 1 2 3 $ + -> $ ; : $ pop -> $ ;"],
      [") 1 $ anchor sink"],
      [") 1 $ float", { ext: ["float"] }],
      ["x : x -> 1 ; a b swap", DRAFT],
    ]
  ) assertEquals(check(program, options), [], program);
});

Deno.test("check finds what cannot finish, and spares answers and ways out", () => {
  const messages = (text, ext) => check(text, { ext }).map(({ message }) => message);
  assertEquals(messages("$ : $ up -> $ 1 + ; : $ a -> $ up b ; : $ b -> $ a ; 1 a"), [
    "`a` always leads back to itself, so it never ends",
  ]);
  assertStringIncludes(messages("$ 1 sink")[0], "needs a `)`");
  assertStringIncludes(messages("$ 1 learn x")[0], "--ext learn");
  for (
    const text of [
      "$ : $ f -> $ 1 - f ; : 0 $ -> $ done ; 5 f",
      "1 2 $ : $ clear -> $ pop clear ; clear",
      "$ : $ f -> $ 1 - g f ; : 1 $ g -> $ 1 ; 2 f",
      "$ : $ fizz -> $ 3 - fizz ; : 0 $ fizz -> $ Fizz ; 9 fizz",
      "$ : $ f -> $ 1 + f ; : $ f stop -> $ ; 0 f stop",
      "$ : $ f -> $ 1 + f ; 9 0 learn-for f 0 f 1 learn x x forget x",
    ]
  ) assertEquals(messages(text, ["learn"]), [], text);
});
