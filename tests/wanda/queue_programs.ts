// Generators of programs that go round and round a queue.
import fc from "fast-check";
import { joined, oneWordOf, template, weighted } from "../support/property.ts";

const value = weighted([12, oneWordOf("0 1 2 3")], [1, oneWordOf("007 9007199254740993")]);
const move = weighted(
  [6, template`${value} sink`],
  [5, oneWordOf("float float turn")],
  [3, value],
  [3, fc.constantFrom("pop", "1 +", "+", "dup", "sgn", "float -")],
  [1, fc.constantFrom("peek 1 sink", "peek 2", "0 sink sink", "x sink", "put x sink")],
);
const under = weighted(
  [6, fc.constant("")],
  [3, joined(oneWordOf("1 x )"), 4)],
  [1, fc.constantFrom("$", "$ turn", "1 $ peek", "7 ".repeat(70))],
);
const spoiler = template`: ${joined(oneWordOf("1 2 9 )"), 2, 1)} $ ${
  joined(oneWordOf("1 9 turn float"), 1)
} -> $ ${joined(value, 1)} ;`;

/** `peek` makes some integers data, and `put` leaves one for a `sink` that was written elsewhere. */
export const queuer = template`${under} ) ${joined(value, 6)} $
  : $ turn -> $ ${joined(move, 2)} 1 ; : 1 $ turn -> $ 2 sink ; : 2 $ turn -> $ 3 sink ;
  : $ peek -> $ ; : $ peek 2 -> $ 1 sink ; : $ peek 3 1 -> $ ; : $ put x -> $ 2 ;
  : $ loop -> $ ${joined(move, 7, 1)} loop ; ${weighted([5, fc.constant("")], [1, spoiler])} loop`;
