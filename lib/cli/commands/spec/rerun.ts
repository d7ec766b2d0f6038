import type { ShellDeclaration, WrittenTest } from "../../../literate/model.ts";
import { shellWord } from "../../../shell/processes/shell_word.ts";
import type { Arguments } from "../../arguments.ts";
import { environment } from "../../io/environment.ts";

/** Set by `deno task spec`, whose user has no `wanda` to type. Tests' commands must not inherit it. */
const TYPED_COMMAND = environment("WANDA_SPEC_COMMAND");
if (TYPED_COMMAND) Deno.env.delete("WANDA_SPEC_COMMAND");

const FLAGS_THAT_CHANGE_VERDICTS = [
  "implementation",
  "lang",
  "ext",
  "indent",
  "shell",
  "timeout",
  "max-steps",
  "max-size",
];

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
  // A transcript's `xfail` is judged on its whole fence.
  const tests = test.xfail && test.transcript ? test.transcript.fence : [test];
  const places = [...tests, ...new Map(elsewhere.map((each) => [each.file, each])).values()]
    .map(({ file, line }) => `${file.startsWith("-") ? "./" : ""}${file}:${line}`);
  const words = [
    ...["allow-shell", "falderal", "cram", "preserve-env"].filter((name) => args.has(name)).map((
      name,
    ) => `--${name}`),
    ...FLAGS_THAT_CHANGE_VERDICTS.flatMap((name) =>
      args.all(name).flatMap((value) => [`--${name}`, String(value)])
    ),
    ...places,
  ];
  return [TYPED_COMMAND || "wanda spec", ...words.map(shellWord)].join(" ");
}
