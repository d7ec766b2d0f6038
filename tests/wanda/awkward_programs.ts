// Generators of loops with a step that plain arithmetic on doubles cannot make.
import fc from "fast-check";
import { joined, oneWordOf, template, weighted } from "../support/property.ts";

const number = weighted(
  [4, oneWordOf("0 1 1 -1 2 3")],
  [5, oneWordOf("9007199254740991 9007199254740992 9007199254740994 -9007199254740992")],
  [2, oneWordOf("4294967296 94906267 9223372036854775808 007")],
);
const calculation = weighted(
  [8, template`${number} ${oneWordOf("+ + - - *")}`],
  [3, template`${oneWordOf("dup x")} ${oneWordOf("+ -")}`],
  [2, fc.constantFrom("dup learn x", "dup sgn pick", "dup pick", "pop x", "dup dup learn-for t")],
  [1, fc.constantFrom("dup t pop", "dup sgn +", "pop")],
);

/** Integers that cross 2^53 both ways, and meet patterns that look for them. */
export const wideCounter = template`${oneWordOf("5 w 007")} 1 2 $ ${number} learn x
  : $ pick -> $ pop ; : ${number} $ pick -> $ 1 + ; : $ t -> $ ;
  : $ loop -> $ ${joined(calculation, 4, 1)} loop ;
  : ${number} $ loop -> $ ${joined(calculation, 2, 1)} loop ;
  ${number} loop`;

/** A count that must stop at a large integer, or that then finds a word where its step was. */
export const climber = fc.tuple(
  fc.constantFrom(2n ** 53n - 9n, -(2n ** 53n) - 9n, 2n ** 64n),
  fc.bigInt(1n, 30n),
  fc.constantFrom("", "dup learn x 9007199254740993 loop"),
).map(([from, count, end]) =>
  `w $ 1 learn x : $ w -> $ 2 ; : $ loop -> $ x + loop ; : ${
    from + count
  } $ loop -> $ ${end} ; ${from} loop`
);

const symbol = oneWordOf("w w v 1 2 ) ) sink sink dup learn x y t");
const copying = weighted(
  [6, oneWordOf("dup dup pop 1")],
  [4, template`dup learn ${oneWordOf("x y")}`],
  [2, fc.constantFrom("1 learn x", "forget x 2 learn x", "1 2 learn-for t", "dup dup learn-for t")],
  [2, fc.constantFrom("f", "3 sink", "float", "1 +", "x pop")],
);

/** Words that are copied and learned, with or without a stuck `$` that this might revive. */
export const copier = template`${
  fc.constantFrom("", "", "1 $", "1 $", "1 $ w", "$ x", "2 $ y 1", "1 $ t", "1 $ w $ v")
}
  ${joined(symbol, 2, 1)} $ : $ f -> $ ; : ${symbol} ${symbol} $ f -> $ pop 1 ;
  : ${joined(symbol, 1)} $ w ${joined(symbol, 2, 1)} -> $ 9 ;
  : $ loop -> $ ${joined(copying, 6, 1)} loop ; loop`;
