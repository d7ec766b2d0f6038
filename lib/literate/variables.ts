/** What a `%(name)` in a shell command stands for. */
export interface Variable {
  of: "body" | "input" | "output" | "document";
  as: "text" | "file" | "folder";
}

export const FOLDER_VARIABLE = "%(document-folder)";

export const VARIABLES: ReadonlyMap<string, Variable> = new Map<string, Variable>([
  ["%(test-body-file)", { of: "body", as: "file" }],
  ["%(test-body-text)", { of: "body", as: "text" }],
  ["%(test-input-file)", { of: "input", as: "file" }],
  ["%(test-input-text)", { of: "input", as: "text" }],
  ["%(output-file)", { of: "output", as: "file" }],
  [FOLDER_VARIABLE, { of: "document", as: "folder" }],
]);

export function variablesIn(command: string): [string, Variable][] {
  return [...VARIABLES].filter(([name]) => command.includes(name));
}

export function unknownVariableIn(command: string): string | undefined {
  return command.match(/%\([\w-]+\)/g)?.find((name) => !VARIABLES.has(name));
}
