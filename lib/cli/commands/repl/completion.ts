import { folderOf } from "../../io/paths.ts";

/** The candidates for the end of a line, and the part of it that they would replace. */
export function complete(line: string, commands: string[], words: string[]): [string[], string] {
  const among = (
    candidates: string[],
    typed: string,
  ): [string[], string] => [
    [...new Set(candidates)].filter((each) => each.startsWith(typed)).sort(),
    typed,
  ];
  const [, command, argument] = /^\s*(\\\w*)(?:\s+(.*))?$/.exec(line) ?? [];
  if (command === undefined) return among(words, /[^\s([{`]*$/.exec(line)![0]);
  if (argument === undefined) return among(commands.map((name) => `\\${name}`), command);
  return among(command.startsWith("\\e") ? ["on", "off"] : pathsBeside(argument), argument);
}

function pathsBeside(typed: string): string[] {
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
