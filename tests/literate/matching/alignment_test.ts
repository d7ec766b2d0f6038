import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { align, matchesAll } from "../../../lib/literate/matching/alignment.ts";
import { property } from "../../support/property.ts";
import { exited, revisionOf, shellCommand, table } from "./judged.ts";

/** Each text has its lines' ends written as `|`. */
async function revised(expected, actual) {
  const [test, answer] = [expected, actual].map((text) => `${text.replaceAll("|", "\n")}\n`);
  return (await revisionOf(shellCommand(test), exited(answer))).trimEnd().replaceAll("\n", "|");
}

table("an update keeps the patterns that match, and hides no change under a wildcard", revised, [
  ["a|b", "x|a", "x|a"],
  ["...|a|x", "1|2|3|a", "...|3|a"],
  ["a* (glob)|b", "x|ab|b", "x|a* (glob)|b"],
  ["a|b* (glob)|c", "bb|c", "b* (glob)|c"],
  ["a|x (?)|b", "a|c", "a|x (?)|c"],
  ["x (?)|y (?)|b", "x|c", "x (?)|y (?)|c"],
  ["x (re+)|b", "x|c", "x (re+)|c"],
  ["x (re+)|b", "y|b", "y|b"],
  ["...|3 passed|...", "a|4 passed|b", "...|4 passed|..."],
  ["...|3 passed|...", "a|b|4 passed|c|d", "...|4 passed|..."],
  ["...|took 3 ms|...", "took 4 ms|zzzzzzzzz", "...|took 4 ms|..."],
  ["...|took 3 ms|...", "zzzzzzzzz|took 4 ms", "...|took 4 ms|..."],
  ["a|b", "b", "b"],
  ["x (?)|a", "y|a", "x (?)|y|a"],
  ["...|a|x|b|c|d|...", "1|2|a|b|c|d|3", "...|2|a|b|c|d|..."],
  ["a|b|...", "b|c|d", "b|c|..."],
  ["...|a|b", "c|d|a", "...|d|a"],
  ["...|a|x|b|...", "1|2|a|b|3|4", "...|a|b|3|..."],
]);

const numbers = (count) => Array.from({ length: count }, (_, i) => i).join("|");

table("thousands of lines are paired in order, and their matching ends are kept", revised, [
  [`a* (glob)|x|${numbers(3000)}|z`, `ab|y|${numbers(3000)}|z`, `a* (glob)|y|${numbers(3000)}|z`],
  [`x|a* (glob)|${numbers(3000)}|y`, `ab|${numbers(3000)}|z`, `ab|${numbers(3000)}|z`],
  [`x|a* (glob)|${numbers(3000)}`, `ab|${numbers(3000)}`, `a* (glob)|${numbers(3000)}`],
  [`${numbers(3000)}|x|a* (glob)|y`, `${numbers(3000)}|ab|z`, `${numbers(3000)}|a* (glob)|z`],
  [
    `x (?)|b* (glob)|${numbers(3000)}|y`,
    `x|bb|${numbers(3000)}|z`,
    `x|b* (glob)|${numbers(3000)}|z`,
  ],
]);

const pattern = fc.record({
  text: fc.constantFrom("a", "b", "."),
  count: fc.constantFrom("", "", "*", "?", "+"),
});

property("matching agrees with a regular expression, and aligning makes it hold", 2000, [
  fc.array(pattern, { maxLength: 6 }),
  fc.array(fc.constantFrom("a", "b"), { maxLength: 8 }),
], (written, lines) => {
  const expanded = (all) =>
    all.flatMap(({ text, count = "" }) => {
      const [isOptional, repeats] = [/[*?]/.test(count), count === "*"];
      const first = { text, count, isOptional, repeats, isSpecial: count !== "" || text === "." };
      return count === "+"
        ? [first, { ...first, isOptional: true, repeats: true, first }]
        : [first];
    });
  const patterns = expanded(written);
  const fits = ({ text }, index) => text === "." || text === lines[index];
  const holds = (patterns) =>
    new RegExp(`^${patterns.map(({ text, count = "" }) => text + count).join("")}$`)
      .test(lines.join(""));
  assertEquals(matchesAll(patterns, lines.length, fits), holds(written));
  const aligned = align(patterns, lines, fits).map((each) =>
    each.text ? each : { text: lines[each] }
  );
  assert(holds(aligned));
  const checked = (patterns) => patterns.filter(({ isOptional }) => !isOptional).length;
  assert(checked(aligned) >= Math.min(checked(patterns), lines.length));
  if (holds(written)) assertEquals(expanded(aligned), patterns);
});
