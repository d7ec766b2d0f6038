import { type Diagnostic, diagnostic, ProgramError } from "../../core/diagnostic.ts";
import { refuseOversized, type Settings } from "../../core/execution.ts";
import { LIMITS } from "../../core/limits.ts";
import type { Source } from "../../core/source.ts";
import { builtinsFor } from "../machine/builtins.ts";
import { forEachFreeName, parameterNames } from "../machine/resolve.ts";
import type { Token } from "../syntax/lexer.ts";
import { forEachName, parse } from "../syntax/parser.ts";
import { unknownName } from "../syntax/slips.ts";

/** For each file, its first syntax error, or else the names that nothing could give a meaning. */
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
  const global = new Set([
    ...builtinsFor(settings).keys(),
    ...definitions.map(({ name }) => name.text),
  ]);
  // Scope is dynamic, so inside a definition any parameter might be a caller's.
  const inDefinitions = global.union(new Set(definitions.flatMap(parameterNames)));

  const unknownNames = files.flatMap((file) => {
    const unknown: [Token, Set<string>][] = [];
    const against = (known: Set<string>) => (name: Token): void => {
      if (!known.has(name.text) && unknown.length < LIMITS.diagnostics) unknown.push([name, known]);
    };
    for (const definition of file.definitions) forEachFreeName(definition, against(inDefinitions));
    forEachName(file.terms, against(global));
    return unknown
      .sort(([a], [b]) => a.offset - b.offset)
      .map(([name, known]) => diagnostic(unknownName(name.text, known), name));
  });
  return [...syntaxErrors, ...unknownNames];
}
