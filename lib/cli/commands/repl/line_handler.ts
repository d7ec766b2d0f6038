import { dim, yellow } from "@std/fmt/colors";
import { formatDiagnostic, ProgramError } from "../../../core/diagnostic.ts";
import type { Language, Session } from "../../../core/language.ts";
import type { Source } from "../../../core/source.ts";
import { didYouMean } from "../../../core/suggest.ts";
import { printable } from "../../../core/wording.ts";
import { drainUntilAborted, YieldTimer } from "../../../core/yield_timer.ts";
import { UsageError } from "../../failure.ts";
import { write, writeError } from "../../io/output.ts";
import { CONTEXT, stepLine, STEPS_SHOWN } from "../../io/step_lines.ts";

const MOST_UNDOS = 100;

interface Command {
  usage: string;
  help: string;
  run(argument: string): void | Promise<void>;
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
  #running: AbortController | undefined;

  readonly #commands: Record<string, Command> = {
    help: { usage: "", help: "list these commands", run: () => this.#help() },
    rules: { usage: "", help: "list the definitions in force", run: () => this.#rules() },
    explain: {
      usage: "on|off",
      help: "show each rewrite, or stop",
      run: (how) => this.#explain(how),
    },
    undo: { usage: "", help: "take back the last line", run: () => this.#undo() },
    load: {
      usage: "FILE",
      help: "run a file as if it were typed",
      run: (path) => this.#load(path),
    },
    reset: { usage: "", help: "start afresh", run: () => this.#reset() },
    quit: { usage: "", help: "leave", run: () => void (this.isOver = true) },
  };

  constructor(
    readonly language: Language,
    session: Session,
    readonly read: (path: string) => Source,
  ) {
    this.#session = this.#initial = session;
  }

  get isMidEntry(): boolean {
    return this.#pending.length > 0;
  }

  async handle(line: string): Promise<void> {
    this.#lineCount++;
    const [, name, argument] = /^\\([a-z]\w*)\s*(.*)/i.exec(line.trim()) ?? [];
    if (name !== undefined) return await this.#reporting(() => this.#obey(name, argument));
    if (line.trim() === "" && !this.isMidEntry) return;
    const plea = this.isMidEntry ? undefined : /^(quit|exit|help)$/.exec(line.trim())?.[0];
    if (plea && !this.#session.definitions().some((text) => text.includes(plea))) {
      return note(`commands start with a backslash: try \\${plea === "help" ? "help" : "quit"}`);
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

  run(source: Source): Promise<void> {
    return this.#reporting(async () => {
      const { signal } = this.#running = new AbortController();
      if (this.#explains) await this.#showSteps(source, signal);
      const outcome = await drainUntilAborted(this.#session.enter(source), write, signal);
      if (!outcome) return note("\ninterrupted; everything is as it was before that line");
      const { diagnostic: { message }, stuck } = this.language.whyEnded(outcome.ending);
      if (outcome.ending.status !== "halted") return note(`${message}; that line is taken back`);
      this.#advanceTo(outcome.session);
      // What was stuck before this line has had its hint.
      if (stuck && message !== this.#lastHint) {
        note(`hint: ${printable(message)} ${dim("(\\undo takes the line back)")}`);
      }
      this.#lastHint = message;
    });
  }

  #runPending(): Promise<void> {
    const lines = this.#pending.splice(0);
    // Blank lines in front give messages the number that the line has in the whole conversation.
    const text = "\n".repeat(this.#lineCount - lines.length) + lines.join("\n");
    return this.run({ name: "<repl>", text });
  }

  async #showSteps(source: Source, signal: AbortSignal): Promise<void> {
    const yieldTimer = new YieldTimer();
    for (const step of this.#session.steps!(source, CONTEXT)) {
      if (step.number > STEPS_SHOWN) return write(`${dim("      … and more")}\n`);
      write(stepLine(step));
      if (yieldTimer.isDue) await yieldTimer.yield();
      if (signal.aborted) return;
    }
  }

  /** A mistake in one line must not end the conversation. */
  async #reporting(action: () => void | Promise<void>): Promise<void> {
    try {
      await action();
    } catch (error) {
      if (!(error instanceof ProgramError || error instanceof UsageError)) throw error;
      writeError(`${formatDiagnostic(error.diagnostic)}\n`);
    } finally {
      this.#running = undefined;
    }
  }

  #obey(name: string, argument: string): void | Promise<void> {
    const names = Object.keys(this.#commands);
    const [meant, other] = names.filter((command) => command.startsWith(name.toLowerCase()));
    if (meant && !other) return this.#commands[meant].run(argument);
    const advice = didYouMean(`\\${name}`, names.map((command) => `\\${command}`));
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
    if (!this.#session.steps) throw new UsageError("this language has no rewrites to explain");
    if (!["", "on", "off"].includes(how)) throw new UsageError("say \\explain on or \\explain off");
    this.#explains = how === "" ? !this.#explains : how === "on";
    write(`explain is ${this.#explains ? "on" : "off"}\n`);
  }

  #undo(): void {
    const earlier = this.#earlier.pop();
    if (!earlier) throw new UsageError("nothing to undo");
    this.#session = earlier;
    this.#lastHint = "";
    this.#show();
  }

  #load(path: string): Promise<void> {
    if (path === "" || path === "-") throw new UsageError("say \\load FILE");
    return this.run(this.read(path.replace(/^(["'])(.*)\1$/, "$2")));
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

function note(text: string): void {
  writeError(`${Deno.stderr.isTerminal() ? yellow(text) : text}\n`);
}
