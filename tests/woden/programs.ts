// Generators of programs. Few distinct names, so that overloads meet, compete and recur.
import fc from "fast-check";
import { builtinsFor } from "../../lib/woden/builtins.ts";
import { joined, oneWordOf, template, weighted } from "../support/property.ts";

export const BUILTINS = builtinsFor({});

const number = fc.oneof(
  oneWordOf("0 1 2 3 7 0.5 2.5"),
  fc.constantFrom("(1 neg)", "(2 neg)", "(0.5 neg)", "(2.5 neg)", "(0 neg)", "(0 0 /)"),
);
const array = template`[${joined(weighted([5, number], [1, oneWordOf("[] [1] [[2]]")]), 4)}]`;
const func = fc.constantFrom(
  "{}",
  "{+}",
  "{-}",
  "{1 >}",
  "{join}",
  "{pack}",
  "{pack 0 take unpack}",
);
const OPERANDS = { "#": number, "[]": array, "()": func, "": fc.oneof(number, array, func) };

/** The built-in, after operands of the types that it takes. */
export function callOf(name) {
  const operands = BUILTINS.get(name).parameters.map((each) => OPERANDS[each.replace(/^\w+/, "")]);
  return fc.tuple(...operands.reverse()).map((words) => [...words, name].join(" "));
}

function termsTo(depth) {
  const atom = weighted(
    [8, oneWordOf('0 1 2 3 2.5 "ab" []')],
    [6, oneWordOf("f g a b")],
    [4, oneWordOf("+ - * / < > = apply apply join pack unpack")],
    [1, fc.constantFrom(...BUILTINS.keys())],
    [2, fc.oneof(...BUILTINS.keys().map(callOf))],
    [2, oneWordOf("1_+ 2_- 'x_putc").map((text) => text.replace("_", " "))],
  );
  if (depth === 0) return joined(atom, 4);
  const inner = termsTo(depth - 1);
  return joined(
    weighted(
      [9, atom],
      [2, template`(${inner})`],
      [2, template`{${inner}}`],
      [1, template`[${inner}]`],
      [1, template`[1 2 ${atom}] {${inner}} ${oneWordOf("fmap filter fold foldr scan scanr")}`],
      [
        1,
        template`{${inner}} ${oneWordOf("apply 2_repeat").map((text) => text.replace("_", " "))}`,
      ],
    ),
    5,
  );
}

const check = weighted([6, fc.constant("")], [3, oneWordOf("{} {2<} {1>} {0=}")], [
  1,
  template`{${termsTo(0)}}`,
]);
const parameter = template`${oneWordOf("a a b b c +")}${
  fc.constantFrom("", "", "#", "#", "[]", "()")
}${check}`;
const parameters = template`${weighted([5, fc.constant("")], [1, oneWordOf("# [] {1}")])} ${
  joined(parameter, 2)
}`;
const definition = template`define ${oneWordOf("f f f g g g < +")} ${parameters} -> ${
  termsTo(2)
} end`;
export const program = template`define a -> 7 end define b -> 8 end define f -> ${
  termsTo(1)
} end define g c -> ${termsTo(1)} end ${joined(definition, 3)} 1 2 ${termsTo(2)}`;

const count = oneWordOf("0 1 1 2 33 (1_neg) (2_neg) 2.5").map((text) => text.replace("_", " "));
const change = fc.oneof(
  template`${count} join`,
  template`${count} front`,
  template`${count} ${oneWordOf("drop drop take")}`,
  fc.constantFrom(
    "a join",
    "40 7 put",
    "(a length 2 /) 8 put",
    "2 neg drop 5 join 6 join",
    "(a (a length 1 -) elem) join",
    "b front",
    "reverse",
    "{2 %} filter",
    "{1 +} fmap",
    "(a 1 elem) join",
    "(a 35 elem) join",
    "5 front 6 front 7 front 2 drop 8 front",
    "(b 0 elem) front",
    "(a b =) join",
  ),
);
const changed = template`(${oneWordOf("a b")} ${joined(change, 4, 1)})`;

/** Loops that slice and extend long lists in several ways, and keep the old ones in sight. */
export const listProgram = template`define front x xs -> x xs join end
  define put x i xs -> (xs i take) x join (xs (i 1 +) drop) join end
  define loop n#{0 =} b a -> a b end
  define loop n# b a -> [a b] ${changed} ${changed} (n 1 -) loop end
  (40 iota) (300 iota) 4 loop`;

const carried = fc.oneof(
  oneWordOf("a b"),
  template`(${oneWordOf("a a b")} ${
    joined(
      fc.constantFrom("1 drop", "n join", "n join", "2 take", "0 drop", "[n] join", "unpack pack"),
      2,
      1,
    )
  })`,
  fc.constantFrom("[n (a length)]", "[(b 2 take unpack)]", "[(a b =) n]", "[(a 1 take)]"),
);
/** The next values of `a` and `b`. They may be one and the same array. */
const bothCarried = weighted([5, template`${carried} ${carried}`], [
  1,
  template`(${carried} twice)`,
]);
/** Each way of keeping an array, or of keeping none. */
const keeping = weighted(
  [6, fc.constant("kept")],
  [
    4,
    fc.constantFrom(
      "a",
      "b",
      "[kept a]",
      "[kept {b}]",
      "(kept a wrapped join)",
      "(kept 1 take b join)",
    ),
  ],
);
const round = template`${keeping} ${bothCarried} (n 1 -) loop`;

/** Loops whose rounds each replace arrays of the round before, which some rounds also keep. */
export const carryingProgram = template`define twice x -> x x end
  define wrapped x -> [{seen}] end define seen -> x end
  define opened x[] -> x \`opened fmap end define opened x() -> x apply opened end define opened x -> x end
  define loop n#{0 =} b a kept -> kept opened a b end
  define loop n# b a kept -> kept a b n round end
  define round n#{${oneWordOf("2 3 5")} % 1 =} b a kept -> ${round} end
  define round n# b a kept -> ${round} end
  [] (${oneWordOf("3 20 300")} iota) "text" 16 loop`;

const branch = fc.constantFrom(
  "(n 1 - grow)",
  "(n 2 - grow)",
  "n",
  "(n twice)",
  "(n 1 - grow unpack)",
  "()",
);

/** Recursions that return into array literals, which may have more or fewer elements than terms. */
export const recursiveProgram = template`define twice x -> x x end
  define grow n#{1 <} -> [] end
  define grow n# -> [${joined(branch, 3, 1)}] ${
  fc.constantFrom("", "n join", "twice join", "twice = pack")
} end
  5 grow`;
