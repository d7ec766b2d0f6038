import type { Settings } from "../../core/execution.ts";
import { executeInstruction } from "../machine/instructions.ts";
import { Op } from "../bytecode/op.ts";
import type { State } from "../machine/state.ts";
import { Closure, List } from "../values/values.ts";
import { GUARD, Recorder } from "./recorder.ts";
import { reuseVariables } from "./reuse.ts";
import { Visits } from "./visits.ts";

/** The most instructions on one path. */
export const LONGEST_PATH = 600;
/** About so many compiled instructions take as long as one of the machine's. */
const INSTRUCTIONS_FOR_A_UNIT_OF_WORK = 32;
/** How often the machine executes an instruction before the path from there is compiled. */
const HOT = 80;
/** An instruction that `isChoosing` must be this many times hotter, since it makes a poor start. */
const CHOOSING_IS_HOT = 8;
/** After this many paths from one address, a new one ends where it parts from them, to keep code small. */
const WHOLE_PATHS = 8;
const MOST_PATHS = 40;
/** After this many runs a routine is left as it is, since the host would have to optimise it again. */
const SETTLED = 1000;
/** The most lines of JavaScript for a path. A call with hundreds of overloads is left to the machine. */
const MOST_LINES = 600;

const STACKS = ["stack", "floors", "slots", "returns"];

/** Paths as a tree of their lines. Where they part, each next line is a guard. */
type Lines = Map<string, Lines>;

interface Routine {
  /** Follows paths while they lead back to its start, up to `most` instructions. It returns how many it did. */
  run(most: number): number;
  lines: Lines;
  paths: number;
  objects: unknown[];
  runs: number;
  /** Takes the paths that are found after `SETTLED` runs. Its `paths` includes this routine's. */
  next: Routine | undefined;
}

function emptyRoutine(paths: number): Routine {
  return { run: () => 0, lines: new Map(), paths, objects: [], runs: 0, next: undefined };
}

/** Compiles the paths that a run really takes from each hot address. No overload may change meanwhile. */
export class HotPaths {
  /** For each address, how often it was executed, or the complement of its routine's index. */
  #marks = new Int32Array(0);
  readonly #routines: Routine[] = [];
  #threshold: number;

  constructor(readonly state: State, mode: Settings["compile"]) {
    this.#threshold = mode === "never" ? Infinity : mode === "at-once" ? 0 : HOT;
  }

  /** Follows paths until `most` instructions are done, or none applies. Returns whether it has followed any. */
  run(most: number): boolean {
    const { state } = this;
    const mostWork = state.work + most;
    let total = 0;
    // A built-in that a path ends in may do much work.
    while (total < most && state.work < mostWork) {
      const done = this.#runRoutine(most - total);
      if (done === 0) break;
      total += done;
    }
    state.spend(total / INSTRUCTIONS_FOR_A_UNIT_OF_WORK);
    return total > 0;
  }

  /** Runs the routine for the present address, if that is hot, and returns how many instructions it did. */
  #runRoutine(most: number): number {
    const { address } = this.state;
    const mark = address < this.#marks.length ? this.#marks[address] : this.#makeRoom(address);
    if (mark >= 0) {
      if (++this.#marks[address] <= this.#threshold) return 0;
      const isEarly = mark < CHOOSING_IS_HOT * this.#threshold;
      if (isEarly && isChoosing(this.state, address, this.state.returns.at(1))) return 0;
      this.#marks[address] = ~this.#routines.length;
      this.#routines.push(emptyRoutine(0));
    }
    let routine = this.#routines[~this.#marks[address]];
    let done;
    for (; (done = routine.run(most)) === 0; routine = routine.next) {
      if (routine.next) continue;
      if (routine.paths >= MOST_PATHS) return 0;
      if (routine.runs > SETTLED) routine = routine.next = emptyRoutine(routine.paths);
      return this.#addPath(routine) ? routine.run(most) : 0;
    }
    routine.runs++;
    return done;
  }

  #makeRoom(address: number): number {
    const marks = new Int32Array(2 * address + 1);
    marks.set(this.#marks);
    this.#marks = marks;
    return 0;
  }

  #addPath(routine: Routine, longest = LONGEST_PATH): boolean {
    const { state } = this;
    const { objects } = routine;
    const recorder = new Recorder(state, (object) => {
      const index = objects.findIndex((each) => Object.is(each, object));
      return `o${index < 0 ? objects.push(object) - 1 : index}`;
    });
    /** Where the path is among the known ones, until it parts from them. */
    let known: Lines | undefined = routine.lines;
    const visits = new Visits();
    let length = 1;
    for (;; length++) {
      const followed = recorder.lines.length;
      executeInstruction(recorder);
      if (recorder.lines.length > MOST_LINES) {
        if (length > 1) return this.#addPath(routine, length - 1);
        routine.paths = MOST_PATHS;
        return false;
      }
      for (const line of recorder.lines.slice(followed)) known = known?.get(line);
      const { address, returns } = recorder;
      const repeats = visits.repeatsAt(address, returns.offset) || address === state.address;
      if (repeats && !isChoosing(state, address, returns.peek(1))) break;
      if (recorder.isAtEnd || length === longest) break;
      if (!known && routine.paths >= WHOLE_PATHS) break;
    }
    [...recorder.lines, recorder.commit(length)]
      .reduce(
        (node, line) => node.get(line) ?? node.set(line, new Map()).get(line)!,
        routine.lines,
      );
    routine.paths++;
    return this.#compile(routine);
  }

  /**
   * The source holds numbers and names of our own, and no text of the program's.
   * Its function is in brackets, which has the host compile it at once rather than parse it twice.
   */
  #compile(routine: Routine): boolean {
    const paths = sourceOf(routine.lines);
    const source = `"use strict";
      const { ${STACKS} } = state, [${routine.objects.map((_, i) => `o${i}`)}] = objects;
      return (function (most) {
        let done = 0; ${reuseVariables(paths)}
        while (done < most) {
          const ${STACKS.map((name) => `${name}Length = ${name}.length`)};
          ${paths}
          break;
        }
        return done;
      });`;
    try {
      routine.run = new Function("state", "objects", "List", "Closure", source)(
        this.state,
        routine.objects,
        List,
        Closure,
      );
      return true;
    } catch (error) {
      // The host forbids generated code.
      if (!(error instanceof EvalError)) throw error;
      routine.paths = this.#threshold = Infinity;
      return false;
    }
  }
}

/**
 * Whether the instruction is in a check, or takes its verdict. Many calls and overloads share those, so a
 * routine that started there would need paths for them all.
 */
function isChoosing(
  { program: { code } }: State,
  address: number,
  returnAddress: unknown,
): boolean {
  return code.items[address] === Op.Verdict ||
    (typeof returnAddress === "number" && code.items[returnAddress] === Op.Verdict);
}

function sourceOf(lines: Lines): string {
  return Array.from(
    lines,
    ([line, rest]) =>
      line.startsWith(GUARD) ? `${line} {\n${sourceOf(rest)}}\n` : `${line}\n${sourceOf(rest)}`,
  ).join("");
}
