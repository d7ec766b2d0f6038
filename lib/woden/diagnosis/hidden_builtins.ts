// Scope is dynamic, so a parameter named `length` hides the built-in from every function that is called under it.
import type { Finding } from "../../core/finding.ts";
import { lineOf } from "../../core/source.ts";
import { quoted } from "../../core/wording.ts";
import type { Builtin } from "../builtins.ts";
import { forEachFreeName, parameterNames } from "../bytecode/resolve.ts";
import type { Token } from "../syntax/lexer.ts";
import { forEachName, type Term, type WrittenDefinition } from "../syntax/parser.ts";

/** A use of a built-in, and the definition that it is in. */
interface Use {
  place: Token;
  owner: string;
}

/** The definitions that have a parameter named as a built-in which one of their callees uses. */
export function* hiddenBuiltins(
  definitions: readonly WrittenDefinition[],
  builtins: ReadonlyMap<string, Builtin>,
): Generator<Finding> {
  const parameters = new Set(definitions.flatMap(parameterNames));
  const defined = new Set(definitions.map(({ name }) => name.text));
  const callersParameters = parameters.difference(defined).difference(builtins);
  for (const name of parameters.intersection(builtins)) {
    const uses = usesUnder(name, definitions, callersParameters);
    for (const definition of definitions.filter((each) => parameterNames(each).includes(name))) {
      const use = freeNamesOfBody(definition).map(({ text }) => uses.get(text)).find(Boolean);
      if (!use) continue;
      const where = `${quoted(use.owner)}, which uses it on ${
        lineOf(use.place, definition.name.source)
      }`;
      yield {
        place: definition.name,
        message: `the parameter ${
          quoted(name)
        } hides the built-in from ${where}; rename the parameter`,
      };
    }
  }
}

/** For each function that leads to the built-in, without a parameter of that name on the way, a use that it leads to. */
function usesUnder(
  builtin: string,
  definitions: readonly WrittenDefinition[],
  callersParameters: ReadonlySet<string>,
): Map<string, Use> {
  const uses = new Map<string, Use>();
  const calls: { caller: string; callee: string }[] = [];
  for (const definition of definitions) {
    const { name: { text: owner }, parameters, body } = definition;
    const names: Token[] = [];
    // Checks run before the parameters are bound.
    if (!parameterNames(definition).includes(builtin)) {
      forEachFreeName(definition, (name) => names.push(name));
    } else for (const { check = [] } of parameters) forEachName(check, (name) => names.push(name));

    for (const { text } of names) calls.push({ caller: owner, callee: text });
    // A function that has no parameters, and reads others of its callers', surely means this one too.
    if (parameters.length === 0 && names.some(({ text }) => callersParameters.has(text))) continue;
    const withoutOperands = new Set(namesOnEmptyStack(body));
    const place = names.find((name) => name.text === builtin && !withoutOperands.has(name));
    if (place) uses.set(owner, { place, owner });
  }
  const callsTo = Map.groupBy(calls, ({ callee }) => callee);
  for (const [callee, use] of uses) {
    for (const { caller } of callsTo.get(callee) ?? []) {
      if (!uses.has(caller)) uses.set(caller, use);
    }
  }
  return uses;
}

function freeNamesOfBody(definition: WrittenDefinition): Token[] {
  const own = parameterNames(definition);
  const names: Token[] = [];
  forEachName(definition.body, (name) => own.includes(name.text) || names.push(name));
  return names;
}

/** The elements of arrays, and the first terms of groups. A built-in would be of no use there. */
function* namesOnEmptyStack(terms: readonly Term[]): Generator<Token> {
  for (const term of terms) {
    if (!("terms" in term)) continue;
    const count = { array: Infinity, group: 1, function: 0 }[term.kind];
    for (const each of term.terms.slice(0, count)) if (each.kind === "name") yield each.token;
    yield* namesOnEmptyStack(term.terms);
  }
}
