// The behaviour that the project relies on. `deno task test:jsr` holds the real packages to it too.
import { assertEquals } from "@std/assert";
import { parseArgs } from "@std/cli/parse-args";

Deno.test("parseArgs collects, aliases and keeps positionals as text", () => {
  const { _, basic, b, lang, stats } = parseArgs(["007", "-bb", "--lang=a=b", "--", "--stats"], {
    string: ["_", "lang"],
    boolean: ["basic", "stats"],
    collect: ["basic", "lang", "stats"],
    alias: { basic: "b" },
  });
  assertEquals([_, basic, b, lang, stats], [
    ["007", "--stats"],
    [true, true],
    [true, true],
    ["a=b"],
    [],
  ]);
});

Deno.test("parseArgs reports unknown flags by key, and positionals without one", () => {
  const seen = [];
  parseArgs(["file", "--what=1"], { unknown: (arg, key) => seen.push([arg, key]) });
  assertEquals(seen, [["file", undefined], ["--what=1", "what"]]);
});

Deno.test("parseArgs takes -j=2, and a false after a boolean flag", () => {
  const { _, j, quick } = parseArgs(["-j=2", "--quick", "false"], {
    string: ["j"],
    boolean: ["quick"],
  });
  assertEquals([_, j, quick], [[], "2", false]);
});
