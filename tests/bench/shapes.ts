// Random recursive programs, each in Wanda and in Forth, for speed on code that nobody tuned for.
import fc from "fast-check";

/** Below this a word does nothing, and no call counts down by more. */
const BASE = 3;
const DEEPEST = 60;

const busywork = fc.constantFrom("", "", "", "7 + 7 -", "dup dup * pop", "dup 5 - sgn pop");
const call = fc.record({
  callee: fc.nat(),
  by: fc.constantFrom(1, 1, 2, BASE),
  before: busywork,
  after: busywork,
});
const word = fc.record({
  calls: fc.array(call, { minLength: 1, maxLength: 4 }),
  /** Whether the base case is found by a sign, or by a rule for each number. */
  testsSign: fc.boolean(),
});

/** Words that take a number and call each other with less. */
export const shape = fc.record({
  words: fc.array(word, { minLength: 1, maxLength: 8 }),
  leavesResult: fc.boolean(),
});

/** The two programs of a shape. Each makes about `calls` calls, and leaves 1. */
export function programsOf({ words, leavesResult }, calls) {
  const calleeOf = ({ callee }) => callee % words.length;
  const sizes = Array.from({ length: BASE }, () => words.map(() => 1));
  while (sizes.length <= DEEPEST && sizes.at(-1)[0] < calls / 4) {
    sizes.push(
      words.map((word) =>
        word.calls.reduce((sum, call) => sum + sizes.at(-call.by)[calleeOf(call)], 1)
      ),
    );
  }
  const start = `${sizes.length - 1} w0 ${leavesResult ? "pop" : ""}`;
  const rounds = Math.ceil(calls / sizes.at(-1)[0]);
  const base = leavesResult ? "1" : "";

  const bodyOf = (word, nameOf) =>
    word.calls.map((call, i) => {
      const isLast = i === word.calls.length - 1;
      const result = leavesResult ? `${call.after} ${isLast ? "" : "pop"}` : "";
      return `${call.before} ${isLast ? "" : "dup"} ${call.by} - ${
        nameOf(calleeOf(call))
      } ${result}`;
    }).join(" ");

  const rules = words.flatMap((word, i) => {
    const body = bodyOf(word, (callee) => `w${callee}`);
    return word.testsSign
      ? [
        `$ w${i} -> $ dup ${BASE} - sgn t${i}`,
        `$ t${i} -> $ pop ${body}`,
        `-1 $ t${i} -> $ pop ${base}`,
      ]
      : [`$ w${i} -> $ ${body}`, ...[0, 1, 2].map((n) => `${n} $ w${i} -> $ ${base}`)];
  });
  const wanda = [...rules, `$ loop -> $ ${start} 1 - loop`, "0 $ loop -> $ 1"]
    .map((rule) => `: ${rule} ;`);

  const forth = words.map((word, i) => {
    const nameOf = (callee) => callee === i ? "recurse" : `${callee < i ? "w" : "later"}${callee}`;
    return `: w${i} dup ${BASE} < if pop ${base} exit then ${
      bodyOf(word, nameOf)
    } ; ' w${i} is later${i}`;
  });
  return {
    wanda: ["$", ...wanda, `${rounds} loop`].join("\n"),
    forth: [
      ": sgn dup 0< swap 0> - ;",
      ...words.map((_, i) => `defer later${i}`),
      ...forth,
      `: main ${rounds} 0 do ${start} loop 1 . ; main bye`,
    ].join("\n").replaceAll("pop", "drop"),
  };
}
