// The four kinds of test, all running lines of shell, so that one law can be held to each.
//   test(script, expected)  a test's lines      block(lines)  those in their fence or indent
//   document(blocks)        a whole file        args          what runs it

const ALLOW_SHELL = ["spec", "--allow-shell"];
const fencedAs = (label) => (lines) => [`\`\`\`${label}`, ...lines, "```"];
const startingWith = (...top) => (blocks) =>
  [...top, ...blocks.map((lines) => lines.join("\n"))].map((text) => `${text}\n`)
    .join("\nProse.  \n\n");

export const EXAMPLE = {
  name: "example",
  args: ALLOW_SHELL,
  isFenced: true,
  anyLines: "* (glob*)",
  test: (script, expected) => [script, ...expected.map((line) => `===> ${line}`)],
  block: fencedAs("s"),
  document: startingWith('<!-- -> Functionality "s" is implemented by shell command "sh" -->'),
};

export const SHELL_COMMAND = {
  name: "shell command",
  args: ALLOW_SHELL,
  isFenced: true,
  anyLines: "...",
  test: (script, expected) => [`$ ${script}`, ...expected],
  block: fencedAs("console test"),
  document: startingWith(),
};

export const REPL_INPUT = {
  name: "REPL input",
  args: ALLOW_SHELL,
  files: { "r.sh": `while printf 'r> '; read -r line; do eval "$line"; done` },
  isFenced: true,
  anyLines: "...",
  test: (script, expected) => [`r> ${script}`, ...expected],
  block: fencedAs("r"),
  document: startingWith(
    '<!-- -> Functionality "r" is implemented by REPL "sh r.sh" with prompt "r> " -->',
  ),
};

export const CRAM_COMMAND = {
  name: "cram command",
  args: [...ALLOW_SHELL, "--cram"],
  isFenced: false,
  test: SHELL_COMMAND.test,
  block: (lines) => lines.map((line) => `  ${line}`),
  document: startingWith(),
};

export const TRANSCRIPT_KINDS = [SHELL_COMMAND, REPL_INPUT, CRAM_COMMAND];
export const TEST_KINDS = [EXAMPLE, ...TRANSCRIPT_KINDS];
