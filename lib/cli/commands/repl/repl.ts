import { dim } from "@std/fmt/colors";
import process from "node:process";
import { createInterface } from "node:readline";
import { LANGUAGES } from "../../../languages.ts";
import type { Arguments } from "../../arguments.ts";
import { causeOf, EXIT, UsageError } from "../../failure.ts";
import { chooseColour } from "../../io/colour.ts";
import { readProgram } from "../../io/input.ts";
import { flush, warn, write } from "../../io/output.ts";
import { programLang } from "../../lang.ts";
import { namesProgram, readSources, settingsOf } from "../../program.ts";
import { History, MOST_ENTRIES } from "./history.ts";
import { LineHandler } from "./line_handler.ts";
import { TypeAhead } from "./type_ahead.ts";

/** The terminal's side of the REPL: prompts, line editing and Ctrl-C. */
export async function repl(args: Arguments): Promise<number> {
  chooseColour(args);
  const lang = programLang(args);
  const session = LANGUAGES[lang].newSession({ ...settingsOf(args), warn });
  const terminal = Deno.stdin.isTerminal() && Deno.stdout.isTerminal();
  const saved = terminal ? new History(lang) : undefined;
  /** The editor's own list, the newest first. */
  let history = saved?.load() ?? [];
  const entries = [...history];
  const handler = new LineHandler(LANGUAGES[lang], session, {
    read: (path) => withCookedTerminal(() => readProgram(path)),
    write: (...request) => withCookedTerminal(() => writeFile(...request)),
    remember(entry) {
      if (entry === entries[0]) return;
      saved?.add(entry);
      entries.splice(MOST_ENTRIES);
      entries.unshift(entry);
      // The editor has noted each line by itself.
      history.splice(0, Infinity, ...entries);
    },
  });
  // Read first, so that Deno can ask for permission before the terminal goes raw.
  const sources = namesProgram(args) ? readSources(args) : [];
  const output = terminal ? process.stdout : undefined;
  const keys = terminal ? new TypeAhead(process.stdin) : undefined;
  const editor = createInterface({
    input: keys ?? process.stdin,
    output,
    terminal,
    history,
    historySize: MOST_ENTRIES,
    completer: (line: string) => handler.complete(line),
  });
  editor.on("history", (list) => history = list);
  const lines = editor[Symbol.asyncIterator]();
  let isOpen = true;
  editor.on("close", () => isOpen = false);

  const prompt = (): void => {
    flush();
    if (!terminal || !isOpen) return;
    editor.setPrompt(handler.isMidEntry ? `${"...".padStart(lang.length)}> ` : `${lang}> `);
    editor.prompt();
    keys!.release();
  };
  const interrupt = (): void => {
    if (handler.interrupt() || !terminal) return;
    editor.write(null, { ctrl: true, name: "e" });
    editor.write(null, { ctrl: true, name: "u" });
    write(`\n${dim("\\quit or Ctrl-D leaves")}\n`);
    prompt();
  };
  editor.on("SIGINT", interrupt);

  if (terminal) write(`${dim("\\help lists the commands; \\quit or Ctrl-D leaves")}\n`);
  for (const source of sources) await handler.run(source);
  prompt();
  for await (const line of lines) {
    await handler.handle(line);
    if (handler.isOver) break;
    prompt();
  }
  if (terminal && !handler.isOver) write("\n");
  await handler.finish();
  editor.close();
  return EXIT.success;
}

/** Deno cannot ask for permission while the terminal is raw. */
function withCookedTerminal<Value>(action: () => Value): Value {
  const { isRaw } = process.stdin;
  if (isRaw) process.stdin.setRawMode(false);
  try {
    return action();
  } finally {
    if (isRaw) process.stdin.setRawMode(true);
  }
}

function writeFile(path: string, text: string, mayReplace: boolean): boolean {
  try {
    Deno.writeTextFileSync(path, text, { createNew: !mayReplace });
    return true;
  } catch (error) {
    if (error instanceof Deno.errors.AlreadyExists) return false;
    throw new UsageError(`cannot write ${path}: ${causeOf(error)}`);
  }
}
