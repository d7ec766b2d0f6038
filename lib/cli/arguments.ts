import { didYouMean } from "../core/suggest.ts";
import { quoted } from "../core/wording.ts";
import { UsageError } from "./failure.ts";
import {
  type CommandName,
  type Flag,
  type FlagName,
  FLAGS,
  flagsOf,
  flagSpelled,
  isCommand,
} from "./flags.ts";

const COUNT = /^(\d[\d_]*(e\d+)?|all)$/;

/** A command line, with flags under their long names. */
export class Arguments {
  constructor(
    readonly command: CommandName,
    readonly paths: string[],
    readonly flags: Record<string, unknown> = {},
  ) {}

  /** Every value that the flag was given. A switch has one for each time. */
  texts(name: FlagName): string[] {
    const values = this.flags[name] as unknown[] | undefined ?? [];
    return values.map(String);
  }

  has(name: FlagName): boolean {
    return this.texts(name).length > 0;
  }

  /** The last value that the flag was given. */
  text(name: FlagName): string | undefined {
    return this.texts(name).at(-1);
  }

  choice<Choice extends string>(name: FlagName, choices: readonly Choice[]): Choice | undefined {
    const text = this.text(name);
    return text === undefined ? undefined : oneOf(name, text, choices);
  }

  /** For a flag that may be repeated, or take several values with commas between. */
  choices<Choice extends string>(name: FlagName, choices: readonly Choice[]): Choice[] {
    return this.texts(name).flatMap((text) => text.split(",")).map((text) =>
      oneOf(name, text, choices)
    );
  }

  /** A whole number, which may be written as 1_000 or 1e6, or `all` for no bound. */
  count(name: FlagName, least = 0, most = Infinity): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (text === "all") return most;
    const count = COUNT.test(text) ? Number(text.replaceAll("_", "")) : NaN;
    if (count >= least && count <= most) return count;
    let range = "";
    if (most < Infinity) range = ` from ${least} to ${most}`;
    else if (least > 0) range = ` from ${least} up`;
    throw new UsageError(`--${name} needs a whole number${range}, not ${quoted(text)}`);
  }
}

function oneOf<Choice extends string>(
  name: string,
  text: string,
  choices: readonly Choice[],
): Choice {
  if (choices.includes(text as Choice)) return text as Choice;
  const known = `it takes ${choices.join(", ")}`;
  throw new UsageError(`--${name} has no ${quoted(text)}: ${known}${didYouMean(text, choices)}`);
}

export async function parseArguments(argv: readonly string[]): Promise<Arguments> {
  const [command, args] = splitCommand(argv);
  const flags = flagsOf(command);
  const isLetterOfFlag = (letter: string): boolean => flags.some((flag) => flag.letter === letter);
  const rest: string[] = [];
  const switches: string[] = [];
  let afterDashes: string[] = [];
  // The parser takes no value that starts with a hyphen, as in `-e "-1 $ sgn"`, and no optional
  // value, and reads `--no-x=1` as `--x=1`. So this loop only respells, and hands it known flags.
  for (let i = 0; i < args.length; i++) {
    if (/^-[a-z]\d+$/.test(args[i])) args.splice(i, 1, args[i].slice(0, 2), args[i].slice(2));
    if (/^-[a-zA-Z]{2,}$/.test(args[i]) && [...args[i].slice(1)].every(isLetterOfFlag)) {
      args.splice(i, 1, ...Array.from(args[i].slice(1), (letter) => `-${letter}`));
    }
    const flag = flagSpelled(args[i], flags);
    const valued = flag ? undefined : flagSpelled(args[i].replace(/=.*/s, ""), flags);
    // Reading `--allow-shell=no` as `--allow-shell` would be worse than refusing it.
    if (valued && !valued.value) throw new UsageError(`--${valued.name} takes no value`);
    if (args[i] === "--") afterDashes = args.splice(i).slice(1);
    else if (valued) rest.push(args[i].replace(/^[^=]*/, `--${valued.name}`));
    else if (!flag && /^-./s.test(args[i])) throw unknownFlag(args[i], command);
    else if (!flag) rest.push(args[i]);
    // These go last, where no `true` or `false` follows to be taken for a value.
    else if (!flag.value) switches.push(`--${flag.name}`);
    else if (flag.value.startsWith("[")) {
      rest.push(`--${flag.name}=${COUNT.test(args[i + 1] ?? "") ? args[++i] : "all"}`);
    } else if (++i === args.length) {
      throw new UsageError(`${args[i - 1]} needs a value: ${flag.value}`);
    } else rest.push(`--${flag.name}=${args[i]}`);
  }
  // A plain run needs no library, and so no import map.
  if (![...rest, ...switches].some((arg) => arg.startsWith("--"))) {
    return new Arguments(command, [...rest, ...afterDashes].map(pathOf));
  }
  const { parseArgs } = await import("@std/cli/parse-args");
  const parsed = parseArgs([...rest, ...switches, "--", ...afterDashes], {
    string: ["_", ...flags.filter((flag) => flag.value).map(({ name }) => name)],
    boolean: flags.filter((flag) => !flag.value).map(({ name }) => name),
    collect: flags.map(({ name }) => name),
  });
  return new Arguments(command, parsed._.map(pathOf), parsed);
}

/** Deno opens devices only with every permission, and stdin needs none. */
function pathOf(arg: string | number): string {
  return /^\/(dev\/stdin|(dev|proc\/self)\/fd\/0)$/.test(String(arg)) ? "-" : String(arg);
}

/** The command is the first word that is neither a flag nor a flag's value. It may be left out. */
function splitCommand(argv: readonly string[]): [CommandName, string[]] {
  if (argv[0] === "help") return splitCommand([...argv.slice(1), "--help"]);
  const anyFlag: Flag[] = Object.values(FLAGS).flat();
  let at = 0;
  while (/^-(?!-?$)/.test(argv[at] ?? "")) {
    at += /^\w/.test(flagSpelled(argv[at], anyFlag)?.value ?? "") ? 2 : 1;
  }
  const word = argv[at];
  return isCommand(word) ? [word, argv.toSpliced(at, 1)] : ["run", [...argv]];
}

function unknownFlag(arg: string, command: CommandName): UsageError {
  const typed = arg.replace(/=.*/s, "");
  return new UsageError(`unknown flag ${quoted(typed)}${adviceOn(typed, command)}`);
}

function adviceOn(typed: string, command: CommandName): string {
  const owner = Object.entries(FLAGS).find(([, flags]) => flagSpelled(typed, flags))?.[0];
  if (owner) return `; it belongs to \`wanda ${owner}\``;
  const own = flagsOf(command).map(({ name }) => `--${name}`);
  const completion = typed.length > 3 && own.find((name) => name.startsWith(typed));
  if (completion) return `; did you mean \`${completion}\`?`;
  const help = command === "run" ? "wanda --help" : `wanda ${command} --help`;
  return didYouMean(typed, own) || `; see \`${help}\``;
}
