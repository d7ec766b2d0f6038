import { assertEquals } from "@std/assert";
import { BUILTINS, operandKind } from "../../lib/wanda/builtins.ts";
import { matchingBuiltin } from "../../lib/wanda/diagnosis/matching_builtin.ts";
import { steps } from "../../mod.ts";
import { joined, oneWordOf, property } from "../support/property.ts";

for (const [dialect, lang] of [["main", "wanda"], ["draft", "wanda-draft"]]) {
  const words = BUILTINS[dialect].flatMap(({ pattern }) => pattern).filter((w) => !operandKind(w));
  const program = joined(oneWordOf(`1 2 3 4 5 6 007 x ${words.join(" ")}`), 7);

  property(`the ${dialect} machine's first step is the table's`, 3000, [program], (text) => {
    const symbols = text.split(" ");
    const matches = symbols.map((_, i) => matchingBuiltin(symbols.slice(i), dialect));
    const start = matches.findIndex(Boolean);
    const [step] = steps(text, { lang });
    assertEquals([step?.left.length ?? -1, step?.rule.name], [start, matches[start]?.name]);
  });
}
