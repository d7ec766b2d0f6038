export interface Flag {
  name: string;
  letter?: string;
  /** The placeholder for its value in the help. In brackets, the value is an optional number. */
  value?: string;
  /** One that is there only for another tool's sake has none, and is on that tool's page. */
  help?: string;
}

export type CommandName = "run" | "explain" | "check" | "repl" | "spec";

/** `usage` is as the help shows it: `-e, --eval TEXT`. */
function flag(usage: string, help?: string): Flag {
  const [, letter, name, value] = /^(?:-(\w), )?--(\S+)(?: (.+))?$/.exec(usage)!;
  return { name, letter, value, help };
}

const PROGRAM = [
  flag("-e, --eval TEXT", "take TEXT as the program, after any files"),
  flag("--lang LANG", "wanda, wanda-draft or woden (default: by extension, else wanda)"),
];
const EXT = flag("--ext NAME", "switch on Wanda's `float` or `learn`; may be repeated");
const ALLOW = flag(
  "--allow WORD",
  "Wanda: take WORD for an answer, not a mistake; may be repeated",
);
const BASIC = flag("-b, --basic", "Woden: only the basic built-ins; -bb: none");
const LIMITS = [
  flag("--max-steps N", "stop a program after N steps"),
  flag("--max-size N", "stop rather than hold more than N symbols or values"),
];
const REPL = [
  flag("-r, --repl", "start the REPL, after running any files"),
  flag("-p, --persistent"),
];
const ALWAYS = [
  flag("--color", "use colour even off a terminal"),
  flag("--no-color", "use no colour (as does NO_COLOR)"),
  flag("-h, --help", "show this help"),
  flag("-V, --version", "show the version"),
];

export const SPEC_FLAGS: Record<string, readonly Flag[]> = {
  "Choosing tests": [
    flag("--filter TEXT", "only tests with TEXT in their file, prose or body; may be repeated"),
    flag("--ignore PATH", "leave a file or folder out; may be repeated"),
    flag("--implementation TEXT", "only those of this name, or with TEXT in their command"),
    flag("--list", "list the tests and run nothing"),
  ],
  "Running": [
    flag("--allow-shell", "run the commands, transcripts and REPLs that documents hold"),
    flag("--shell PATH", "the shell for transcripts (default: the document's, or sh)"),
    flag("-j, --jobs N", "run N tests at once (default: 1)"),
    flag("--timeout SECONDS", "for each test (default: 10, or 60 for a command)"),
    flag("--fail-fast", "stop at the first failure"),
    flag("--strict", "exit with 1 after any warning"),
  ],
  "While you work": [
    flag("--update", "rewrite failing expectations in place"),
    flag("--watch", "run again after each save"),
    flag("--keep-tmpdir", "name the transcripts' scratch folders, and leave them"),
  ],
  "The built-in languages": [
    flag("--lang LANG", "wanda-draft makes the Wanda functionalities use that dialect"),
    EXT,
    ...LIMITS,
  ],
  "Other tools' suites": [
    flag("--falderal", "do just as falderal does; its flags are in docs/specs/falderal.md"),
    flag("--cram", "run `.t` files as cram does; its flags are in docs/specs/cram.md"),
    ...["-d, --dump", "--cavalier", "-b, --substring-error"].map((usage) => flag(usage)),
    ...["--indent N", "-E, --preserve-env"].map((usage) => flag(usage)),
  ],
  "Output": [
    flag("--reporter NAME", "pretty, tap, junit, json or github (default: pretty)"),
    flag("-v, --verbose", "also show the tests that pass, and fences that hold none"),
    ...ALWAYS,
  ],
};

export const FLAGS: Record<CommandName, readonly Flag[]> = {
  run: [
    ...PROGRAM,
    flag("--trace [N]", "print the string after each rewrite, or the first N, and nothing else"),
    flag("--stats", "report steps, time and the compiled share on stderr"),
    ...LIMITS,
    EXT,
    ALLOW,
    BASIC,
    ...REPL,
    ...ALWAYS,
  ],
  explain: [
    ...PROGRAM,
    flag("--show N", "show N steps, or `all` (default: the first 100 and last 20)"),
    flag("--from N", "start at step N"),
    flag("--last N", "show the last N steps"),
    flag("--only WORD", "only steps whose redex holds WORD; in Woden, its calls"),
    flag("--no-builtins", "only steps by the program's own rules"),
    ...LIMITS,
    EXT,
    ALLOW,
    BASIC,
    ...ALWAYS,
  ],
  check: [...PROGRAM, EXT, ALLOW, BASIC, ...ALWAYS],
  repl: [...PROGRAM, ...LIMITS, EXT, BASIC, ...REPL, ...ALWAYS],
  spec: Object.values(SPEC_FLAGS).flat(),
};

export function isCommand(word: string | undefined): word is CommandName {
  return word !== undefined && Object.hasOwn(FLAGS, word);
}

export function flagSpelled(arg: string, flags: readonly Flag[]): Flag | undefined {
  return flags.find(({ name, letter }) =>
    arg === `--${name}` || (letter && [`-${letter}`, `--${letter}`].includes(arg))
  );
}
