export interface Flag {
  name: string;
  letter?: string;
  /** The placeholder for its value in the help. In brackets, the value is an optional number. */
  value?: string;
  help: string;
}

export type CommandName = "run" | "explain" | "check" | "repl" | "spec";

const EVAL = {
  name: "eval",
  letter: "e",
  value: "TEXT",
  help: "take TEXT as the program, after any files",
};
const LANG = {
  name: "lang",
  value: "LANG",
  help: "wanda, wanda-draft or woden (default: by extension, else wanda)",
};
const EXT = {
  name: "ext",
  value: "NAME",
  help: "switch on Wanda's `float` or `learn`; may be repeated",
};
const ALLOW = {
  name: "allow",
  value: "WORD",
  help: "Wanda: take WORD for an answer, not a mistake; may be repeated",
};
const BASIC = { name: "basic", letter: "b", help: "Woden: only the basic built-ins; -bb: none" };
const LIMITS = [
  { name: "max-steps", value: "N", help: "stop a program after N steps" },
  { name: "max-size", value: "N", help: "stop rather than hold more than N symbols or values" },
];
const COLOUR = [
  { name: "color", help: "use colour even off a terminal" },
  { name: "no-color", help: "use no colour (as does NO_COLOR)" },
];
const REPL = [
  { name: "repl", letter: "r", help: "start the REPL, after running any files" },
  {
    name: "persistent",
    letter: "p",
    help: "accepted for Woden's sake: the REPL always keeps its stack",
  },
];
const ALWAYS = [
  { name: "help", letter: "h", help: "show this help" },
  { name: "version", letter: "V", help: "show the version" },
];

export const FLAGS: Record<CommandName, readonly Flag[]> = {
  run: [
    EVAL,
    LANG,
    {
      name: "trace",
      value: "[N]",
      help: "print the string after each rewrite, or the first N, and nothing else",
    },
    { name: "stats", help: "report steps, time and the compiled share on stderr" },
    ...LIMITS,
    EXT,
    ALLOW,
    BASIC,
    ...REPL,
    ...COLOUR,
    ...ALWAYS,
  ],
  explain: [
    EVAL,
    LANG,
    {
      name: "show",
      value: "N",
      help: "show N steps, or `all` (default: the first 100 and last 20)",
    },
    { name: "from", value: "N", help: "start at step N" },
    { name: "last", value: "N", help: "show the last N steps" },
    { name: "only", value: "WORD", help: "only steps whose redex holds WORD; in Woden, its calls" },
    { name: "no-builtins", help: "only steps by the program's own rules" },
    ...LIMITS,
    EXT,
    ALLOW,
    BASIC,
    ...COLOUR,
    ...ALWAYS,
  ],
  check: [EVAL, LANG, EXT, ALLOW, BASIC, ...COLOUR, ...ALWAYS],
  repl: [EVAL, LANG, ...LIMITS, EXT, BASIC, ...REPL, ...COLOUR, ...ALWAYS],
  spec: [
    { name: "allow-shell", help: "run the shell commands that the documents declare" },
    { name: "jobs", letter: "j", value: "N", help: "run N tests at once (default: 1)" },
    {
      name: "timeout",
      value: "SECONDS",
      help: "for each test (default: 10, or 60 for a shell command)",
    },
    {
      name: "filter",
      value: "TEXT",
      help:
        "only tests with TEXT in their file, heading, paragraph, functionality or body; may be repeated",
    },
    {
      name: "shell",
      value: "PATH",
      help: "the shell for transcripts (default: the document's, or sh)",
    },
    {
      name: "implementation",
      value: "TEXT",
      help: "only those of this name, or with TEXT in their command; may be repeated",
    },
    { name: "ignore", value: "PATH", help: "leave a file or folder out; may be repeated" },
    { name: "strict", help: "exit with 1 if a document gets a warning" },
    { name: "falderal", help: "read, run and match just as falderal does" },
    { name: "cram", help: "read, run and match `.t` files just as cram does" },
    { name: "indent", value: "N", help: "with --cram: the indent of commands (default: 2)" },
    {
      name: "preserve-env",
      letter: "E",
      help: "with --cram: keep the locale, time zone and so on",
    },
    { name: "keep-tmpdir", help: "name the transcripts' scratch folders, and leave them" },
    { name: "fail-fast", help: "stop at the first failure" },
    { name: "update", help: "rewrite failing expectations in place" },
    {
      name: "watch",
      help: "run again after each change to a file",
    },
    { name: "list", help: "list the tests and run nothing" },
    {
      name: "reporter",
      value: "NAME",
      help: "pretty, tap, junit, json or github (default: pretty)",
    },
    { ...LANG, help: "wanda-draft makes the Wanda functionalities use that dialect" },
    ...LIMITS,
    EXT,
    { name: "verbose", letter: "v", help: "also show the tests that pass" },
    { name: "dump", letter: "d", help: "falderal's name for --list" },
    {
      name: "cavalier",
      help: "skip tests that have no implementation, and accept a run with no tests",
    },
    {
      name: "substring-error",
      letter: "b",
      help: "accepted for falderal's sake: errors always match in part",
    },
    ...COLOUR,
    ...ALWAYS,
  ],
};

export function isCommand(word: string | undefined): word is CommandName {
  return word !== undefined && Object.hasOwn(FLAGS, word);
}

export function flagSpelled(arg: string, flags: readonly Flag[]): Flag | undefined {
  return flags.find(({ name, letter }) =>
    arg === `--${name}` || (letter && [`-${letter}`, `--${letter}`].includes(arg))
  );
}
