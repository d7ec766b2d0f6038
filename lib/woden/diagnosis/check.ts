import { refuseOversized, type Settings } from "../../core/execution.ts";
import type { Finding } from "../../core/finding.ts";
import { LIMITS } from "../../core/limits.ts";
import { type Source, textAt } from "../../core/source.ts";
import { type Builtin, builtinsFor } from "../builtins.ts";
import { forEachFreeName, parameterNames } from "../bytecode/resolve.ts";
import { mistakesIn, parametersInChecks, unknownName } from "../syntax/common_mistakes.ts";
import { SyntaxFault, type Token } from "../syntax/lexer.ts";
import { forEachName, parse, type ParsedFile, type Term } from "../syntax/parser.ts";
import { withoutForeignPunctuation } from "./foreign_punctuation.ts";
import { hiddenBuiltins } from "./hidden_builtins.ts";
import { endlessRecursions, ties } from "./overload_faults.ts";
import { shortCalls } from "./short_calls.ts";

/** For each file, its first syntax error, or else the mistakes in it. */
export function check(sources: readonly Source[], settings: Settings): Finding[] {
  refuseOversized(sources);
  const builtins = builtinsFor(settings);
  const cleaned = withoutForeignPunctuation(sources, builtins.keys());
  const readings = cleaned.map(({ blanked, findings }, i) => {
    const source = sources[i];
    try {
      return { source, findings, file: parse(blanked) };
    } catch (error) {
      if (!(error instanceof SyntaxFault)) throw error;
      return { source, findings: [...findings, error.finding] };
    }
  });
  const findingsIn = checkerOf(
    readings.flatMap(({ file }) => file ?? []),
    builtins,
    settings.definedElsewhere ?? new Set(),
  );
  return readings.flatMap(({ source, findings, file }) =>
    [...findings, ...file ? findingsIn(file) : []]
      .sort((a, b) => a.place.offset - b.place.offset)
      .slice(0, LIMITS.diagnostics)
      .map((finding) => ({ ...finding, place: { ...finding.place, source } }))
  );
}

/** Each file sees the definitions of all. */
function checkerOf(
  files: ParsedFile[],
  builtins: ReadonlyMap<string, Builtin>,
  elsewhere: ReadonlySet<string>,
): (file: ParsedFile) => Finding[] {
  const definitions = files.flatMap((file) => file.definitions);
  const global = new Set([
    ...builtins.keys(),
    ...elsewhere,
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
      arityOf: (name) =>
        parameters.has(name) || elsewhere.has(name) ? undefined : arities.get(name),
      isParameter: (name) => own.includes(name),
    }),
  ];

  // Another file may have the base case.
  const wholeDefinitions = definitions.filter(({ name }) => !elsewhere.has(name.text));
  const ofDefinitions = Map.groupBy(
    [
      ...ties(definitions, builtins),
      ...endlessRecursions(wholeDefinitions, builtins),
      ...hiddenBuiltins(definitions, builtins),
    ],
    ({ place }) => place.source,
  );
  return (file) => {
    const unknown: [Token, Set<string>][] = [];
    const against = (known: Set<string>) => (name: Token): void => {
      if (!known.has(name.text) && unknown.length < LIMITS.diagnostics) unknown.push([name, known]);
    };
    for (const definition of file.definitions) forEachFreeName(definition, against(inDefinitions));
    forEachName(file.terms, against(global));
    const mistakes = mistakesIn(file);
    // The part of a name after its `-` is no mistake of its own.
    const parts = new Set(mistakes.flatMap(({ place }) => textAt(place).split("-")));
    return [
      ...mistakes,
      ...parametersInChecks(file).filter(({ place }) => !global.has(place.text)),
      ...file.definitions.flatMap((each) => shortCallsIn(each.body, parameterNames(each))),
      ...shortCallsIn(file.terms, []),
      ...ofDefinitions.get(file.definitions[0]?.name.source) ?? [],
      ...unknown.filter(([name]) => !parts.has(name.text))
        .map(([place, known]) => ({ place, ...unknownName(place.text, known) })),
    ];
  };
}
