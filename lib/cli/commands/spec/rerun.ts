import type { Declaration } from "../../../literate/model/document.ts";
import type { Test } from "../../../literate/model/test.ts";
import { shellWord } from "../../../shell/processes/shell_word.ts";
import type { Arguments } from "../../arguments.ts";
import { FLAGS } from "../../flags.ts";
import { environment } from "../../io/environment.ts";

/** Set by `deno task spec`, whose user has no `wanda` to type. Tests' commands must not inherit it. */
const TYPED_COMMAND = environment("WANDA_SPEC_COMMAND");
if (TYPED_COMMAND) Deno.env.delete("WANDA_SPEC_COMMAND");

/** The words for those of the given flags that are declared with `rerun: "keep"`. Switches come first. */
export function flagsToKeep(args: Arguments): string[] {
  const switches: string[] = [];
  const withValues: string[] = [];
  for (const flag of FLAGS.spec) {
    if (flag.rerun === "drop" || !args.has(flag.name)) continue;
    if (!("value" in flag)) switches.push(`--${flag.name}`);
    else for (const value of args.texts(flag.name)) withValues.push(`--${flag.name}`, value);
  }
  return [...switches, ...withValues];
}

/** The command line that runs one test again, on the same implementations. */
export function rerunCommand(
  test: Test,
  declarations: readonly Declaration[],
  flags: readonly string[],
): string {
  // A transcript's `xfail` is judged on its whole fence.
  const tests = test.kind !== "example" && test.settings.xfail ? test.block : [test];
  // One line is enough to take a file's implementations.
  const elsewhere = new Map<string, Declaration>();
  for (const each of declarations) {
    const isNeeded = each.functionality === test.functionality && each.file !== test.file;
    if (isNeeded) elsewhere.set(each.file, each);
  }
  const places = [...tests, ...elsewhere.values()].map(placeOf);
  return [TYPED_COMMAND || "wanda spec", ...[...flags, ...places].map(shellWord)].join(" ");
}

function placeOf({ file, line }: { file: string; line: number }): string {
  const path = file.startsWith("-") ? `./${file}` : file;
  return `${path}:${line}`;
}
