import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { suggest } from "../../lib/core/suggest.ts";
import { joined, oneWordOf, property } from "../support/property.ts";

/** The textbook table, in which an exchange of neighbours is one edit. */
function distance(a, b) {
  const table = Array.from({ length: a.length + 1 }, (_, i) => [i]);
  for (let j = 1; j <= b.length; j++) {
    table[0][j] = j;
    for (let i = 1; i <= a.length; i++) {
      const isExchange = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      table[i][j] = Math.min(
        table[i - 1][j] + 1,
        table[i][j - 1] + 1,
        table[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]),
        isExchange ? table[i - 2][j - 2] + 1 : Infinity,
      );
    }
  }
  return table[a.length][b.length];
}

const word = joined(oneWordOf("a b c A"), 8, 0, "");

property(
  "a suggestion is the first of the nearest",
  20_000,
  [word, fc.array(word)],
  (typed, all) => {
    const distanceTo = (other) => distance(typed.toLowerCase(), other.toLowerCase());
    const mostEdits = Number(typed.length >= 3) + Number(typed.length >= 6);
    const [nearest] = all.filter((other) => other !== typed && distanceTo(other) <= mostEdits)
      .sort((a, b) => distanceTo(a) - distanceTo(b));
    assertEquals(suggest(typed, all), nearest);
  },
);
