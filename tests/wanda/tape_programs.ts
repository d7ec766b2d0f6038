// Generators of programs whose rules read and rewrite what lies right of the `$`.
import fc from "fast-check";
import { joined, oneWordOf, template, weighted } from "../support/property.ts";

const STATES = ["A", "B", "C"];
const state = fc.constantFrom(...STATES);
const digit = oneWordOf("0 1 2");
const letter = weighted([12, digit], [1, oneWordOf("x end 007 + dup sink 99999999999999999999")]);

const move = (from, read) =>
  fc.tuple(digit, state, fc.boolean()).map(([written, to, goesLeft]) =>
    goesLeft
      ? [0, 1, 2, 9].map((under) =>
        `: ${under} $ ${from} ${read} -> $ ${
          under === 9 ? `9 ${to} 0` : `${to} ${under}`
        } ${written} ;`
      ).join(" ")
      : `: $ ${from} ${read} -> $ ${written} ${to} ;`
  );

const turingRules = fc.tuple(...STATES.flatMap((from) => [0, 1, 2].map((read) => move(from, read))))
  .map((rules) =>
    [...rules, ...STATES.map((from) => `: $ ${from} end -> $ ${from} 0 end ;`)].join(" ")
  );

const anyRule = template`: ${joined(letter, 2)} $ ${weighted([6, state], [1, letter])} ${
  joined(weighted([5, letter], [1, state]), 3)
} -> $ ${joined(letter, 2)} ${state} ${joined(weighted([5, letter], [1, state]), 3)} ;`;

/** Turing machines, with odd rules that compete with theirs, and more defined where a run ends. */
export const turingMachine = template`9 $ ${turingRules} ${joined(anyRule, 4)} A ${
  joined(letter, 8)
} ${weighted([3, fc.constant("")], [1, template`stop ${anyRule} ${state} ${digit}`])} end
  $ : $ A stop -> $ ;`;

/** Rules that look past the end of a replacement, into whatever its caller left waiting. */
export const lookahead = template`1 2 $ : $ A -> $ ${joined(digit, 2)} B ${joined(letter, 2)} ;
  : $ B -> $ ${joined(letter, 1)} C ${joined(letter, 2)} ; : $ C -> $ ${joined(letter, 2)} ;
  ${joined(anyRule, 3)} ${joined(template`${state} ${joined(letter, 2)}`, 4, 1)}
  ${joined(anyRule, 3)} : $ loop -> $ ${state} ${joined(letter, 2)} loop ; loop`;

/** A rule for each pair of numbers, many of them alike but for a number, and a few that differ. */
export const sorter = fc.integer({ min: 2, max: 12 }).chain((range) => {
  const number = fc.nat(range - 1);
  const values = Array.from({ length: range }, (_, i) => i);
  const rules = values.flatMap((a) => [
    ...values.map((b) => `: $ up ${a} ${b} -> $ ${Math.min(a, b)} up ${Math.max(a, b)} ;`),
    `: $ up ${a} end -> $ down end ${a} ; : ${a} $ down -> $ down ${a} ;`,
  ]).join(" ");
  const exception = fc.oneof(
    template`: $ up ${number} ${number} -> $ ${number} up ${number} ;`,
    template`: ${number} $ down -> $ down ${number} ;`,
    template`: ${number} $ up ${number} -> $ up ${number} ${number} ;`,
  );
  return template`$ ${fc.constant(rules)} : -1 $ down -> $ -1 up ; ${joined(exception, 3)}
    -1 up ${joined(number, 12, 2)} end`;
});
