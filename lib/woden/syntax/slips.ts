import type { Place } from "../../core/source.ts";
import { didYouMean } from "../../core/suggest.ts";
import { quoted } from "../../core/wording.ts";
import { forEachName, type ParsedFile } from "./parser.ts";

const STACK_WORDS: Record<string, string> = {
  dup: "a -> a a",
  swap: "b a -> b a",
  over: "b a -> a b a",
  pop: "a ->",
  rot: "c b a -> b c a",
};

export function unknownName(name: string, known: Iterable<string>): string {
  if (name === ",") return "unknown name `,`; spaces part the elements of an array";
  const advice = Object.hasOwn(STACK_WORDS, name)
    ? `; parameters do its work, or add \`define ${name} ${STACK_WORDS[name]} end\``
    : didYouMean(name, known);
  return `unknown name ${quoted(name)}${advice}`;
}

/** What is valid Woden, but was surely written as in some other language. */
export function slipsIn({ definitions, terms }: ParsedFile): { place: Place; message: string }[] {
  const slips: ReturnType<typeof slipsIn> = [];
  const find = (
    { source, offset }: Place,
    shape: RegExp,
    explain: (text: string) => string,
  ): void => {
    shape.lastIndex = offset;
    const [text] = shape.exec(source.text) ?? [];
    if (text) {
      slips.push({ place: { source, offset, length: text.length }, message: explain(text) });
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
  return slips;
}
