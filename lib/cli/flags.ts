// Each flag is declared once, here. Parsing, the help and "run it again" all go by these tables.

export interface Flag {
  /** Without its hyphens. */
  name: string;
  letter?: string;
  /** The placeholder for its value in the help. In brackets, the value is an optional number. */
  value?: string;
  /** One that is there only for another tool's sake has none, and is on that tool's page. */
  help?: string;
}

export interface SpecFlag extends Flag {
  /** Whether "run it again" keeps it. That must keep any flag that can change how a failing test fares. */
  rerun: "keep" | "drop";
}

export type CommandName = "run" | "explain" | "check" | "repl" | "spec" | "lsp";

/** In a flag's help, this stands for the names in the registry of reporters. */
export const REPORTER_LIST = "{reporters}";

const PROGRAM = [
  { name: "eval", letter: "e", value: "TEXT", help: "take TEXT as the program, after any files" },
  {
    name: "lang",
    value: "LANG",
    help: "wanda, wanda-draft or woden (default: by extension, else wanda)",
  },
] as const;
const EXT = {
  name: "ext",
  value: "NAME",
  help: "switch on Wanda's `float` or `learn`; may be repeated",
} as const;
const ALLOW = {
  name: "allow",
  value: "WORD",
  help: "Wanda: take WORD for an answer, not a mistake; may be repeated",
} as const;
const BASIC = {
  name: "basic",
  letter: "b",
  help: "Woden: only the basic built-ins; -bb: none",
} as const;
const LIMITS = [
  { name: "max-steps", value: "N", help: "stop a program after N steps" },
  { name: "max-size", value: "N", help: "stop rather than hold more than N symbols or values" },
] as const;
const REPL = [
  { name: "repl", letter: "r", help: "start the REPL, after running any files" },
  { name: "persistent", letter: "p" },
] as const;
const ALWAYS = [
  { name: "color", help: "use colour even off a terminal" },
  { name: "no-color", help: "use no colour (as does NO_COLOR)" },
  { name: "help", letter: "h", help: "show this help" },
  { name: "version", letter: "V", help: "show the version" },
] as const;

/** By their headings in the help. `commands/spec/options.ts` turns them into typed options. */
export const SPEC_FLAGS = {
  "Choosing tests": [
    {
      name: "filter",
      value: "TEXT",
      help: "only tests with TEXT in their file, prose or body; may be repeated",
      rerun: "drop",
    },
    {
      name: "ignore",
      value: "PATH",
      help: "leave a file or folder out; may be repeated",
      rerun: "drop",
    },
    {
      name: "implementation",
      value: "TEXT",
      help: "only those of this name, or with TEXT in their command",
      rerun: "keep",
    },
    {
      name: "tests-for",
      value: "NAME",
      help: "take a manual's plain blocks for tests of this functionality",
      rerun: "keep",
    },
    { name: "list", help: "list the tests and run nothing", rerun: "drop" },
  ],
  "Running": [
    {
      name: "allow-shell",
      help: "run the commands, transcripts and REPLs that documents hold",
      rerun: "keep",
    },
    {
      name: "shell",
      value: "PATH",
      help: "the shell for transcripts (default: the document's, or sh)",
      rerun: "keep",
    },
    {
      name: "jobs",
      letter: "j",
      value: "N",
      help: "run N tests at once (default: 1)",
      rerun: "drop",
    },
    {
      name: "timeout",
      value: "SECONDS",
      help: "for each test (default: 10, or 60 for a command)",
      rerun: "keep",
    },
    {
      name: "ignore-space-change",
      help: "let runs of spaces and tabs be equal, and ignore them at a line's end",
      rerun: "keep",
    },
    { name: "fail-fast", help: "stop at the first failure", rerun: "drop" },
    { name: "strict", help: "exit with 1 after any warning", rerun: "drop" },
  ],
  "While you work": [
    { name: "update", help: "rewrite failing expectations in place", rerun: "drop" },
    { name: "watch", help: "run again after each save", rerun: "drop" },
    {
      name: "keep-tmpdir",
      help: "name the transcripts' scratch folders, and leave them",
      rerun: "drop",
    },
  ],
  "Known failures": [
    {
      name: "baseline",
      value: "FILE",
      help: "count the failures that FILE lists as skipped",
      rerun: "keep",
    },
    { name: "record-baseline", help: "write this run's failures to that FILE", rerun: "drop" },
  ],
  "The built-in languages": [
    {
      name: "lang",
      value: "LANG",
      help: "wanda-draft makes the Wanda functionalities use that dialect",
      rerun: "keep",
    },
    { ...EXT, rerun: "keep" },
    ...LIMITS.map((flag) => ({ ...flag, rerun: "keep" } as const)),
  ],
  "Other tools' suites": [
    {
      name: "falderal",
      help: "do just as falderal does; its flags are in docs/specs/falderal.md",
      rerun: "keep",
    },
    {
      name: "cram",
      help: "run `.t` files as cram does; its flags are in docs/specs/cram.md",
      rerun: "keep",
    },
    { name: "dump", letter: "d", rerun: "drop" },
    { name: "cavalier", rerun: "drop" },
    { name: "substring-error", letter: "b", rerun: "drop" },
    { name: "indent", value: "N", rerun: "keep" },
    { name: "preserve-env", letter: "E", rerun: "keep" },
  ],
  "Output": [
    { name: "reporter", value: "NAME", help: `${REPORTER_LIST} (default: pretty)`, rerun: "drop" },
    {
      name: "verbose",
      letter: "v",
      help: "also show the tests that pass, and fences that hold none",
      rerun: "drop",
    },
    ...ALWAYS.map((flag) => ({ ...flag, rerun: "drop" } as const)),
  ],
} as const satisfies Record<string, readonly SpecFlag[]>;

export const FLAGS = {
  run: [
    ...PROGRAM,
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
    ...ALWAYS,
  ],
  explain: [
    ...PROGRAM,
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
    ...ALWAYS,
  ],
  check: [...PROGRAM, EXT, ALLOW, BASIC, ...ALWAYS],
  repl: [...PROGRAM, ...LIMITS, EXT, BASIC, ...REPL, ...ALWAYS],
  spec: Object.values(SPEC_FLAGS).flat(),
  lsp: [EXT, ALLOW, BASIC, { name: "stdio", help: "changes nothing; editors add it" }, {
    name: "clientProcessId",
    value: "PID",
    help: "likewise",
  }, ...ALWAYS],
} as const satisfies Record<CommandName, readonly Flag[]>;

/** So that the compiler refuses code that asks for a flag which is not declared. */
export type FlagName = typeof FLAGS[CommandName][number]["name"];

export function flagsOf(command: CommandName): readonly Flag[] {
  return FLAGS[command];
}

export function isCommand(word: string | undefined): word is CommandName {
  return word !== undefined && Object.hasOwn(FLAGS, word);
}

export function flagSpelled(arg: string, flags: readonly Flag[]): Flag | undefined {
  return flags.find(({ name, letter }) =>
    arg === `--${name}` || (letter && [`-${letter}`, `--${letter}`].includes(arg))
  );
}
