import type { Diagnosis, Diagnostic } from "../../mod.ts";
import { counted } from "../core/wording.ts";
import { Channel } from "./channel.ts";
import { byId, element, prose } from "./dom.ts";
import type { Editor } from "./editor.ts";
import type { Program, Reply } from "./protocol.ts";
import { REMEDIES } from "./remedies.ts";

const MOST_PROBLEMS = 12;

/** Runs the program, and shows what it printed and what is wrong with it. */
export class ResultPanel {
  readonly #channel: Channel;
  readonly #output = byId("output");
  readonly #status = byId("status");
  #isRunning = false;
  #isOutdated = false;
  /** Whether to scroll to the result again when the run ends, since it has its full height only then. */
  #reveals = false;
  #problems: Diagnostic[] = [];

  constructor(workerUrl: string, readonly editor: Editor, readonly runAgain: () => void) {
    this.#channel = new Channel(workerUrl, (reply) => this.#receive(reply));
  }

  run(program: Program): void {
    this.clear();
    this.#setStatus("running…", "busy");
    this.#isRunning = true;
    this.#channel.send({ kind: "run", program });
  }

  /** On a narrow screen, the result is far below the program. Call this after `run`. */
  reveal(): void {
    this.#reveals = this.#isRunning;
    byId("result").scrollIntoView({ block: "nearest" });
  }

  /** For a program that has not been run. */
  invite(): void {
    this.#output.replaceChildren(
      element("span", "aside", "This program came in a link. Press Run to run it."),
    );
  }

  stop(): void {
    if (this.#isRunning) this.#end("stopped", "stuck");
  }

  /** Dims the result of a program that has since been edited, but leaves it there to work from. */
  outdate(): void {
    this.#isOutdated = true;
    this.#reveals = false;
    if (this.#isRunning || this.#status.textContent === "") return;
    byId("result").classList.add("outdated");
    this.#setStatus("edited since this run", "");
  }

  /** The result of one program must not stand beside another's steps. */
  clearIfOutdated(): void {
    if (this.#isOutdated) this.clear();
  }

  clear(): void {
    this.#reveals = false;
    this.#isOutdated = false;
    byId("result").classList.remove("outdated");
    this.#end("", "");
    this.#output.replaceChildren();
    this.#problems = [];
    this.#add([]);
  }

  #receive(reply: Reply): void {
    if (reply.kind === "output") this.#output.append(reply.text);
    else if (reply.kind === "findings") this.#add(reply.findings);
    else if (reply.kind === "ended") this.#conclude(reply.diagnosis);
    else if (reply.kind === "failed") {
      this.#add([reply.error]);
      this.#end("error", "stuck");
    }
  }

  #conclude({ steps, status, stuck, reason, warnings }: Diagnosis): void {
    const isFinished = status === "halted" && !stuck;
    this.#add(isFinished ? warnings : [...warnings, reason]);
    const count = counted(steps, "step");
    if (isFinished) this.#end(`finished in ${count}`, "finished");
    else this.#end(`${stuck ? "stuck" : "too large"} after ${count}`, "stuck");
  }

  #end(status: string, tone: string): void {
    this.#channel.stop();
    this.#isRunning = false;
    this.#setStatus(status, tone);
    if (this.#reveals) this.reveal();
  }

  #setStatus(text: string, tone: string): void {
    this.#status.textContent = text;
    this.#status.className = `badge ${tone}`;
  }

  /** Checking and running often find the same thing, so one problem is kept for each place or remedy. */
  #add(problems: Diagnostic[]): void {
    const key = ({ location, message, code }: Diagnostic): string =>
      code ?? (location ? `${location.line}:${location.column}` : message);
    const distinct = Map.groupBy([...this.#problems, ...problems], key);
    this.#problems = Array.from(distinct.values(), ([first]) => first).slice(0, MOST_PROBLEMS);
    byId("problems").replaceChildren(...this.#problems.map((problem) => this.#item(problem)));
  }

  #item({ message, location, notes, code }: Diagnostic): HTMLElement {
    const item = element("li", "");
    if (location) {
      const link = element("button", "place", `line ${location.line}`);
      link.addEventListener("click", () => this.editor.select(location));
      item.append(link);
    }
    item.append(
      element(
        "span",
        "",
        ...prose(message),
        ...notes.map((note) => element("small", "", ...prose(note))),
      ),
    );
    if (code) {
      const [label, change] = REMEDIES[code];
      const remedy = element("button", "remedy", label);
      remedy.addEventListener("click", () => {
        const { lang, ext } = { ...this.editor.program, ...change(this.editor.program) };
        this.editor.set({ lang, ext: [...new Set(ext)] });
        this.runAgain();
      });
      item.append(remedy);
    }
    return item;
  }
}
