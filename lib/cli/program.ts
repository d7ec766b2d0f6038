import { diagnostic } from "../core/diagnostic.ts";
import { type Ending, EXTENSIONS, type Settings } from "../core/execution.ts";
import { LIMITS } from "../core/limits.ts";
import { MARKDOWN_FILES, type Source } from "../core/source.ts";
import { didYouMean } from "../core/suggest.ts";
import type { Arguments } from "./arguments.ts";
import { EXIT, UsageError } from "./failure.ts";
import { FLAGS } from "./flags.ts";
import { readProgram, STDIN } from "./io/input.ts";
import { warn } from "./io/output.ts";

export function settingsOf(args: Arguments): Settings {
  return {
    maxSteps: args.count("max-steps"),
    maxSize: args.count("max-size", 0, LIMITS.largestMaxSize),
    trace: args.count("trace"),
    extensions: args.choices("ext", EXTENSIONS),
    answers: args.texts("allow"),
    builtins: (["all", "basic"] as const)[args.texts("basic").length] ?? "none",
  };
}

export function namesProgram(args: Arguments): boolean {
  return args.paths.length > 0 || args.has("eval");
}

/** The files and then the `-e` texts, or what is piped in if there are neither. */
export function readSources(args: Arguments): Source[] {
  if (!namesProgram(args)) {
    if (!Deno.stdin.isTerminal()) return [readProgram(STDIN)];
    throw new UsageError(`${args.command} needs a file, or -e TEXT`);
  }
  const files = args.paths.map((path, index) => {
    try {
      const source = readProgram(path);
      if (MARKDOWN_FILES.test(path) && !args.has("lang")) objectToMarkdown(path, args);
      return source;
    } catch (error) {
      const advice = args.command === "run" && index === 0 &&
        (/^tests?$/.test(path)
          ? "; `wanda spec` runs tests"
          : didYouMean(path, Object.keys(FLAGS)));
      throw error instanceof UsageError && advice
        ? new UsageError(`no command or file \`${path}\`${advice}`)
        : error;
    }
  });
  return [...files, ...args.texts("eval").map((text) => ({ name: "<eval>", text }))];
}

function objectToMarkdown(path: string, { command }: Arguments): void {
  const message = `${path} is Markdown, not a program; \`wanda spec\` runs the examples in it`;
  if (command === "check") throw new UsageError(message);
  warn(diagnostic(message));
}

export function statusOf(ending: Ending): number {
  return ending.status === "halted" ? EXIT.success : EXIT.limit;
}
