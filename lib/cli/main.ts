import { diagnostic, ProgramError } from "../core/diagnostic.ts";
import { type Arguments, parseArguments } from "./arguments.ts";
import { run } from "./commands/run.ts";
import { causeOf, EXIT, UsageError } from "./failure.ts";
import type { CommandName } from "./flags.ts";
import { flush, report, write } from "./io/output.ts";
import { ClosedPipe } from "./io/streams.ts";
import { namesProgram } from "./program.ts";

type Command = (args: Arguments) => number | Promise<number>;

/** Loaded on demand, so that running a program does not wait for Markdown or line editing. */
const COMMANDS: Record<CommandName, () => Command | Promise<Command>> = {
  run: () => run,
  explain: async () => (await import("./commands/explain.ts")).explain,
  check: async () => (await import("./commands/check.ts")).check,
  repl: async () => (await import("./commands/repl/repl.ts")).repl,
  spec: async () => (await import("./commands/spec/spec.ts")).spec,
  lsp: async () => (await import("./commands/lsp/lsp.ts")).lsp,
};

/** Runs a command line, and returns the exit status. */
export async function main(argv: readonly string[]): Promise<number> {
  try {
    const status = await dispatch(await parseArguments(argv));
    flush();
    return status;
  } catch (error) {
    try {
      return fail(error);
    } catch {
      // Not even the message could be written.
      return EXIT.fault;
    }
  }
}

async function dispatch(args: Arguments): Promise<number> {
  if (args.has("help") || args.has("version")) {
    const { help, VERSION } = await import("./help.ts");
    write(args.has("help") ? help(args.command) : `wanda ${VERSION}\n`);
    return EXIT.success;
  }
  const wantsRepl = args.command === "run" &&
    (args.has("repl") || (!namesProgram(args) && Deno.stdin.isTerminal()));
  return (await COMMANDS[wantsRepl ? "repl" : args.command]())(args);
}

function fail(error: unknown): number {
  if (error instanceof ClosedPipe) return EXIT.success;
  if (error instanceof ProgramError) {
    report(error.diagnostic);
    return error.code === "too-large" ? EXIT.usage : EXIT.fault;
  }
  report(error instanceof UsageError ? error.diagnostic : diagnostic(causeOf(error)));
  return EXIT.usage;
}
