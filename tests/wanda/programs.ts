// Generators of programs. Few distinct symbols, so that rules meet, compete and recur.
import fc from "fast-check";
import { joined, oneWordOf, template, weighted } from "../support/property.ts";

const small = oneWordOf("0 1 1 2 3 -1");
const edgy = oneWordOf(
  "007 +1 -0 2147483647 -2147483648 4294967296 94906267 9007199254740991 -9007199254740991 " +
    "9007199254740992 9006099743113216 9223372036854775807 -99999999999999999999",
);
const integer = weighted([12, small], [1, edgy]);
const word = oneWordOf("f f g h");
const builtin = oneWordOf("+ - - * sgn pop dup dup");

/** Anything at all, with many `$` and broken definitions. */
const symbol = weighted(
  [4, integer],
  [3, word],
  [3, builtin],
  [3, oneWordOf("$")],
  [2, oneWordOf("sink sink ) ) float")],
  [1, oneWordOf(": ; ->")],
);
const plain = symbol.filter((each) => !["$", ";", "->"].includes(each));
const looseDefinition = template`: ${joined(plain, 2)} $ ${joined(plain, 2)} -> $ ${
  joined(plain, 4)
} ;`;
export const soup = joined(weighted([6, symbol], [1, template`$ ${looseDefinition}`]), 20);

/** Several `$` close together, where a later one keeps reviving an earlier. */
const crowded = oneWordOf("$ $ $ $ 1 2 f g ) sink sink pop dup + float");
const uncrowded = crowded.filter((each) => each !== "$");
const crowdedDefinition = template`$ : ${joined(uncrowded, 1)} $ ${joined(uncrowded, 3)} -> $ ${
  joined(uncrowded, 3)
} ;`;
export const crowd = joined(weighted([5, crowded], [1, crowdedDefinition]), 16);

const phrase = weighted(
  [5, integer],
  [5, word],
  [3, builtin],
  [6, oneWordOf("dup")],
  [5, template`${integer} ${oneWordOf("+ - - *")}`],
  [2, oneWordOf("dup_sgn 1_-_dup dup_+").map((text) => text.replaceAll("_", " "))],
  [1, weighted([3, template`${small} sink`], [1, oneWordOf("sink float :")])],
);
const context = weighted([5, fc.constant("")], [5, integer], [2, joined(integer, 3)], [
  1,
  oneWordOf(") x"),
]);
const trigger = weighted([24, word], [2, template`${word} ${phrase}`], [1, phrase], [
  1,
  fc.constant(""),
]);
const rule = template`: ${context} $ ${trigger} -> $ ${joined(phrase, 5)} ;`;
const fallbacks = template`: $ f -> $ ${joined(phrase, 5)} ; : $ g -> $ ${
  joined(phrase, 4)
} ; : $ h -> $ ${joined(phrase, 2)} ;`;
/** More rules for one word than compiled code compares in line. */
const table = fc.array(joined(phrase, 3), { minLength: 20, maxLength: 20 })
  .map((bodies) => bodies.map((body, i) => `: ${i - 5} $ g -> $ ${body} ;`).join(" "));
const prelude = weighted([6, fc.constant("")], [
  1,
  oneWordOf("$_x $_g $ 2_$_+ x_$_h_1").map((text) => text.replaceAll("_", " ")),
]);

/** Programs that mostly run for long: recursion, dispatch on context, redefinition on the way. */
export const runner = template`${prelude} ${oneWordOf(") ) x 5")} ${
  joined(integer, 8)
} $ ${fallbacks} ${weighted([4, fc.constant("")], [1, table])} ${joined(rule, 5)} ${
  joined(weighted([4, phrase], [1, rule]), 10, 1)
}`;

/** The same rules under an endless loop that keeps the stack supplied, so that they seldom stick. */
export const looper = template`${prelude} ) 1 2 3 1 2 3 $ ${fallbacks} ${
  weighted([4, fc.constant("")], [1, table])
} ${joined(rule, 5)} : $ loop -> $ ${joined(small, 5, 3)} ${
  joined(phrase, 6, 2)
} ${word} loop ; loop`;

/** Counting loops that carry a value across 2^31 or 2^53, in either direction. */
export const crosser = fc
  .tuple(
    fc.constantFrom(2n ** 31n, -(2n ** 31n), 2n ** 53n, -(2n ** 53n), 2n ** 53n - 2n ** 40n),
    fc.integer({ min: -40, max: 40 }),
    template`${oneWordOf("1 3 -2 -1")} ${oneWordOf("+ - + - *")}`,
    joined(phrase.filter((text) => !/[fgh:]|sink/.test(text)), 2),
  )
  .map(([edge, offset, change, extra]) =>
    `$ : $ f -> $ ${change} ${extra} f ; : ${edge + 1n} $ f -> $ 0 f ; ${edge + BigInt(offset)} f`
  );

const arithmetic = joined(
  weighted([4, template`${small} ${oneWordOf("+ - *")}`], [3, oneWordOf("sgn")], [
    1,
    template`dup ${oneWordOf("+ - *")}`,
  ]),
  3,
);

/** Loops that branch on signs, and on sums and signs of signs. */
export const signs = template`$ : $ f -> $ dup ${arithmetic} sgn ${arithmetic} g ;
  : $ g -> $ ${oneWordOf("pop + -")} ${small} + f ;
  ${joined(template`: ${joined(small, 2, 1)} $ g -> $ ${joined(small, 1)} ${arithmetic} f ;`, 3)}
  ${joined(integer, 6, 3)} f`;

const sinks = joined(template`${integer} sink`, 3);
const rare = oneWordOf("1 1 2 3 4 5 ) ) x");
const beforeNextRound = weighted([4, fc.constant("")], [1, oneWordOf("float sink 4 5")], [
  1,
  template`${small} +`,
]);
const spoiler = template`: ${joined(rare, 3)} $ ${
  joined(weighted([3, rare], [1, plain]), 2)
} -> $ ${joined(small, 2)} ;`;
const queue = joined(weighted([30, small], [1, symbol]), 14, 2);

/** Tag systems, with and without things that spoil a sink in one go, at once or only later. */
export const tagSystem = template`${prelude} ${
  fc.constantFrom(")", ")", "x )", "1 )", "x")
} ${queue} $
  : $ f -> $ pop ${sinks} f ; : 1 $ f -> $ pop ${sinks} ${beforeNextRound} ${sinks} f ;
  ${joined(spoiler, 2)} ${sinks} ${joined(spoiler, 1)} f`;

const wet = oneWordOf("1 1 2 2 3 ) x");
const wetRule = template`: ${joined(wet, 3)} $ ${
  joined(weighted([4, wet], [1, oneWordOf("sink")]), 3)
} -> $ ${joined(small, 1)} ;`;
const splash = weighted(
  [5, template`${oneWordOf("1 2 3 x")} sink`],
  [1, oneWordOf("1 3 pop dup + float sink $")],
  [1, template`$ ${wetRule}`],
  [2, wetRule],
);

/** Sinks among few symbols, where rules and stuck `$`s are always about to get in the way. */
export const pool = template`${joined(weighted([4, wet], [1, oneWordOf("$")]), 4)} ) ${
  joined(oneWordOf("1 2"), 4)
} $ ${joined(splash, 8, 2)}`;

const draftSymbol = weighted([5, integer], [4, word], [4, oneWordOf("+ - * dup swap")], [
  1,
  oneWordOf(": ; ->"),
]);
const draftRule = template`: ${joined(draftSymbol, 4, 1)} -> ${joined(draftSymbol, 4)} ;`;
export const draft = joined(weighted([5, draftSymbol], [1, draftRule]), 24);
