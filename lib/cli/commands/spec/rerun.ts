import type { ShellDeclaration, WrittenTest } from "../../../literate/model.ts";
import { shellWord } from "../../../shell/quoting.ts";
import type { Arguments } from "../../arguments.ts";

/** Set by `deno task spec`, whose user has no `wanda` to type. */
const COMMAND_VARIABLE = "WANDA_SPEC_COMMAND";
const FLAGS_THAT_CHANGE_VERDICTS = ["lang", "ext", "timeout", "max-steps", "max-size"];

/** The command line that runs one test again, on the same implementations. */
export function rerunCommand(
  test: WrittenTest,
  declarations: readonly ShellDeclaration[],
  args: Arguments,
): string {
  const elsewhere = declarations
    .filter(({ functionality, file }) =>
      functionality === test.functionality && file !== test.file
    );
  const places = [test, ...new Map(elsewhere.map((each) => [each.file, each])).values()]
    .map(({ file, line }) => `${file.startsWith("-") ? "./" : ""}${file}:${line}`);
  const words = [
    ...args.has("allow-shell") ? ["--allow-shell"] : [],
    ...FLAGS_THAT_CHANGE_VERDICTS.flatMap((name) =>
      args.has(name) ? [`--${name}`, args.text(name)!] : []
    ),
    ...places,
  ];
  return [commandName(), ...words.map(shellWord)].join(" ");
}

function commandName(): string {
  const { state } = Deno.permissions.querySync({ name: "env", variable: COMMAND_VARIABLE });
  return (state === "granted" && Deno.env.get(COMMAND_VARIABLE)) || "wanda spec";
}
