import { dim, yellow } from "@std/fmt/colors";
import { ProgramError } from "../../../core/diagnostic.ts";
import { cutShort, type Extension } from "../../../core/execution.ts";
import type { Language, Session } from "../../../core/language.ts";
import type { Source } from "../../../core/source.ts";
import { type Stepper, wantedSteps } from "../../../core/stepping.ts";
import { didYouMean } from "../../../core/suggest.ts";
import { printable } from "../../../core/wording.ts";
import { drainUntilAborted, YieldTimer } from "../../../core/yield_timer.ts";
import { UsageError } from "../../failure.ts";
import { report, write, writeError } from "../../io/output.ts";
import { CONTEXT, stepLine, STEPS_SHOWN } from "../../io/step_lines.ts";
import { complete, pathsBeside } from "./completion.ts";

const PLEA = /^(?:[:.]?(?:quit|exit|help)(?:\(\))?|:w?q!?|:h|bye)$/;
const MOST_UNDOS = 100;

interface Command {
  usage: string;
  help: string;
  /** What its argument may be, for completion. */
  choices?(typed: string): string[];
  run(argument: string): void | Promise<void>;
}

export interface Host {
  read(path: string): Source;
  /** Returns false if the file exists and may not be replaced. */
  write(path: string, text: string, mayReplace: boolean): boolean;
  /** Told of each whole entry, as one line. */
  remember(entry: string): void;
}

/** What the REPL does with each line: runs it, holds it until it is complete, or obeys it. */
export class LineHandler {
  isOver = false;
  readonly #initial: Session;
  #session: Session;
  readonly #earlier: Session[] = [];
  #pending: string[] = [];
  #lineCount = 0;
  #explains = false;
  #lastHint = "";
  readonly #pathsToReplace = new Set<string>();
  #running: AbortController | undefined;

  readonly #commands: Record<string, Command> = {
    help: { usage: "", help: "list these commands", run: () => this.#help() },
    rules: { usage: "", help: "list the definitions in force", run: () => this.#rules() },
    explain: {
      usage: "on|off",
      help: "show each step, or stop",
      choices: () => ["on", "off"],
      run: (how) => this.#explain(how),
    },
    ext: {
      usage: "NAME [off]",
      help: "switch an extension on, or off",
      choices: () => this.#extensions(),
      run: (request) => this.#switchExtension(request),
    },
    undo: { usage: "", help: "take back the last line", run: () => this.#undo() },
    load: {
      usage: "FILE",
      help: "run a file as if it were typed",
      choices: pathsBeside,
      run: (path) => this.#load(path),
    },
    save: {
      usage: "FILE",
      help: "write the definitions and the state as a program",
      choices: pathsBeside,
      run: (path) => this.#save(path),
    },
    reset: { usage: "", help: "start afresh", run: () => this.#reset() },
    quit: { usage: "", help: "leave", run: () => void (this.isOver = true) },
  };

  constructor(
    readonly language: Language,
    session: Session,
    readonly host: Host,
  ) {
    this.#session = this.#initial = session;
  }

  get isMidEntry(): boolean {
    return this.#pending.length > 0;
  }

  complete(line: string): [string[], string] {
    return complete(line, {
      commands: Object.keys(this.#commands),
      words: this.#session.words(),
      argumentsOf: (name, typed) => this.#commandNamed(name)?.choices?.(typed) ?? [],
    });
  }

  async handle(line: string): Promise<void> {
    this.#lineCount++;
    const [, name, argument] = /^\\([a-z]\w*)\s*(.*)/i.exec(line.trim()) ?? [];
    if (name !== undefined && !this.isMidEntry) this.host.remember(line);
    if (name !== undefined) return await this.#reporting(() => this.#obey(name, argument));
    if (line.trim() === "" && !this.isMidEntry) return;
    const plea = this.isMidEntry ? undefined : PLEA.exec(line.trim())?.[0];
    if (plea && !this.#session.definitions().some((text) => text.split(/\s+/).includes(plea))) {
      return note(`commands start with a backslash: try \\${plea.includes("h") ? "help" : "quit"}`);
    }
    this.#pending.push(line);
    if (!this.#session.isUnfinished(this.#pending.join("\n"))) await this.#runPending();
  }

  /** At the end of the input, an unfinished entry is run as it stands rather than lost. */
  async finish(): Promise<void> {
    if (this.isMidEntry && !this.isOver) await this.#runPending();
  }

  /** Stops the line that is running and returns true, or else drops an unfinished entry. */
  interrupt(): boolean {
    this.#pending = [];
    this.#running?.abort();
    return this.#running !== undefined;
  }

  run(source: Source, session: Session = this.#session): Promise<void> {
    return this.#reporting(async () => {
      const { signal } = this.#running = new AbortController();
      if (this.#explains) await showSteps(session.stepper(source, CONTEXT), signal);
      if (signal.aborted) return note("\ninterrupted; that line is taken back");
      const execution = session.enter(source);
      const outcome = await drainUntilAborted(execution, write, signal) ??
        cutShort(execution, "interrupted");
      const { diagnostic: { message, notes }, stuck } = this.language.whyEnded(outcome.ending);
      if (outcome.ending.status !== "halted") {
        const lines = [`${message}; that line is taken back`, ...notes.map(printable)];
        return note(`${signal.aborted ? "\n" : ""}${lines.join("\n  ")}`);
      }
      this.#advanceTo(outcome.session);
      // What was stuck before this line has had its hint.
      if (stuck && message !== this.#lastHint) {
        const hint = printable(message).replace("--ext ", "\\ext ");
        note(`hint: ${hint} ${dim("(\\undo takes the line back)")}`);
      }
      this.#lastHint = message;
    });
  }

  #runPending(): Promise<void> {
    const lines = this.#pending.splice(0);
    this.host.remember(lines.length > 1 ? this.#session.onOneLine(lines.join("\n")) : lines[0]);
    // Blank lines in front give messages the number that the line has in the whole conversation.
    const text = "\n".repeat(this.#lineCount - lines.length) + lines.join("\n");
    return this.run({ name: "<repl>", text });
  }

  /** A mistake in one line must not end the conversation. */
  async #reporting(action: () => void | Promise<void>): Promise<void> {
    try {
      await action();
    } catch (error) {
      if (!(error instanceof ProgramError || error instanceof UsageError)) throw error;
      report(error.diagnostic);
    } finally {
      this.#running = undefined;
    }
  }

  /** A name may be cut short, and then means the first command that starts so. */
  #commandNamed(name: string): Command | undefined {
    return Object.entries(this.#commands).find(([each]) => each.startsWith(name.toLowerCase()))
      ?.[1];
  }

  #obey(name: string, argument: string): void | Promise<void> {
    const command = this.#commandNamed(name);
    if (command) return command.run(argument);
    const advice = didYouMean(`\\${name}`, Object.keys(this.#commands).map((each) => `\\${each}`));
    throw new UsageError(`no command \\${name}${advice || "; \\help lists them"}`);
  }

  #advanceTo(session: Session): void {
    if (this.#earlier.push(this.#session) > MOST_UNDOS) this.#earlier.shift();
    this.#session = session;
  }

  #help(): void {
    for (const [name, { usage, help }] of Object.entries(this.#commands)) {
      write(`  ${`\\${name} ${usage}`.padEnd(18)}${help}\n`);
    }
    write("Each line goes on from the last result. A definition may span lines.\n");
    write("Ctrl-C stops a running line, and keeps what was there before it.\n");
  }

  #rules(): void {
    const definitions = this.#session.definitions();
    write(`${definitions.length > 0 ? definitions.join("\n") : "no definitions yet"}\n`);
  }

  #explain(how: string): void {
    if (!["", "on", "off"].includes(how)) throw new UsageError("say \\explain on or \\explain off");
    this.#explains = how === "" ? !this.#explains : how === "on";
    write(`explain is ${this.#explains ? "on" : "off"}\n`);
  }

  #extensions(): Extension[] {
    return [...new Set(this.language.builtins.flatMap(({ extension }) => extension ?? []))];
  }

  #switchExtension(request: string): void | Promise<void> {
    const offered = this.#extensions();
    if (offered.length === 0) throw new UsageError("this language has no extensions");
    const { settings } = this.#session;
    const { extensions: wereOn = [] } = settings;
    if (request === "") {
      for (const name of offered) write(`${name} is ${wereOn.includes(name) ? "on" : "off"}\n`);
      return;
    }
    const [, typed, how = "on"] = /^(\S+)(?:\s+(on|off))?$/.exec(request) ?? [];
    const name = offered.find((each) => each === typed);
    if (!name) throw new UsageError(`say ${offered.map((each) => `\\ext ${each}`).join(" or ")}`);
    const others = wereOn.filter((each) => each !== name);
    const extensions = how === "on" ? [...others, name] : others;
    write(`${name} is ${how}\n`);
    // What was stuck for want of it goes on now, ahead of the next line.
    return this.run({ text: "" }, this.#session.withSettings({ ...settings, extensions }));
  }

  #undo(): void {
    if (this.isMidEntry) {
      this.#pending = [];
      return this.#show();
    }
    const earlier = this.#earlier.pop();
    if (!earlier) throw new UsageError("nothing to undo");
    this.#session = earlier;
    this.#lastHint = "";
    this.#show();
  }

  #load(path: string): Promise<void> {
    if (path === "" || path === "-") throw new UsageError("say \\load FILE");
    return this.run(this.host.read(unquoted(path)));
  }

  #save(typed: string): void {
    if (typed === "" || typed === "-") throw new UsageError("say \\save FILE");
    const path = unquoted(typed);
    const isWritten = this.host.write(
      path,
      this.#session.asProgram(),
      this.#pathsToReplace.has(path),
    );
    this.#pathsToReplace.add(path);
    if (isWritten) write(`saved ${printable(path)}\n`);
    else note(`${printable(path)} exists; \\save it again to replace it`);
  }

  #reset(): void {
    this.#pending = [];
    this.#lastHint = "";
    this.#advanceTo(this.#initial);
    this.#show();
  }

  #show(): void {
    for (const text of this.#session.show()) write(text);
    write("\n");
  }
}

async function showSteps(stepper: Stepper, signal: AbortSignal): Promise<void> {
  const yieldTimer = new YieldTimer();
  for (const step of wantedSteps(stepper)) {
    if (step.number > STEPS_SHOWN) return write(`${dim("      … and more")}\n`);
    write(stepLine(step));
    if (yieldTimer.isDue) await yieldTimer.yield();
    if (signal.aborted) return;
  }
}

function unquoted(path: string): string {
  return path.replace(/^(["'])(.*)\1$/, "$2");
}

function note(text: string): void {
  writeError(`${Deno.stderr.isTerminal() ? yellow(text) : text}\n`);
}
