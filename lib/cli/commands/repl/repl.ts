import { dim } from "@std/fmt/colors";
import process from "node:process";
import { createInterface } from "node:readline";
import type { Source } from "../../../core/source.ts";
import { LANGUAGES } from "../../../languages.ts";
import type { Arguments } from "../../arguments.ts";
import { EXIT } from "../../failure.ts";
import { chooseColour } from "../../io/colour.ts";
import { readProgram } from "../../io/input.ts";
import { flush, warn, write } from "../../io/output.ts";
import { programLang } from "../../lang.ts";
import { namesProgram, readSources, settingsOf } from "../../program.ts";
import { LineHandler } from "./line_handler.ts";

/** The terminal's side of the REPL: prompts, line editing and Ctrl-C. */
export async function repl(args: Arguments): Promise<number> {
  chooseColour(args);
  const lang = programLang(args);
  const session = LANGUAGES[lang].newSession({ ...settingsOf(args), warn });
  const handler = new LineHandler(LANGUAGES[lang], session, readWhileEditing);
  // Read first, so that Deno can ask for permission before the terminal goes raw.
  const sources = namesProgram(args) ? readSources(args) : [];
  const terminal = Deno.stdin.isTerminal() && Deno.stdout.isTerminal();
  const output = terminal ? process.stdout : undefined;
  const editor = createInterface({ input: process.stdin, output, terminal, historySize: 1000 });
  const lines = editor[Symbol.asyncIterator]();
  let isOpen = true;
  editor.on("close", () => isOpen = false);

  const prompt = (): void => {
    flush();
    if (!terminal || !isOpen) return;
    editor.setPrompt(handler.isMidEntry ? `${"...".padStart(lang.length)}> ` : `${lang}> `);
    editor.prompt();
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
function readWhileEditing(path: string): Source {
  const { isRaw } = process.stdin;
  if (isRaw) process.stdin.setRawMode(false);
  try {
    return readProgram(path);
  } finally {
    if (isRaw) process.stdin.setRawMode(true);
  }
}
