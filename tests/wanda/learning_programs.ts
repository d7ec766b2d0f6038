// Generators of programs that make and retract rules while they run.
import { joined, oneWordOf, template, weighted } from "../support/property.ts";

const value = weighted([8, oneWordOf("0 1 2 3")], [1, oneWordOf("007 9007199254740993")]);
const name = weighted([12, oneWordOf("x y f")], [1, oneWordOf("1 + dup learn 9007199254740993")]);
const phrase = weighted(
  [4, value],
  [4, oneWordOf("x y f f g")],
  [2, oneWordOf("+ dup pop sgn")],
  [3, template`${value} learn ${name}`],
  [1, template`learn ${name}`],
  [2, template`${value} ${value} learn-for ${name}`],
  [1, template`forget ${name} ${value} learn x ${value} learn y`],
  [1, template`${value} sink`],
);

/** Loops in which written rules, which get compiled, meet learned ones. */
export const learner = template`) 1 2 3 $ : $ x -> $ 1 ; : $ y -> $ 2 ; : $ f -> $ ${
  joined(value, 2)
} x ;
  : ${value} $ f -> $ ${joined(phrase, 2)} ; : $ f ${name} -> $ 3 ; : $ g -> $ f y + ;
  : $ loop -> $ 1 2 ${joined(phrase, 6, 1)} loop ; g ${joined(phrase, 3)} loop`;

/** Several `$` close together, so that operands come and go. */
export const learningCrowd = joined(
  weighted(
    [12, oneWordOf("$ $ $ $ 1 1 2 x x learn learn learn-for forget pop dup sink ) : ;")],
    [1, template`$ : ${joined(value, 1)} $ ${name} -> $ ${joined(name, 2)} ;`],
  ),
  16,
);
