import { assertEquals, assertThrows } from "@std/assert";
import { check, ProgramError, run } from "../../mod.ts";
import { execute } from "../support/execute.ts";

const woden = (text, options) => run(text, { lang: "woden", ...options });

Deno.test("tail calls take no space, and keep dynamic scope exact", () => {
  for (
    const body of ["n 1 - loop", "(n 1 - loop)", "{n 1 - loop} apply", "next", "n 1 - {loop} pass"]
  ) {
    const program =
      `define loop n#{0 =} -> base end define loop n# -> ${body} end define next -> n 1 - loop end
      define pass f -> f apply end define start base -> 50_000 loop end 7 start`;
    assertEquals(woden(program, { maxSize: 100 }).output, "[7]", body);
  }
});

Deno.test("recursion is not bounded by the host's stack", () => {
  for (
    const body of ["(n 1 - down)", "{n 1 - down} apply", "[n] {1 - down} fmap unpack", "n checked"]
  ) {
    const program = `define down n#{0 =} -> 0 end define down n# -> ${body} 1 + end
      define checked m{1 - down 1 +} -> m 1 - end 100_000 down`;
    assertEquals(woden(program).output, "[100000]", body);
  }
});

Deno.test("deeply nested and heavily shared values print and compare", () => {
  const nested = "([] {pack} 100_000 repeat)";
  assertEquals(woden(nested).output, "[".repeat(100_002) + "]".repeat(100_002));
  assertEquals(woden(`${nested} ${nested} =`).output, "[1]");
  assertEquals(
    woden("define two a -> [a a] end (1 `two 99 repeat) (1 `two 99 repeat) =").output,
    "[1]",
  );
});

Deno.test("a later file's overloads do not reach back into an earlier one's values", () => {
  assertEquals(
    execute("woden", ["define f -> 1 end 0 f", "define f a -> 2 end f"]).output,
    "[0 2]",
  );
});

Deno.test("an overload error lists each candidate and why it failed", () => {
  const program = "define f a b c -> end\ndefine f a[] -> end\ndefine f a#{2 %} -> end\n 4 f";
  const { code, line, column, diagnostic } = assertThrows(() => woden(program), ProgramError);
  assertEquals([code, line, column], ["no-overload", 4, 4]);
  assertEquals(diagnostic.notes, [
    "`f a b c` (line 1): needs 3 values, and the stack has 1",
    "`f a[]` (line 2): `a[]` needs an array, and 4 is a number",
    "`f a#{2 %}` (line 3): 4 fails the check of `a#{2 %}`",
  ]);
});

Deno.test("syntax errors have their place", () => {
  const columns = {
    "1 ]": 3,
    "1 (2 ]": 6,
    '1 "a': 3,
    "1 (# a ##)": 3,
    "1 `": 3,
    "1 '": 3,
    "1 2_": 3,
    "1 | 2": 3,
    "1 end": 3,
    "define 1": 8,
    "define f 1 -> end": 10,
    "1 define f ->": 3,
    "{define f -> end}": 2,
  };
  for (const [program, expected] of Object.entries(columns)) {
    const { code, column } = assertThrows(() => woden(program), ProgramError);
    assertEquals([code, column], ["syntax", expected], program);
  }
});

Deno.test("check finds syntax errors and unknown names, and allows for dynamic scope", () => {
  const messages = (text) => check(text, { lang: "woden" }).map(({ message }) => message);
  assertEquals(messages("define f x -> g end define g -> x end 1 f"), []);
  assertEquals(messages("define f x{y} -> lenght end {x}"), [
    "unknown name `y`",
    "unknown name `lenght`; did you mean `length`?",
    "unknown name `x`",
  ]);
  assertEquals(messages("[1"), ["this `[` is missing `]`"]);
});

Deno.test("a hot call may have thousands of overloads", () => {
  for (const [count, check] of [[2000, ""], [100, "1000 %"]]) {
    const overloads = Array.from(
      { length: count },
      (_, i) => `define f n#{${check} ${i} =} -> ${i} end`,
    );
    assertEquals(
      woden(`${overloads.join("\n")} 300 iota {100 % f} fmap \`+ fold`).output,
      "[14850]",
    );
  }
});

Deno.test("a path that is first taken late is compiled beside the others", () => {
  const program =
    `define f n#{200_000 <} -> 1 end define f n#{300_000 =} -> [] end define f n -> 2 end
    400_000 iota {f [] join length} fmap \`+ fold`;
  assertEquals(woden(program).output, "[399999]");
});
