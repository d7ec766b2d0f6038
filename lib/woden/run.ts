import { diagnostic, ProgramError } from "../core/diagnostic.ts";
import {
  type Ending,
  type Execution,
  refuseOversized,
  type Settings,
  stepLimitReached,
} from "../core/execution.ts";
import { LIMITS } from "../core/limits.ts";
import { placeLabel, type Source } from "../core/source.ts";
import { HotPaths } from "./compiler/hot_paths.ts";
import { Assembler } from "./bytecode/assembler.ts";
import { builtinsFor } from "./builtins.ts";
import { callerNotes, shortCallNotes } from "./machine/callers.ts";
import { Fault } from "./machine/engine.ts";
import { executeInstruction } from "./machine/instructions.ts";
import { advance } from "./advance.ts";
import type { Overload } from "./bytecode/overloads.ts";
import type { Program } from "./bytecode/program.ts";
import { resolve } from "./bytecode/resolve.ts";
import { State } from "./machine/state.ts";
import type { Value } from "./values/values.ts";
import { parse, type ParsedFile } from "./syntax/parser.ts";
import { mistakesIn, parametersInChecks } from "./syntax/common_mistakes.ts";

const MOST_MISTAKES = 3;

export function startRun(sources: readonly Source[], settings: Settings): Run {
  refuseOversized(sources);
  const files = sources.map(parse);
  const assembler = new Assembler(builtinsFor(settings), resolve(files));
  putInForce(assembler.builtinOverloads);
  const entries = files.values().map(({ definitions, terms }) => {
    putInForce(definitions.map((written) => assembler.definition(written)));
    return assembler.topLevel(terms);
  });
  return new Run(assembler.program, files, entries, [], settings);
}

export function putInForce(overloads: readonly Overload[]): void {
  for (const overload of overloads) overload.name.overloads.push(overload);
}

/** The code of some files, run one after the other. */
export class Run {
  readonly state: State;
  #entries: Iterator<number>;
  #paths: HotPaths | undefined;

  /** `entries` gives the address of each file's values, once its definitions are in force. */
  constructor(
    program: Program,
    readonly files: readonly ParsedFile[],
    entries: Iterator<number>,
    values: readonly Value[],
    public settings: Settings,
  ) {
    this.#entries = entries;
    program.firstShortCall = undefined;
    const { maxSize = LIMITS.wodenSize } = settings;
    this.state = new State(program, values, Math.min(maxSize, LIMITS.largestWodenSize));
  }

  get steps(): number {
    return this.state.steps;
  }

  get values(): Value[] {
    return this.state.stack.items.slice(0, this.state.stack.length);
  }

  /** Runs to the end, or to just before the step after `stepLimit`. Throws `LimitReached`. */
  *until(stepLimit: number): Execution<Ending> {
    const { state } = this;
    while (this.#paths || this.#startNextFile()) {
      let progress;
      try {
        progress = advance(state, this.#paths!, stepLimit);
      } catch (error) {
        yield state.output;
        throw error instanceof Fault ? this.#errorOf(error) : error;
      }
      const { output } = state;
      state.output = "";
      if (progress === "done") this.#paths = undefined;
      yield output;
      if (progress === "step-limit") return stepLimitReached(this);
    }
    return { steps: state.steps, status: "halted", message: "finished", machine: this };
  }

  /** For a run that `until` has paused. */
  executeInstruction(): void {
    try {
      executeInstruction(this.state);
      this.state.checkSize(0);
    } catch (error) {
      throw error instanceof Fault ? this.#errorOf(error) : error;
    }
  }

  dropLaterFiles(): void {
    this.#entries = [].values();
  }

  #startNextFile(): boolean {
    const { done, value } = this.#entries.next();
    if (done) return false;
    Object.assign(this.state, { address: value, isHalted: false });
    this.#paths = new HotPaths(this.state, this.settings.compile);
    return true;
  }

  #errorOf({ code, message, site, notes }: Fault): ProgramError {
    const mistakes = this.files.flatMap(mistakesIn).slice(0, MOST_MISTAKES)
      .map(({ place, message }) => `at ${placeLabel(place)}, ${message}`);
    const place = this.state.program.places.get(site);
    const causes = code === "unknown"
      ? this.files.flatMap(parametersInChecks).filter((each) => each.place === place).map((
        { message },
      ) => message)
      : shortCallNotes(this.state);
    return new ProgramError(
      code,
      diagnostic(message, place, [...notes, ...callerNotes(this.state), ...causes, ...mistakes]),
    );
  }
}
