import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { diagnose, ProgramError, run } from "../../mod.ts";
import { parse } from "../support/parse.ts";

for (
  const [lang, program, limit, maxSize] of [
    ["wanda", "$ : $ f -> $ 1 f ; f", "50,000,000 symbols"],
    ["wanda", "$ : $ f -> $ f f ; f", "1,000,000 symbols", 1e6],
    ["wanda", "$ : $ f -> $ dup * f ; 2 f", "16,777,216 bits"],
    ["wanda", `$ : $ f -> $ dup 1 + f ; 3 ${"dup * ".repeat(20)} f`, "512 MB in all"],
    ["wanda", `${"x".repeat(1e6)} $ ${"dup ".repeat(200)}`, "the output is longer"],
    ["wanda-draft", ": f -> f f ; f", "100,000 symbols", 1e5],
    ["woden", "define f -> f 1 end f", "32,000,000 values"],
    ["woden", "1_000_000_000_000 iota", "32,000,000 values"],
    ["woden", "0 1 0 / range", "32,000,000 values"],
    ["woden", "define f a -> a a join f end [1] f", "100,000 values", 1e5],
    ["woden", "define f a -> {a} f end 1 f", "100,000 values", 1e5],
    ["woden", "define f a{f} -> end 1 f", "100,000 values", 1e5],
    ["woden", "define f a -> [a a] end 1 `f 99 repeat", "would print as more than"],
  ]
) {
  Deno.test(`${lang} stops at ${limit}: ${program.slice(0, 40)}`, () => {
    const { status, reason } = diagnose(program, { lang, maxSize });
    assertEquals(status, "size-limit");
    assertStringIncludes(reason.message, limit);
  });
}

Deno.test("garbage does not count towards Woden's limit", () => {
  assertEquals(
    run("0 {100 iota length +} 1000 repeat", { lang: "woden", maxSize: 200 }).output,
    "[100000]",
  );
});

Deno.test("input past a limit is refused with its place", () => {
  const nested = (depth) => "[".repeat(depth) + "]".repeat(depth);
  assertEquals(run(nested(1000), { lang: "woden" }).output, nested(1001));
  for (
    const [lang, program, column] of [
      ["woden", nested(100_000), 1001],
      ["woden", "`".repeat(100_000), 1001],
      ["wanda", `$ ${"9".repeat(6e6)}`, 3],
      ["wanda", " ".repeat(2 ** 25 + 1), 1],
    ]
  ) {
    const error = assertThrows(() => run(program, { lang }), ProgramError);
    assertEquals([error.code, error.column], ["too-large", column]);
  }
});

Deno.test("Markdown that nests too deeply is refused, and code that looks like it is not", () => {
  const list = Array.from({ length: 2000 }, (_, depth) => `${"  ".repeat(depth)}- a`).join("\n");
  for (
    const [text, line] of [[">".repeat(20_000), 1], [list, 33], [
      `a\n\n${"- > 1. ".repeat(5000)}a`,
      3,
    ]]
  ) {
    assertEquals(parse(text).errors.map(({ location }) => location.line), [line]);
  }
  const deep = ">".repeat(500);
  const { tests, errors } = parse(
    `~~~wanda\n${deep}\n=> 1\n~~~\n\n    ${deep}\n\n- a\n\n      ${deep}\n\n${"- ".repeat(99)}`,
  );
  assert(tests.length === 1 && errors.length === 0);
});
