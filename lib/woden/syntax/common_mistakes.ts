import type { Place } from "../../core/source.ts";
import { didYouMean } from "../../core/suggest.ts";
import { quoted } from "../../core/wording.ts";
import type { Token } from "./lexer.ts";
import { forEachName, type ParsedFile } from "./parser.ts";

const STACK_WORDS: Record<string, string> = {
  dup: "a -> a a",
  swap: "b a -> b a",
  over: "b a -> a b a",
  pop: "a ->",
  rot: "c b a -> b c a",
};

/** Names from other languages, and Woden's way. */
const SYNONYMS: Record<string, string> = {
  "len": "length",
  "size": "length",
  "map": "fmap",
  "reduce": "fold",
  "concat": "join",
  "append": "join",
  "nth": "elem",
  "mod": "%",
  "pow": "^",
  "**": "^",
  "==": "=",
  "not": "0 =",
  "!": "0 =",
  "!=": "= 0 =",
  ">=": "< 0 =",
  "<=": "> 0 =",
  "sqrt": "0.5 ^",
  "true": "1",
  "false": "0",
};

/** Likewise, where that takes overloads of their own. */
const OVERLOADS: Record<string, string[]> = {
  if: ["no() yes() test{} -> yes apply", "no() yes() test -> no apply"],
  floor: ["x# -> x (x 1 %) - (x 1 % 0 <) -"],
  ceil: ["x# -> x (x 1 %) - (x 1 % 0 >) +"],
  and: ["b a -> (a 0 =) (b 0 =) + 0 ="],
  or: ["b a -> (a 0 =) (b 0 =) * 0 ="],
  min: ["b# a# -> [a b] (a b >) elem"],
  sort: [
    "xs[]{length 2 <} -> xs",
    "xs[] -> (xs {(xs 0 elem) <} filter sort) (xs {(xs 0 elem) =} filter) join (xs {(xs 0 elem) >} filter sort) join",
  ],
  max: ["b# a# -> [a b] (a b <) elem"],
};

export const NOT_FORTHS_DROP =
  `this is not Forth's \`drop\`; for that, add \`define pop ${STACK_WORDS.pop} end\``;

export function unknownName(name: string, known: Iterable<string>): string {
  return `unknown name ${quoted(name)}${adviceOn(name) ?? didYouMean(name, known)}`;
}

function adviceOn(name: string): string | undefined {
  const define = (overload: string): string => `define ${name} ${overload} end`;
  if (name === ",") return "; separate the elements of an array with spaces";
  if (/^(print(ln)?|puts|emit|\.)$/.test(name)) {
    return "; the stack is printed at the end, and `putc` writes a character";
  }
  if (Object.hasOwn(STACK_WORDS, name)) {
    return `; parameters do its work, or add \`${define(STACK_WORDS[name])}\``;
  }
  if (Object.hasOwn(SYNONYMS, name)) return `; write \`${SYNONYMS[name]}\``;
  if (Object.hasOwn(OVERLOADS, name)) {
    return `; it is not built in, so add \`${OVERLOADS[name].map(define).join(" ")}\``;
  }
  return undefined;
}

/** The names in checks that are also parameters of the same definition. */
export function parametersInChecks(
  { definitions }: ParsedFile,
): { place: Token; message: string }[] {
  const found: ReturnType<typeof parametersInChecks> = [];
  for (const { parameters } of definitions) {
    for (const { check = [] } of parameters) {
      forEachName(check, (place) => {
        if (!parameters.some(({ name }) => name === place.text)) return;
        const message = `a check cannot see parameters such as ${quoted(place.text)}; ` +
          "its own value is already on its stack, as in `n{10 >}`";
        found.push({ place, message });
      });
    }
  }
  return found;
}

/** What is valid Woden, but was surely written as in some other language. */
export function mistakesIn(
  { definitions, terms }: ParsedFile,
): { place: Place; message: string }[] {
  const mistakes: ReturnType<typeof mistakesIn> = [];
  const find = (
    { source, offset }: Place,
    shape: RegExp,
    explain: (text: string) => string,
  ): void => {
    shape.lastIndex = offset;
    const [text] = shape.exec(source.text) ?? [];
    if (text) {
      mistakes.push({ place: { source, offset, length: text.length }, message: explain(text) });
    }
  };
  const findNegative = (name: Place): void =>
    find(
      name,
      /(?<![^\s([{])-\d[\d_.]*/y,
      (text) =>
        `${quoted(text)} is \`-\` and then a number; a negative one is ${
          quoted(`(${text.slice(1)} neg)`)
        }`,
    );
  for (const { name, parameters, body } of definitions) {
    find(
      name,
      /[\p{L}\d_]+(?:-\p{L}[\p{L}\d_]*)+/uy,
      (text) =>
        `a name cannot hold \`-\`, so this defines ${quoted(name.text)}; write ${
          quoted(text.replaceAll("-", "_"))
        }`,
    );
    for (const { check = [] } of parameters) forEachName(check, findNegative);
    forEachName(body, findNegative);
  }
  forEachName(terms, findNegative);
  return mistakes;
}
