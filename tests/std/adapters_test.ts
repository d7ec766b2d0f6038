// The behaviour that the project relies on. `deno task test:jsr` holds the real packages to it too.
import { assertEquals } from "@std/assert";
import { parseArgs } from "@std/cli/parse-args";

Deno.test("parseArgs collects, and keeps positionals as text", () => {
  const args = ["007", "--basic", "--basic", "--lang=a=b", "--", "--stats"];
  const { _, basic, lang, stats } = parseArgs(args, {
    string: ["_", "lang"],
    boolean: ["basic", "stats"],
    collect: ["basic", "lang", "stats"],
  });
  assertEquals([_, basic, lang, stats], [["007", "--stats"], [true, true], ["a=b"], []]);
});

Deno.test("parseArgs takes a false after a boolean flag, and makes numbers of positionals", () => {
  const { _, quick } = parseArgs(["--quick", "false", "1e3", "--", "7"], { boolean: ["quick"] });
  assertEquals([_, quick], [[1000, "7"], false]);
});

Deno.test("parseArgs keeps the `no-` of a flag only where there is no `=`", () => {
  const read = (...args) => {
    const { color, "no-color": none } = parseArgs(args, { boolean: ["color", "no-color"] });
    return [color, none];
  };
  assertEquals([read("--no-color"), read("--no-color=true")], [[false, true], [true, false]]);
});
