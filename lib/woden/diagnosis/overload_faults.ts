import { endlessCircles } from "../../core/endless_circles.ts";
import type { Finding } from "../../core/finding.ts";
import { lineOf, type Place } from "../../core/source.ts";
import { quoted } from "../../core/wording.ts";
import type { Builtin } from "../builtins.ts";
import { parameterNames } from "../bytecode/resolve.ts";
import { overloadShape } from "../syntax/lexer.ts";
import type { Term, WrittenDefinition } from "../syntax/parser.ts";

/** Overloads with the same types and checks, so that a call which fits one fits both. */
export function* ties(
  definitions: readonly WrittenDefinition[],
  builtins: ReadonlyMap<string, Builtin>,
): Generator<Finding> {
  const earlier = new Map<string, Place | undefined>(
    Array.from(builtins, ([name, { parameters }]) => [overloadShape(name, parameters), undefined]),
  );
  for (const { name, parameters } of definitions) {
    const shape = overloadShape(name.text, parameters.map(({ text }) => text));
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

/** Names whose every overload is sure to call such a name. Each circle of them is reported once. */
export function* endlessRecursions(
  definitions: readonly WrittenDefinition[],
  builtins: ReadonlyMap<string, Builtin>,
): Generator<Finding> {
  const byName = Map.groupBy(definitions, ({ name }) => name.text);
  const parameters = new Set(definitions.flatMap(parameterNames));
  const leastArity = new Map(
    [...byName].filter(([name]) => !builtins.has(name) && !parameters.has(name)).map((
      [name, overloads],
    ) => [
      name,
      overloads.reduce((least, each) => Math.min(least, each.parameters.length), Infinity),
    ]),
  );

  /** The names that the body calls with values enough. With too few, a call only makes a function. */
  function sureCalls(definition: WrittenDefinition): string[] {
    const calls: string[] = [];
    const own = parameterNames(definition);
    /** The fewest values that the terms leave. */
    const leaves = (terms: readonly Term[], count = 0): number =>
      terms.reduce((count, term) => {
        if (term.kind === "group") return count + leaves(term.terms);
        if (term.kind === "array") term.terms.forEach((element) => leaves([element]));
        if (term.kind !== "name" || own.includes(term.token.text)) return count + 1;
        const { text } = term.token;
        if (count >= (leastArity.get(text) ?? Infinity)) calls.push(text);
        const builtin = byName.has(text) ? undefined : builtins.get(text);
        return builtin?.quick ? Math.max(1, count - builtin.parameters.length + 1) : 0;
      }, count);
    leaves(definition.body, definition.parameters.filter(({ name }) => !name).length);
    return calls;
  }

  const calls = new Map(leastArity.keys().map((name) => [name, byName.get(name)!.map(sureCalls)]));
  for (const name of endlessCircles(calls)) {
    const message = `${
      quoted(name)
    } always leads back to itself, so it never ends; give it an overload for a base case`;
    yield { place: byName.get(name)![0].name, message };
  }
}
