// A command that is unfinished would take the driver's closing line for its own, so it is not run.
import type { TranscriptStep } from "../../literate/model/test.ts";
import { shellWord } from "../processes/shell_word.ts";
import type { Supervisor } from "../processes/supervisor.ts";
import { Conversation } from "./conversation.ts";

/**
 * Goes through the commands in `$@`, and prints two NULs after each. Most of them parse inside a nest
 * of blocks that is never entered, and one subshell can see that for many. For any other, it prints
 * the first line of the shell's complaint in three trials: inside an `if`, alone, and with quotes
 * added after it.
 */
const CHECK = `
exec 3>&1
trial() {
  complaint=$(printf '%s\\n' "$1" | "$wanda_shell" -n 2>&1) && complaint=none
  printf '\\0:%s' "\${complaint%%"\n"*}"
}
while
  dots=$(for each; do
    eval "if false; then while false; do case a in b) if :; then :\n$each\nfi ;; esac; done; fi" || break
    printf '\\0\\0' >&3; printf .
  done)
  shift \${#dots}; [ $# -gt 0 ]
do
  trial "if :; then :\n$1\nfi"; trial "$1"; trial "$1\n\n'\\"\\\`"; printf '\\0\\0'; shift
done
read -r line`;

/**
 * Whether a shell would wait for the rest of a quote, here-document, loop or pipe. A command with any
 * other fault of syntax is finished, and running it shows the shell's error.
 */
function isUnfinished(trials: string): boolean {
  const [, inside = "none", alone, longer] = trials.split("\0:");
  // If it parses alone, then a here-document or backslash swallowed the `fi`. If what follows it
  // changes the error, then the shell had read to its end and wanted more.
  return inside !== "none" && (alone === "none" || alone !== longer);
}

/** Has a second shell parse a document's commands, while the first runs the earlier ones. */
export class UnfinishedCommands {
  readonly #checker: Conversation;
  /** The commands that it has not answered for yet. */
  readonly #waiting: Iterator<TranscriptStep>;
  readonly #answers = new Map<TranscriptStep, boolean>();

  constructor(supervisor: Supervisor, program: string, steps: readonly TranscriptStep[]) {
    const commands = steps.filter(({ kind }) => kind !== "file");
    const shell = supervisor.spawn(program);
    const words = commands.map(({ text }) => shellWord(text));
    shell.send(`wanda_shell=${shellWord(program)}; set -- ${words.join(" ")}${CHECK}`);
    this.#checker = new Conversation(supervisor, shell, { staysInGroup: true });
    this.#waiting = commands.values();
  }

  async has(command: TranscriptStep, signal: AbortSignal): Promise<boolean> {
    while (!this.#answers.has(command)) {
      const { output } = await this.#checker.readUntil(/\0\0/, signal);
      this.#answers.set(this.#waiting.next().value, isUnfinished(output));
    }
    return this.#answers.get(command)!;
  }

  close(): Promise<void> {
    return this.#checker.end();
  }
}
