import { type Diagnostic, diagnostic, ProgramError } from "../../core/diagnostic.ts";
import { refuseOversized, type Settings } from "../../core/execution.ts";
import { LIMITS } from "../../core/limits.ts";
import type { Source } from "../../core/source.ts";
import { builtinsFor } from "../builtins.ts";
import { forEachFreeName, parameterNames } from "../bytecode/resolve.ts";
import type { Token } from "../syntax/lexer.ts";
import { forEachName, parse, type Term } from "../syntax/parser.ts";
import { mistakesIn, parametersInChecks, unknownName } from "../syntax/common_mistakes.ts";
import { endlessRecursions, type Finding, ties } from "./overload_faults.ts";
import { shortCalls } from "./short_calls.ts";

/** For each file, its first syntax error, or else the mistakes in it. */
export function check(sources: readonly Source[], settings: Settings): Diagnostic[] {
  refuseOversized(sources);
  const syntaxErrors: Diagnostic[] = [];
  const files = sources.flatMap((source) => {
    try {
      return parse(source);
    } catch (error) {
      if (!(error instanceof ProgramError && error.code === "syntax")) throw error;
      syntaxErrors.push(error.diagnostic);
      return [];
    }
  });
  const definitions = files.flatMap((file) => file.definitions);
  const builtins = builtinsFor(settings);
  const global = new Set([
    ...builtins.keys(),
    ...definitions.map(({ name }) => name.text),
  ]);
  // Scope is dynamic, so inside a definition any parameter might be a caller's.
  const parameters = new Set(definitions.flatMap(parameterNames));
  const inDefinitions = global.union(parameters);

  const arities = new Map(
    Array.from(builtins, ([name, { parameters }]) => [name, parameters.length]),
  );
  for (const { name, parameters } of definitions) {
    arities.set(name.text, Math.min(parameters.length, arities.get(name.text) ?? Infinity));
  }
  const shortCallsIn = (terms: readonly Term[], own: string[]): Finding[] => [
    ...shortCalls(terms, {
      arityOf: (name) => parameters.has(name) ? undefined : arities.get(name),
      isParameter: (name) => own.includes(name),
    }),
  ];

  const ofOverloads = Map.groupBy(
    [...ties(definitions, builtins), ...endlessRecursions(definitions, builtins)],
    ({ place }) => place.source,
  );
  const mistakes = files.flatMap((file) => {
    const unknown: [Token, Set<string>][] = [];
    const against = (known: Set<string>) => (name: Token): void => {
      if (!known.has(name.text) && unknown.length < LIMITS.diagnostics) unknown.push([name, known]);
    };
    for (const definition of file.definitions) forEachFreeName(definition, against(inDefinitions));
    forEachName(file.terms, against(global));
    const mistakes = mistakesIn(file);
    // The part of a name after its `-` is no mistake of its own.
    const parts = new Set(
      mistakes.flatMap(({ place: { source, offset, length } }) =>
        source.text.slice(offset, offset + length).split("-")
      ),
    );
    return [
      ...mistakes,
      ...parametersInChecks(file).filter(({ place }) => !global.has(place.text)),
      ...file.definitions.flatMap((each) => shortCallsIn(each.body, parameterNames(each))),
      ...shortCallsIn(file.terms, []),
      ...ofOverloads.get(file.definitions[0]?.name.source) ?? [],
      ...unknown.filter(([name]) => !parts.has(name.text))
        .map(([place, known]) => ({ place, message: unknownName(place.text, known) })),
    ].sort((a, b) => a.place.offset - b.place.offset).slice(0, LIMITS.diagnostics)
      .map(({ place, message }) => diagnostic(message, place));
  });
  return [...syntaxErrors, ...mistakes];
}
