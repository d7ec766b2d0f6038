import { REPORTER_NAMES } from "../literate/reporters/registry.ts";
import { type CommandName, type Flag, flagsOf, REPORTER_LIST, SPEC_FLAGS } from "./flags.ts";

export const VERSION = "0.1.0";

interface Page {
  introduction: string;
  examples: string;
}

const PAGES: Record<CommandName, Page> = {
  run: {
    introduction:
      `Wanda has two jobs. It tests any language or command by the examples in its Markdown manual. And it
runs Wanda, a Forth-like language whose meaning is string rewriting.

Usage:
  wanda spec [PATH...]                run the tests in Markdown documents
  wanda [run] FILE... | - | -e TEXT   run a program; several files run as one
  wanda explain FILE                  show each step, and why the program stops
  wanda check PATH...                 find mistakes without running
  wanda repl                          work line by line (also: no arguments)
  wanda lsp                           serve an editor, as a language server

Each command has its own --help.`,
    examples: `  wanda spec README.md
  wanda -e '$ 2 3 + 4 *'
  wanda --trace 5 prog.wanda
  echo '5 iota {2 *} fmap' | wanda --lang woden

Exit status: 0 success, 1 a failed test or faulty program, 2 wrong usage or
unusable input, 3 a limit was reached.`,
  },
  explain: {
    introduction: `Shows each rewrite, or each call in Woden, as [redex ⇒ replacement] with the rule
that fired, and says why the run ended. Unless --max-steps says otherwise, it
gives up after 100,000,000 steps.

Usage: wanda explain FILE... | - | -e TEXT`,
    examples: `  wanda explain -e '$ 2 dup * +'
  wanda explain --last 10 --no-builtins prog.wanda
  wanda explain --from 100000 --only gcd prog.wanda`,
  },
  check: {
    introduction: `Finds mistakes without running. It is silent if there are none, and exits with 1
if there are. The files may be separate programs, or parts of one.

Usage: wanda check FILE... | FOLDER | - | -e TEXT`,
    examples: `  wanda check prog.wanda lists.woden`,
  },
  repl: {
    introduction: `Runs a line at a time, and keeps the state between lines. Any files run first.
Type \\help in it for its commands.

Usage: wanda repl [FILE...]`,
    examples: `  wanda repl
  wanda repl --lang woden`,
  },
  spec: {
    introduction:
      `Runs the examples in Markdown documents. A test is a program and its result, or a transcript:

  <!-- -> Functionality "calc" is implemented by shell command "xargs expr" -->

  \`\`\`calc                \`\`\`console test
  6 * 7                  $ echo hello
  ===> 42                hello
  \`\`\`                    \`\`\`

A folder means its Markdown files. With no path, it runs README.md and spec/.

Usage: wanda spec [FILE | FILE:LINE | FOLDER]...`,
    examples: `  wanda spec README.md
  wanda spec manual.md:42
  wanda spec --allow-shell --update manual.md
  wanda spec --allow-shell --jobs 4 --reporter junit tests/ > report.xml`,
  },
  lsp: {
    introduction:
      `A language server on stdio, for an editor to start. It checks, colours and completes
programs, and marks the wrong examples of the built-in languages in Markdown.
It never runs a shell command.

Usage: wanda lsp`,
    examples: `  wanda lsp --ext learn --allow yes`,
  },
};

export function help(command: CommandName): string {
  const { introduction, examples } = PAGES[command];
  const all = flagsOf(command);
  const groups: Record<string, readonly Flag[]> = command === "spec" ? SPEC_FLAGS : { Flags: all };
  const width = Math.max(...all.map((flag) => usageOf(flag).length)) + 2;
  const reporters = `${REPORTER_NAMES.slice(0, -1).join(", ")} or ${REPORTER_NAMES.at(-1)}`;

  let text = `${introduction}\n\n`;
  for (const [title, flags] of Object.entries(groups)) {
    text += `${title}:\n`;
    for (const flag of flags) {
      if (!flag.help) continue;
      text += `  ${usageOf(flag).padEnd(width)}${flag.help.replace(REPORTER_LIST, reporters)}\n`;
    }
    text += "\n";
  }
  return `${text}Examples:\n${examples}\n`;
}

/** As in `-e, --eval TEXT`. */
function usageOf({ name, letter, value = "" }: Flag): string {
  const short = letter ? `-${letter},` : "   ";
  return `${short} --${name} ${value}`;
}
