import {
  type Ending,
  type Execution,
  refuseOversized,
  type Settings,
  sizeLimitReached,
  stepLimitReached,
} from "../core/execution.ts";
import { LimitReached, LIMITS } from "../core/limits.ts";
import type { Source } from "../core/source.ts";
import { counted } from "../core/wording.ts";
import { builtinsFor } from "./machine/builtins.ts";
import { Compiler } from "./machine/compiler.ts";
import { advance } from "./machine/machine.ts";
import { print, printsWithin } from "./machine/print.ts";
import type { Program } from "./machine/program.ts";
import { resolve } from "./machine/resolve.ts";
import { State } from "./machine/state.ts";
import { List, type Value } from "./machine/values.ts";
import { parse } from "./syntax/parser.ts";

const STEPS_IN_A_SLICE = 2 ** 16;

/** Runs files in order on one stack. Each sees its own definitions and those of earlier ones. */
export function* execute(sources: readonly Source[], settings: Settings): Execution {
  refuseOversized(sources);
  const files = sources.map(parse);
  const compiler = new Compiler(builtinsFor(settings), resolve(files));
  for (const overload of compiler.builtinOverloads) overload.name.add(overload);
  function* entries(): Generator<number> {
    for (const { definitions, terms } of files) {
      for (const overload of definitions.map((written) => compiler.definition(written))) {
        overload.name.add(overload);
      }
      yield compiler.topLevel(terms);
    }
  }
  return (yield* runCode(compiler.program, entries(), [], settings)).ending;
}

/** Runs the code at each address, printing what `putc` writes as it comes, and then the stack. */
export function* runCode(
  program: Program,
  entries: Iterable<number>,
  initialStack: readonly Value[],
  { maxSteps = Infinity, maxSize = LIMITS.wodenSize }: Settings,
): Execution<{ ending: Ending; stack: readonly Value[] }> {
  const state = new State(program, initialStack, Math.min(maxSize, LIMITS.largestWodenSize));
  try {
    const isDone = yield* runEntries(state, entries, maxSteps);
    const result = new List(state.stack.slice(0, state.height));
    const printable = Math.max(maxSize, LIMITS.wodenSize);
    if (!printsWithin(result, printable)) {
      throw new LimitReached(`the result would print as more than ${counted(printable, "value")}`);
    }
    yield* print(result);
    yield "\n";
    const { steps } = state;
    const ending: Ending = isDone
      ? { steps, status: "halted", message: "finished", machine: state }
      : stepLimitReached(state);
    return { ending, stack: result.items };
  } catch (error) {
    yield state.output;
    if (!(error instanceof LimitReached)) throw error;
    return { ending: sizeLimitReached(state, error), stack: initialStack };
  }
}

function* runEntries(
  state: State,
  entries: Iterable<number>,
  maxSteps: number,
): Execution<boolean> {
  for (const entry of entries) {
    state.address = entry;
    for (;;) {
      // Short at first, so that the host sees the machine pause before it optimises it.
      const slice = Math.min(STEPS_IN_A_SLICE, 64 + Math.floor(state.steps / 16));
      const outcome = advance(state, Math.min(slice, maxSteps - state.steps));
      const { output } = state;
      state.output = "";
      yield output;
      if (outcome === "done") break;
      if (outcome === "out-of-steps" && state.steps === maxSteps) return false;
    }
  }
  return true;
}
