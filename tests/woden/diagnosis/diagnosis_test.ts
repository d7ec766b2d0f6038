import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { check, ProgramError, run } from "../../../mod.ts";

const findingsIn = (text) => check(text, { lang: "woden" }).map(({ message }) => message);

for (
  const [text, message] of [
    ["define is-even n# -> n 2 % 0 = end 4 is-even", "write `is_even`"],
    ["[1 -5]", "`(5 neg)`"],
    ["1 dup", "`define dup a -> a a end`"],
    ["define f a#{0 =} b -> end define f c# {0=} d -> end", "always ties with the one on line 1"],
    ["define + a# b# -> end", "always ties with the built-in"],
    ["define f n# -> (n 1 - f) n * end", "always leads back to itself"],
    ["define a n -> n b end define b n -> n a end", "always leads back to itself"],
  ]
) {
  Deno.test(`check finds one mistake in ${text}`, () => {
    assertEquals(findingsIn(text).length, 1);
    assertStringIncludes(findingsIn(text)[0], message);
  });
}

Deno.test("check is silent on what only looks like those", () => {
  for (
    const text of [
      "5 3-2 * 1 - 5",
      "define f a# -> end define f a[] -> end define f a#{} -> end",
      'define f s{" " =} -> end define f s{"  " =} -> end',
      "define sum a b -> a b + sum end",
      "define f n -> {n f} end",
      "define f n{0 =} -> 1 end define f n -> n 1 - f end",
    ]
  ) assertEquals(findingsIn(text), [], text);
});

Deno.test("an error shows its callers, folds repeats and notes tail calls", () => {
  const program = `define down n#{0 =} -> [] 0 elem end
    define down n# -> (n 1 - down) 1 + end
    define start -> 5000 down end
    [1] {start} fmap`;
  assertEquals(assertThrows(() => run(program, { lang: "woden" }), ProgramError).diagnostic.notes, [
    "in `down`, called at line 2",
    "… that call repeats 4,999 more times",
    "in `down`, called at line 3 as a tail call, so any tail calls before it left no frame",
    "in `fmap`, called at line 4",
  ]);
});
