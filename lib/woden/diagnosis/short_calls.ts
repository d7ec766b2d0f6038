// A call with too few values pushes a function, so these mistakes make no error where they are.
import type { Finding } from "../../core/finding.ts";
import { quoted } from "../../core/wording.ts";
import type { Term } from "../syntax/parser.ts";

export interface Names {
  /** The fewest values that the name's overloads take, if it surely means those. */
  arityOf(name: string): number | undefined;
  isParameter(name: string): boolean;
}

const BRACKETS = { array: "[]", function: "{}", group: "()" };

/** The calls, at any depth, that cannot reach operands which stand plainly beside them. */
export function* shortCalls(terms: readonly Term[], names: Names): Generator<Finding> {
  for (const term of terms) {
    if (!("terms" in term)) continue;
    if (term.kind === "array") yield* amongElements(term.terms, names);
    if (term.kind === "group") yield* beforeOperands(term.terms, names);
    yield* shortCalls(term.terms, names);
  }
}

/** As in `[n 1 +]`. */
function* amongElements(elements: readonly Term[], names: Names): Generator<Finding> {
  let values = 0;
  for (const [i, element] of elements.entries()) {
    const arity = element.kind === "name" && names.arityOf(element.token.text);
    if (arity && values >= arity) {
      const meant = quoted(`(${textOf(elements.slice(i - arity, i + 1))})`);
      const message =
        `${quoted(element.token.text)} is an element of its own, so it gets no values ` +
        `and becomes a function; write ${meant}`;
      yield { place: element.token, message };
    }
    values = isValue(element, names) ? values + 1 : 0;
  }
}

/** As in `(xs elem 0)`. */
function* beforeOperands(terms: readonly Term[], names: Names): Generator<Finding> {
  const operands = terms.filter((term) => isValue(term, names));
  const index = terms.findIndex((term) => !isValue(term, names));
  const call = terms[index];
  if (call?.kind !== "name" || operands.length !== terms.length - 1) return;
  if (names.arityOf(call.token.text) !== operands.length || index === operands.length) return;
  // An inner group may leave several values, and so be all that the call needs.
  if (
    terms.slice(0, index).some((term) =>
      term.kind === "group" && term.terms.every((each) => isValue(each, names))
    )
  ) return;
  const message = `${quoted(call.token.text)} comes before its values, so it becomes a function; ` +
    `write ${quoted(`(${textOf([...operands, call])})`)}`;
  yield { place: call.token, message };
}

function isValue(term: Term, names: Names): boolean {
  return term.kind !== "name" || names.isParameter(term.token.text);
}

function textOf(terms: readonly Term[]): string {
  return terms.map((term) => {
    if (term.kind === "name") return term.token.text;
    if (term.kind === "number") return String(term.value);
    if (term.kind === "string") {
      return JSON.stringify(String.fromCodePoint(...term.codePoints.slice(0, 80)));
    }
    const [opener, closer] = BRACKETS[term.kind];
    return opener + textOf(term.terms) + closer;
  }).join(" ");
}
