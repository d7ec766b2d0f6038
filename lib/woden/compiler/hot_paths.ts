import type { Settings } from "../../core/execution.ts";
import { executeInstruction } from "../machine/instructions.ts";
import { Op } from "../bytecode/op.ts";
import type { State } from "../machine/state.ts";
import { List } from "../values/values.ts";
import { GUARD, Recorder } from "./recorder.ts";

/** The most instructions on one path. */
const LONGEST_PATH = 200;
/** How often a path that ends where it started is repeated, before the machine may pause. */
const ROUNDS = 32;
export const MOST_STEPS_AT_ONCE = LONGEST_PATH * ROUNDS;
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
const MOST_LINES = 300;

const STACKS = ["stack", "floors", "slots", "returns"];

/** Paths as a tree of their lines. Where they part, each next line is a guard. */
type Lines = Map<string, Lines>;

interface Routine {
  /** Follows a path and returns true, or changes nothing if none applies. */
  run(): boolean;
  lines: Lines;
  paths: number;
  objects: unknown[];
  runs: number;
  /** Takes the paths that are found after `SETTLED` runs. Its `paths` includes this routine's. */
  next: Routine | undefined;
}

function emptyRoutine(paths: number): Routine {
  return { run: () => false, lines: new Map(), paths, objects: [], runs: 0, next: undefined };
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

  /** Returns whether compiled code has taken the machine on. */
  run(): boolean {
    const { address } = this.state;
    const mark = address < this.#marks.length ? this.#marks[address] : this.#makeRoom(address);
    if (mark >= 0) {
      if (++this.#marks[address] <= this.#threshold) return false;
      const isEarly = mark < CHOOSING_IS_HOT * this.#threshold;
      if (isEarly && isChoosing(this.state, address, this.state.returns.at(1))) return false;
      this.#marks[address] = ~this.#routines.length;
      this.#routines.push(emptyRoutine(0));
    }
    let routine = this.#routines[~this.#marks[address]];
    for (; !routine.run(); routine = routine.next) {
      if (routine.next) continue;
      if (routine.paths >= MOST_PATHS) return false;
      if (routine.runs > SETTLED) routine = routine.next = emptyRoutine(routine.paths);
      return this.#addPath(routine) && routine.run();
    }
    routine.runs++;
    return true;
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
    const visits = new Map([[state.address, Infinity]]);
    for (let length = 1;; length++) {
      const followed = recorder.lines.length;
      executeInstruction(recorder);
      if (recorder.lines.length > MOST_LINES) {
        if (length > 1) return this.#addPath(routine, length - 1);
        routine.paths = MOST_PATHS;
        return false;
      }
      for (const line of recorder.lines.slice(followed)) known = known?.get(line);
      // A function may be expanded twice on one path, but a loop or recursion is not unrolled further.
      const isPassed = isChoosing(state, recorder.address, recorder.returns.peek(1));
      const count = isPassed ? 0 : (visits.get(recorder.address) ?? 0) + 1;
      if (!isPassed) visits.set(recorder.address, count);
      if (recorder.isAtEnd || count > 2 || length === longest) break;
      if (!known && routine.paths >= WHOLE_PATHS) break;
    }
    [...recorder.lines, recorder.commit()]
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
    const source = `"use strict";
      const { ${STACKS} } = state, [${routine.objects.map((_, i) => `o${i}`)}] = objects;
      return (function () {
        for (let round = 0; round < ${ROUNDS}; round++) {
          const ${STACKS.map((name) => `${name}Length = ${name}.length`)};
          ${sourceOf(routine.lines)}
          return round > 0;
        }
        return true;
      });`;
    try {
      routine.run = new Function("state", "objects", "List", source)(
        this.state,
        routine.objects,
        List,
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
