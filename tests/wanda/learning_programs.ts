// Generators of programs that make and retract rules while they run.
import fc from "fast-check";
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

const variable = oneWordOf("a b swap");
const table = oneWordOf("t t u a");
/** Keys that change with each round, some so far apart that they meet in a table. */
const key = weighted(
  [3, template`n ${oneWordOf("1 -1 16 4294967296 -4294967297")} *`],
  [2, template`n ${value} -`],
  [3, value],
  [1, variable],
);
const expression = weighted(
  [3, variable],
  [2, key],
  [4, template`${key} ${table}`],
  [2, template`${variable} ${key} ${oneWordOf("+ -")}`],
  [1, template`${variable} n - sgn`],
);
const statement = weighted(
  [5, template`${expression} learn ${variable}`],
  [5, template`${key} ${expression} learn-for ${table}`],
  [3, expression],
  [2, template`${expression} sgn choose`],
  [1, template`forget ${variable} 1 learn a 2 learn b 3 learn swap`],
  [1, template`n once`],
);
const rival = weighted(
  [4, template`: ${value} $ ${table} -> $ ${value} ;`],
  [1, template`: $ ${variable} -> $ 5 ;`],
  [1, template`: ${joined(value, 2)} $ ${oneWordOf("a t")} ${oneWordOf("n + learn 1")} -> $ 6 n ;`],
  [1, template`: ${value} $ ${joined(value, 1)} -> $ 7 ;`],
  [1, template`: ${value} ${value} $ t -> $ 8 ;`],
);

/** Loops that keep their state in variables and tables, and now and then meet a written rule. */
export const bookkeeper = template`${fc.constantFrom("0", "0", "0", "0", "", "4 $ u 1")} $
  ${joined(rival, 2)} 0 learn n 1 learn a 2 learn b 3 learn swap
  : $ once -> $ pop ; : 5 $ once -> $ forget ${table} 1 learn a u-again ; : $ u-again -> $ 0 0 learn-for u ;
  : $ choose -> $ learn b ; : 1 $ choose -> $ ${statement} ;
  : $ loop -> $ ${joined(statement, 5, 1)} n 1 + dup learn n more? ;
  : $ more? -> $ pop loop ; : 20 $ more? -> $ ; : $ t -> $ pop 9 ; : $ u -> $ 1 + ;
  loop ${joined(rival, 2)} loop`;
