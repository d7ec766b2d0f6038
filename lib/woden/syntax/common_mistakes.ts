import type { Explanation, Finding } from "../../core/finding.ts";
import type { Place } from "../../core/source.ts";
import { suggest } from "../../core/suggest.ts";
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
  set: ["x i# xs[] -> (xs i take) [x] join (xs (i 1 +) drop) join"],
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

export function unknownName(name: string, known: Iterable<string>): Explanation {
  const message = `unknown name ${quoted(name)}`;
  if (Object.hasOwn(SYNONYMS, name)) {
    return { message: `${message}; write \`${SYNONYMS[name]}\``, fix: SYNONYMS[name] };
  }
  const advice = adviceOn(name);
  if (advice) return { message: message + advice };
  const fix = suggest(name, known);
  return fix ? { message: `${message}; did you mean ${quoted(fix)}?`, fix } : { message };
}

function adviceOn(name: string): string | undefined {
  const define = (overload: string): string => `define ${name} ${overload} end`;
  if (name === ",") return "; separate the elements of an array with spaces";
  if (/^(\/[/*]+|--+)$/.test(name)) return "; a comment starts with `##` or `(#`";
  if (/^(print(ln)?|puts|emit|\.)$/.test(name)) {
    return "; the stack is printed at the end, and `putc` writes a character";
  }
  if (Object.hasOwn(STACK_WORDS, name)) {
    return `; parameters do its work, or add \`${define(STACK_WORDS[name])}\``;
  }
  if (Object.hasOwn(OVERLOADS, name)) {
    return `; it is not built in, so add \`${OVERLOADS[name].map(define).join(" ")}\``;
  }
  return undefined;
}

/** The names in checks that are also parameters of the same definition. */
export function parametersInChecks({ definitions }: ParsedFile): Finding<Token>[] {
  const found: Finding<Token>[] = [];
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
export function mistakesIn({ definitions, terms }: ParsedFile): Finding[] {
  const mistakes: Finding[] = [];
  const find = ({ source, offset }: Place, shape: RegExp, explain: Explain): void => {
    shape.lastIndex = offset;
    const [text] = shape.exec(source.text) ?? [];
    if (text) mistakes.push({ place: { source, offset, length: text.length }, ...explain(text) });
  };
  const findNegative = (name: Place): void =>
    find(name, /(?<![^\s([{])-\d[\d_.]*/y, explainNegative);
  for (const { name, parameters, body } of definitions) {
    find(name, /[\p{L}\d_]+(?:-\p{L}[\p{L}\d_]*)+/uy, explainHyphen);
    for (const { check = [] } of parameters) forEachName(check, findNegative);
    forEachName(body, findNegative);
  }
  forEachName(terms, findNegative);
  return mistakes;
}

type Explain = (text: string) => Explanation;

function explainNegative(text: string): Explanation {
  const fix = `(${text.slice(1)} neg)`;
  const cause = `${quoted(text)} is \`-\` and then a number`;
  return { message: `${cause}; a negative one is ${quoted(fix)}`, fix };
}

function explainHyphen(text: string): Explanation {
  const [defined, meant] = [text.split("-")[0], text.replaceAll("-", "_")].map(quoted);
  return { message: `a name cannot hold \`-\`, so this defines ${defined}; write ${meant}` };
}
