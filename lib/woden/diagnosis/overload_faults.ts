import { lineOf, type Place } from "../../core/source.ts";
import { quoted } from "../../core/wording.ts";
import type { Builtin } from "../machine/builtins.ts";
import { parameterNames } from "../machine/resolve.ts";
import type { Term, WrittenDefinition } from "../syntax/parser.ts";

export interface Finding {
  place: Place;
  message: string;
}

/** Overloads with the same types and checks, so that a call which fits one fits both. */
export function* ties(
  definitions: readonly WrittenDefinition[],
  builtins: ReadonlyMap<string, Builtin>,
): Generator<Finding> {
  const shapeOf = (name: string, parameters: readonly string[]): string =>
    JSON.stringify([
      name,
      parameters.map((text) => text.replace(/^[^#([{]*/, "").match(/[^\s{}]+|[{}]/g)?.join(" ")),
    ]);
  const earlier = new Map<string, Place | undefined>(
    Array.from(builtins, ([name, { parameters }]) => [shapeOf(name, parameters), undefined]),
  );
  for (const { name, parameters } of definitions) {
    const shape = shapeOf(name.text, parameters.map(({ text }) => text));
    const other = earlier.get(shape);
    if (!earlier.has(shape)) earlier.set(shape, name);
    else {
      const rival = other ? `the one on ${lineOf(other, name.source)}` : "the built-in";
      yield {
        place: name,
        message: `this ${
          quoted(name.text)
        } always ties with ${rival}; give one another parameter, type or check`,
      };
    }
  }
}

/** Names whose every overload calls the name again, with values enough for any of them. */
export function* endlessRecursions(
  definitions: readonly WrittenDefinition[],
  builtins: ReadonlyMap<string, Builtin>,
): Generator<Finding> {
  const byName = Map.groupBy(definitions, ({ name }) => name.text);
  const parameters = new Set(definitions.flatMap(parameterNames));
  for (const [text, overloads] of byName) {
    if (builtins.has(text) || parameters.has(text)) continue;
    const arity = overloads.reduce(
      (least, each) => Math.min(least, each.parameters.length),
      Infinity,
    );
    const recurs = (definition: WrittenDefinition): boolean => {
      let isFound = false;
      /** The fewest values that the terms leave. */
      const leaves = (terms: readonly Term[], count = 0): number =>
        terms.reduce((count, term) => {
          if (term.kind === "group") return count + leaves(term.terms);
          if (term.kind === "array") term.terms.forEach((element) => leaves([element]));
          if (
            term.kind !== "name" || parameterNames(definition).includes(term.token.text)
          ) return count + 1;
          isFound ||= term.token.text === text && count >= arity;
          const builtin = byName.has(term.token.text) ? undefined : builtins.get(term.token.text);
          return builtin?.quick ? Math.max(1, count - builtin.parameters.length + 1) : 0;
        }, count);
      leaves(definition.body, definition.parameters.filter(({ name }) => !name).length);
      return isFound;
    };
    if (!overloads.every(recurs)) continue;
    const message = `${
      quoted(text)
    } always calls itself, so it never ends; give it an overload for a base case`;
    yield { place: overloads[0].name, message };
  }
}
