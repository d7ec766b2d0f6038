import { assertEquals, assertRejects } from "@std/assert";
import { parseArguments } from "../../lib/cli/arguments.ts";
import { UsageError } from "../../lib/cli/failure.ts";

async function read(line) {
  const args = await parseArguments(line.split(" "));
  const given = Object.entries(args.flags).filter(([name, all]) =>
    name.length > 1 && all.length > 0
  );
  return [[...args.paths, ...args.texts("eval")], Object.fromEntries(given)];
}

Deno.test("a command line means the same with either parser", async () => {
  for (
    const [line, words, flags] of [
      ["--no-color true", ["true"], { "no-color": [true] }],
      ["explain --no-builtins false 007", ["false", "007"], { "no-builtins": [true] }],
      ["--color --no-color -- -b", ["-b"], { color: [true], "no-color": [true] }],
      ["-bb -e -1 1e3", ["1e3", "-1"], { basic: [true, true], eval: ["-1"] }],
      ["--eval=a -e b -e=c", ["a", "b", "c"], { eval: ["a", "b", "c"] }],
      ["-e=a\nb=c", ["a\nb=c"], { eval: ["a\nb=c"] }],
      ["spec -j=2 -vj 3 --filter=", [], { jobs: ["2", "3"], verbose: [true], filter: [""] }],
      ["spec - --filter --no-x=1", ["-"], { filter: ["--no-x=1"] }],
    ]
  ) assertEquals(await read(line), [words, flags], line);
});

Deno.test("an unknown flag is refused, even one that looks like the negative of another", async () => {
  for (const flag of ["--what=1", "--no-lang=woden", "--no-strict", "--no-strict=true", "-_"]) {
    await assertRejects(() => read(`spec ${flag}`), UsageError, `flag \`${flag.split("=")[0]}\``);
  }
});
