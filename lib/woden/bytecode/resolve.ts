import type { Token } from "../syntax/lexer.ts";
import { forEachName, type ParsedFile, type WrittenDefinition } from "../syntax/parser.ts";

/** What the compiler may take for granted about names. */
export interface Resolution {
  /** Whether a callee could find the name among its callers' parameters. */
  isDynamic(name: string): boolean;
  /** Whether the program might define the name, so that it need not mean just the built-in. */
  isDefined(name: string): boolean;
}

/** For a REPL, where lines still to come may do anything. */
export const UNRESOLVED: Resolution = { isDynamic: () => true, isDefined: () => true };

/** A parameter matters to callees only if some definition names it without having it. */
export function resolve(files: readonly ParsedFile[]): Resolution {
  const definitions = files.flatMap((file) => file.definitions);
  const parameters = new Set(definitions.flatMap(parameterNames));
  const defined = new Set(definitions.map(({ name }) => name.text));
  const free = new Set<string>();
  for (const definition of definitions) forEachFreeName(definition, ({ text }) => free.add(text));
  return {
    isDynamic: (name) => parameters.has(name) && free.has(name),
    isDefined: (name) => defined.has(name),
  };
}

export function parameterNames({ parameters }: WrittenDefinition): string[] {
  return parameters.map(({ name }) => name).filter((name) => name !== undefined);
}

/** Checks run before parameters are bound, so every name in one is free. */
export function forEachFreeName(definition: WrittenDefinition, visit: (name: Token) => void): void {
  const own = new Set(parameterNames(definition));
  for (const { check = [] } of definition.parameters) forEachName(check, visit);
  forEachName(definition.body, (name) => own.has(name.text) || visit(name));
}
