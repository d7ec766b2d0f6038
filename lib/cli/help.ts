import { type CommandName, FLAGS } from "./flags.ts";

export const VERSION = "0.1.0";

interface Page {
  introduction: string;
  examples: string;
}

const PAGES: Record<CommandName, Page> = {
  run: {
    introduction: `Runs Wanda, its draft dialect and Woden, and runs literate specs.

Usage:
  wanda [run] FILE... | - | -e TEXT   run a program; several files run as one
  wanda explain FILE                  show each step, and why the program stops
  wanda check PATH...                 find mistakes without running
  wanda repl                          work line by line (also: no arguments)
  wanda spec [PATH...]                run the tests in Markdown documents

Each command has its own --help.`,
    examples: `  wanda -e '$ 2 3 + 4 *'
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
    introduction: `Runs the tests in literate documents: the Falderal format, indented or fenced,
and shell transcripts in \`console test\` fences.
A folder means its Markdown files. With no path, it runs README.md and spec/.

Usage: wanda spec [FILE | FILE:LINE | FOLDER]...`,
    examples: `  wanda spec README.md
  wanda spec manual.md:42
  wanda spec --allow-shell --cram tests/
  wanda spec --allow-shell --jobs 4 --reporter junit tests/ > report.xml`,
  },
};

export function help(command: CommandName): string {
  const { introduction, examples } = PAGES[command];
  const width = 10 +
    Math.max(...FLAGS[command].map(({ name, value = "" }) => (name + value).length - 1));
  const flags = FLAGS[command].map(({ name, letter, value, help }) =>
    `  ${`${letter ? `-${letter},` : "   "} --${name} ${value ?? ""}`.padEnd(width)}${help}`
  );
  return `${introduction}\n\nFlags:\n${flags.join("\n")}\n\nExamples:\n${examples}\n`;
}
