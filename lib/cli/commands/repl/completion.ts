import { folderOf } from "../../io/paths.ts";

export interface Candidates {
  commands: string[];
  words: string[];
  argumentsOf(command: string, typed: string): string[];
}

/** The candidates for the end of a line, and the part of it that they would replace. */
export function complete(line: string, known: Candidates): [string[], string] {
  const [, command, argument] = /^\s*\\(\w*)(?:\s+(.*))?$/.exec(line) ?? [];
  if (command === undefined) return among(known.words, /[^\s([{`]*$/.exec(line)![0]);
  if (argument !== undefined) return among(known.argumentsOf(command, argument), argument);
  return among(known.commands.map((name) => `\\${name}`), `\\${command}`);
}

function among(candidates: string[], typed: string): [string[], string] {
  return [[...new Set(candidates)].filter((each) => each.startsWith(typed)).sort(), typed];
}

export function pathsBeside(typed: string): string[] {
  const folder = folderOf(typed);
  const stem = folder === "." ? "" : folder;
  if (Deno.permissions.querySync({ name: "read", path: folder }).state !== "granted") return [];
  try {
    return [...Deno.readDirSync(folder)]
      .filter(({ name }) => !name.startsWith(".") || typed.startsWith(`${stem}.`))
      .map(({ name, isDirectory }) => stem + name + (isDirectory ? "/" : ""));
  } catch {
    return [];
  }
}
