import {
  type Ending,
  type Execution,
  sizeLimitReached,
  stepLimitReached,
} from "../core/execution.ts";
import { LimitReached } from "../core/limits.ts";
import { counted } from "../core/wording.ts";
import type { Rewriter } from "./string/rewriter.ts";

const CHARACTERS_IN_A_CHUNK = 2 ** 16;
const SYMBOLS_SHOWN_EACH_SIDE = 50;

/** Runs a machine to its end, and prints the result or the trace. */
export function* execute(machine: Rewriter): Execution {
  let ending: Ending;
  try {
    ending = yield* runAndPrint(machine);
  } catch (error) {
    if (!(error instanceof LimitReached)) throw error;
    ending = sizeLimitReached(machine, error);
  }
  return { ...ending, compiledSteps: machine.compiledSteps };
}

function* runAndPrint(machine: Rewriter): Execution {
  const { trace } = machine.settings;
  if (trace === undefined) {
    const ending = yield* rewriteUntil(machine, Infinity);
    yield* ending!.status === "size-limit" ? [excerpt(machine)] : spellOut(machine);
    yield "\n";
    return ending!;
  }
  while (machine.steps < trace) {
    const before = machine.steps;
    const ending = yield* rewriteUntil(machine, before + 1);
    if (machine.steps > before) {
      yield* spellOut(machine);
      yield "\n";
    }
    if (ending && (ending.status === "halted" || machine.steps < trace)) return ending;
  }
  const { steps } = machine;
  return { steps, status: "halted", message: `traced ${counted(steps, "step")}`, machine };
}

/** Rewrites until the step count is `pauseAt`. Returns how the run ended, if it has. */
export function* rewriteUntil(machine: Rewriter, pauseAt: number): Execution<Ending | undefined> {
  const maxSteps = machine.settings.maxSteps ?? Infinity;
  try {
    machine.tape.claim(0);
    for (;;) {
      const progress = machine.advance(Math.min(pauseAt, maxSteps));
      const { steps } = machine;
      if (progress === "halted") return { steps, status: "halted", machine };
      if (progress === "step-limit") {
        return steps < maxSteps ? undefined : stepLimitReached(machine);
      }
      yield "";
    }
  } catch (error) {
    if (!(error instanceof LimitReached)) throw error;
    return sizeLimitReached(machine, error);
  }
}

/** The symbols between two positions, in chunks, so that no one string has to hold them all. */
export function* spellOut(
  { tape, symbols }: Rewriter,
  from = 0,
  to: number = tape.size,
): Generator<string> {
  let chunk: string[] = [];
  let characters = 0;
  for (let position = from; position < to; position++) {
    if (characters > CHARACTERS_IN_A_CHUNK) {
      yield `${chunk.join(" ")} `;
      [chunk, characters] = [[], 0];
    }
    const spelling = symbols.spell(tape.at(position));
    characters += spelling.length + 1;
    chunk.push(spelling);
  }
  yield chunk.join(" ");
}

/** A string that has outgrown a limit is too long to print, so this is the part where it grew. */
function excerpt(machine: Rewriter): string {
  const { position, size } = machine.tape;
  const from = Math.max(0, position - SYMBOLS_SHOWN_EACH_SIDE);
  const to = Math.min(size, position + SYMBOLS_SHOWN_EACH_SIDE + 1);
  return [...from > 0 ? ["…"] : [], ...machine.spellBriefly(from, to), ...to < size ? ["…"] : []]
    .join(" ");
}
