import { BadArgument, type Native } from "./builtins.ts";
import { OVERHEAD, TRIAL_SIZE } from "./live_size.ts";
import { OverloadChoice } from "./overload_choice.ts";
import type { Overload } from "./overloads.ts";
import type { State } from "./state.ts";
import { bind, Closure, List, lookUp, type Scope, type Value } from "./values.ts";

/**
 * The instructions, each followed in the code by the operands named here. They are declared in this
 * file because only then do they compile to literals, and the `switch` to a jump table.
 */
export const enum Op {
  // Each of these makes a step, so a run can pause before it.
  /** name */
  Call,
  /** name: reuses the caller's frame, and is followed by `Return` for when it needs none */
  TailCall,
  /** Repeats the call whose address is in slot 0, which once found too few values. */
  CallAgain,
  /** These six skip the call that follows them if they find two numbers to work on. */
  Add,
  Subtract,
  Multiply,
  Less,
  Greater,
  Equal,
  /** amount: adds it to a number, and skips the integer, shortcut and call that would do the same */
  Offset,
  /** direction, distance: pushes the next element of the array in slot 1, or jumps at its end */
  Next,
  /** distance: jumps once as many rounds have been made as slot 0 says */
  Round,

  /** value */
  Integer,
  /** index */
  Constant,
  /** slot */
  Local,
  /** name: if a caller has that parameter, pushes it and skips the call that follows */
  Dynamic,
  /** end: the code follows, and at `end` a count and the slots to capture */
  Closure,
  Open,
  Close,
  OpenList,
  CloseList,
  /** count: puts all but that many values out of reach */
  Isolate,
  Apply,
  TailApply,
  Return,
  /** distance */
  Jump,
  /** Goes on with the `OverloadChoice` in slot 0: runs its next check, or calls its winner. */
  Try,
  /** Tells that trial what the check left. */
  Verdict,
  /** These five serve `routines.ts`. */
  Begin,
  CopyUnder,
  KeepTop,
  KeepIfTrue,
  RefuseEmpty,
  Halt,
}

/** The start of every program. */
export const PRELUDE: readonly Op[] = [Op.Verdict, Op.Try, Op.Return, Op.CallAgain, Op.Return];
const VERDICT = 0;
const TRY = 1;
const CALL_AGAIN = 3;

/** The work that built-ins may do before the machine pauses: a few milliseconds. */
const WORK_IN_A_SLICE = 2 ** 18;

/** Makes up to `budget` steps. It may pause sooner, after much work in built-ins or a census. */
export function advance(state: State, budget: number): "done" | "paused" | "out-of-steps" {
  const { stack, slots, control, program: { names, constants } } = state;
  const code = state.program.code.items;
  // `| 0` lets the host keep these in machine registers.
  let address = state.address | 0;
  let height = state.height | 0;
  let floor = state.floor | 0;
  let frame = state.frame | 0;
  let slotsInUse = state.slotsInUse | 0;
  let scope = state.scope;
  let fuel = budget | 0;
  let outcome: ReturnType<typeof advance> = "paused";
  /** The address of the latest call, which a routine keeps for its errors. */
  let site = 0;
  state.work = 0;

  run: for (;;) {
    const op: Op = code[address];
    if (op <= Op.Round && fuel-- === 0) {
      fuel = 0;
      outcome = "out-of-steps";
      break;
    }
    address++;
    // A case either goes on to the next instruction, or sets `callee` and leaves the switch.
    let callee: Overload | Closure | OverloadChoice | undefined;
    let isTail = true;
    switch (op) {
      case Op.Call:
      case Op.TailCall:
      case Op.CallAgain: {
        site = op === Op.CallAgain ? slots[frame] as number : address++ - 1;
        isTail = op !== Op.Call;
        const name = names[code[site + 1]];
        callee = name.choose(stack, height, height - floor);
        if (callee !== undefined) break;
        if (name.overloads.length === 0) throw state.unknown(name, site);
        if (height - floor >= name.leastArity) {
          callee = new OverloadChoice(name, height, height - floor, site);
          state.held += TRIAL_SIZE;
          break;
        }
        stack[height++] = new Closure(CALL_AGAIN, [site], scope);
        state.held += OVERHEAD + 1;
        continue;
      }
      case Op.Add:
      case Op.Subtract:
      case Op.Multiply:
      case Op.Less:
      case Op.Greater:
      case Op.Equal: {
        const a = height - floor >= 2 ? stack[height - 2] : undefined;
        const b = a === undefined ? a : stack[height - 1];
        if (typeof a !== "number" || typeof b !== "number") {
          fuel++;
          continue;
        }
        if (op === Op.Add) stack[height - 2] = a + b;
        else if (op === Op.Subtract) stack[height - 2] = a - b;
        else if (op === Op.Multiply) stack[height - 2] = a * b;
        else {stack[height - 2] = (op === Op.Less ? a < b : op === Op.Greater ? a > b : a === b)
            ? 1
            : 0;}
        height--;
        address += 2;
        continue;
      }
      case Op.Offset: {
        const a = height > floor ? stack[height - 1] : undefined;
        if (typeof a === "number") {
          stack[height - 1] = a + code[address];
          address += 6;
        } else {
          fuel++;
          address++;
        }
        continue;
      }
      case Op.Next: {
        const { items } = slots[frame + 1] as List;
        const done = (slots[frame + 2] as number)++;
        if (done === items.length) address += code[address + 1] + 2;
        else {
          stack[height++] = items[code[address] > 0 ? done : items.length - 1 - done];
          address += 2;
        }
        continue;
      }
      case Op.Round:
        address += (slots[frame + 2] as number)++ < (slots[frame] as number)
          ? 1
          : code[address] + 1;
        continue;
      case Op.Integer:
        stack[height++] = code[address++];
        continue;
      case Op.Constant:
        stack[height++] = constants[code[address++]];
        continue;
      case Op.Local:
        stack[height++] = slots[frame + code[address++]] as Value;
        continue;
      case Op.Dynamic: {
        const binding = lookUp(scope, code[address++]);
        if (binding === undefined) continue;
        stack[height++] = binding.value;
        address += 2;
        continue;
      }
      case Op.Closure: {
        const entry = address + 1;
        address = code[address];
        const captured = new Array<Value>(code[address++]);
        for (let i = 0; i < captured.length; i++) {
          captured[i] = slots[frame + code[address++]] as Value;
        }
        stack[height++] = new Closure(entry, captured, scope);
        state.held += OVERHEAD + captured.length;
        continue;
      }
      case Op.Open:
        control.push(floor);
        floor = height;
        continue;
      case Op.Close:
        floor = control.pop();
        continue;
      case Op.OpenList:
        control.push(floor);
        control.push(height);
        continue;
      case Op.CloseList: {
        const items = stack.slice(control.top, height);
        height = control.pop();
        floor = control.pop();
        stack[height++] = new List(items);
        state.held += OVERHEAD + items.length;
        continue;
      }
      case Op.Isolate:
        floor = height - code[address++];
        continue;
      case Op.Apply:
      case Op.TailApply: {
        const value = stack[height - 1];
        if (typeof value === "number" || value.kind !== "function") continue;
        height--;
        callee = value;
        isTail = op === Op.TailApply;
        break;
      }
      case Op.Return: {
        const top = control.length -= 3;
        slotsInUse = frame - 1;
        scope = slots[slotsInUse] as Scope;
        address = control.items[top];
        frame = control.items[top + 1];
        floor = control.items[top + 2];
        if (height + state.held <= state.nextCensus) continue;
        // Code after a call can push without calling again, so returns are checked too.
        break;
      }
      case Op.Jump:
        address += code[address] + 1;
        continue;
      case Op.Try: {
        const trial = slots[frame] as OverloadChoice;
        const check = trial.nextCheck(stack);
        if (check >= 0) {
          stack[height++] = trial.argument(stack);
          control.push(floor);
          floor = trial.height;
          address = VERDICT;
          callee = new Closure(check, [], scope);
          isTail = false;
          break;
        }
        const winners = trial.winners();
        site = trial.site;
        if (winners.length !== 1) throw trial.error(stack, state.placeOf(site));
        callee = winners[0];
        break;
      }
      case Op.Verdict: {
        const trial = slots[frame] as OverloadChoice;
        trial.record(height > trial.height && stack[height - 1] !== 0);
        height = trial.height;
        floor = control.pop();
        continue;
      }
      case Op.Begin:
        slots[slotsInUse++] = 0;
        slots[slotsInUse++] = site;
        continue;
      case Op.CopyUnder:
        stack[height] = stack[height - 1];
        stack[height - 1] = stack[height - 2];
        height++;
        continue;
      case Op.KeepTop:
        if (height === floor) {
          throw state.badArgument("the function left no running value", slots[frame + 3] as number);
        }
        stack[floor] = stack[height - 1];
        height = floor + 1;
        continue;
      case Op.KeepIfTrue: {
        const isKept = height > floor && stack[floor] !== 0;
        height = floor;
        if (isKept) {
          stack[height++] = (slots[frame + 1] as List).items[slots[frame + 2] as number - 1];
        }
        continue;
      }
      case Op.RefuseEmpty:
        throw state.badArgument("an empty array cannot be folded", slots[frame + 3] as number);
      case Op.Halt:
        outcome = "done";
        break run;
    }

    if (callee === undefined) {
      // Only the check of size below is wanted.
    } else if (callee.kind === "overload" && callee.native !== undefined) {
      state.height = height;
      state.floor = floor;
      state.slotsInUse = slotsInUse;
      state.scope = scope;
      state.steps += budget - fuel;
      budget = fuel;
      callNative(state, callee.native, callee.parameters.length, site);
      height = state.height;
      if (state.work > WORK_IN_A_SLICE) break;
    } else {
      if (isTail) slotsInUse = frame;
      else {
        control.reserve(3);
        const top = (control.length += 3) - 3;
        control.items[top] = address;
        control.items[top + 1] = frame;
        control.items[top + 2] = floor;
        slots[slotsInUse++] = scope;
        frame = slotsInUse;
      }
      if (callee.kind === "function") {
        const { captured } = callee;
        for (let i = 0; i < captured.length; i++) slots[slotsInUse++] = captured[i];
        scope = callee.scope;
        address = callee.entry;
      } else if (callee.kind === "trial") {
        slots[slotsInUse++] = callee;
        address = TRY;
      } else {
        const { parameters } = callee;
        let unnamed = 0;
        for (let i = 0; i < parameters.length; i++) {
          const { isNamed, dynamicName } = parameters[i];
          const value = stack[height - 1 - i];
          if (isNamed) slots[slotsInUse++] = value;
          else unnamed++;
          if (dynamicName >= 0) {
            scope = bind(scope, dynamicName, value);
            state.held += OVERHEAD + 1;
          }
        }
        height -= parameters.length;
        if (unnamed > 0) height = keepUnnamed(stack, height, callee);
        address = callee.entry;
      }
    }
    if (height + slotsInUse + (control.length >> 2) + state.held > state.nextCensus) break;
  }

  Object.assign(state, { address, height, floor, frame, slotsInUse, scope });
  state.steps += budget - fuel;
  state.checkSize();
  return outcome;
}

function callNative(state: State, native: Native, arity: number, site: number): void {
  const { stack, height } = state;
  const first = arity > 0 ? stack[height - 1] : 0;
  const second = arity > 1 ? stack[height - 2] : 0;
  let result: ReturnType<Native>;
  try {
    result = native(state, first as never, second as never);
  } catch (error) {
    throw error instanceof BadArgument ? state.badArgument(error.message, site) : error;
  }
  state.height -= arity;
  if (Array.isArray(result)) { for (const value of result) stack[state.height++] = value; }
  else stack[state.height++] = result as Value;
}

/** Closes up the arguments that start at `height`, leaving the unnamed. Returns the new height. */
function keepUnnamed(stack: Value[], height: number, { parameters }: Overload): number {
  let kept = height;
  for (let i = parameters.length - 1; i >= 0; i--, height++) {
    if (!parameters[i].isNamed) stack[kept++] = stack[height];
  }
  return kept;
}
