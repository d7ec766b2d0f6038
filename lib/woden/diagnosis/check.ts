import { type Diagnostic, diagnostic, ProgramError } from "../../core/diagnostic.ts";
import { refuseOversized, type Settings } from "../../core/execution.ts";
import { LIMITS } from "../../core/limits.ts";
import type { Source } from "../../core/source.ts";
import { builtinsFor } from "../machine/builtins.ts";
import { forEachFreeName, parameterNames } from "../machine/resolve.ts";
import type { Token } from "../syntax/lexer.ts";
import { forEachName, parse } from "../syntax/parser.ts";
import { slipsIn, unknownName } from "../syntax/slips.ts";
import { endlessRecursions, ties } from "./overload_faults.ts";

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
  const inDefinitions = global.union(new Set(definitions.flatMap(parameterNames)));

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
    const slips = slipsIn(file);
    // The part of a name after its `-` is no mistake of its own.
    const parts = new Set(
      slips.flatMap(({ place: { source, offset, length } }) =>
        source.text.slice(offset, offset + length).split("-")
      ),
    );
    return [
      ...slips,
      ...ofOverloads.get(file.definitions[0]?.name.source) ?? [],
      ...unknown.filter(([name]) => !parts.has(name.text))
        .map(([place, known]) => ({ place, message: unknownName(place.text, known) })),
    ].sort((a, b) => a.place.offset - b.place.offset).slice(0, LIMITS.diagnostics)
      .map(({ place, message }) => diagnostic(message, place));
  });
  return [...syntaxErrors, ...mistakes];
}
