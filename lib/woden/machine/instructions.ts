import { FLAT_ELEMENT, IS_FLAT, LENGTH } from "../builtins.ts";
import { call, isTrue, leaveFor, NO_VALUES, restoreFloor, takeVerdict } from "./calls.ts";
import { type Engine, Fault } from "./engine.ts";
import { flatten } from "../values/lists.ts";
import { OVERHEAD } from "../values/live_size.ts";
import { FIRST, ROUNDS, SECOND } from "../bytecode/loops.ts";
import { CALL_LENGTH, Op } from "../bytecode/op.ts";
import * as primitives from "./primitives.ts";
import type { List } from "../values/values.ts";

const {
  BOUND_VALUE,
  CAPTURED,
  CLOSE_OVER,
  COMPARES,
  DIFFERENCE,
  ENTRY,
  HAS_TYPE,
  LIST_OF,
  LOOK_UP,
  SCOPE,
  SUM,
} = primitives;

export function executeInstruction(engine: Engine): void {
  INSTRUCTIONS[operand(engine) as Op](engine);
}

function operand(engine: Engine): number {
  return engine.program.code.items[engine.address++];
}

const INSTRUCTIONS: Record<Op, (engine: Engine) => void> = {
  [Op.Call]: (engine) => call(engine, engine.address - 1),
  [Op.Verdict]: (engine) => takeVerdict(engine, engine.address - CALL_LENGTH),

  [Op.Next](engine) {
    const direction = operand(engine);
    const list = engine.slots.at(SECOND);
    const length = engine.compute(LENGTH, list);
    const before = engine.slots.at(ROUNDS);
    if (!startsRound(engine, length)) return;
    const index = direction > 0
      ? before
      : engine.compute(DIFFERENCE, length, engine.slots.at(ROUNDS));
    engine.stack.push(engine.compute(FLAT_ELEMENT, list, index));
  },
  [Op.Round]: (engine) => void startsRound(engine, engine.slots.at(FIRST)),

  [Op.Constant]: (engine) =>
    engine.stack.push(engine.constant(engine.program.constants[operand(engine)])),
  [Op.Local]: (engine) => engine.stack.push(engine.slots.at(operand(engine))),
  [Op.Dynamic](engine) {
    const binding = engine.compute(LOOK_UP, engine.scope, engine.constant(operand(engine)));
    if (engine.test(COMPARES["="], binding, engine.constant(undefined))) return;
    engine.stack.push(engine.compute(BOUND_VALUE, binding));
    engine.address += CALL_LENGTH;
  },

  [Op.Closure](engine) {
    const end = operand(engine);
    const count = operand(engine);
    const entry = engine.constant(engine.address);
    const values = [];
    for (engine.address = end; engine.address < end + count;) {
      values.push(engine.slots.at(operand(engine)));
    }
    const captured = count > 0 ? engine.gather(values) : engine.constant(NO_VALUES);
    engine.stack.push(engine.compute(CLOSE_OVER, entry, captured, engine.scope));
    engine.held += OVERHEAD + count;
  },
  [Op.Apply](engine) {
    const callerSlots = operand(engine);
    const closure = engine.stack.at(0);
    if (!engine.test(HAS_TYPE.function, closure)) return;
    const entry = engine.known(engine.compute(ENTRY, closure));
    engine.stack.drop(1);
    leaveFor(engine, entry, callerSlots);
    for (let i = engine.program.code.items[entry - 1] - 1; i >= 0; i--) {
      engine.slots.push(engine.compute(CAPTURED, closure, engine.constant(i)));
    }
    engine.scope = engine.compute(SCOPE, closure);
  },
  [Op.Return](engine) {
    const { slots, returns } = engine;
    slots.drop(operand(engine));
    engine.scope = slots.at(0);
    slots.drop(1);
    restoreFloor(engine);
    engine.returnTo(returns.at(1));
    returns.drop(2);
  },
  [Op.Jump](engine) {
    const distance = operand(engine);
    engine.address += distance;
  },

  [Op.Open](engine) {
    engine.floors.push(engine.floor);
    engine.floor = engine.heightLess(0);
  },
  [Op.Close]: restoreFloor,
  [Op.Isolate]: (engine) => void (engine.floor = engine.heightLess(operand(engine))),
  [Op.OpenList](engine) {
    engine.floors.push(engine.floor);
    engine.floors.push(engine.heightLess(0));
  },
  [Op.CloseList](engine) {
    const { stack } = engine;
    const count = operand(engine);
    restoreFloor(engine);
    if (engine.reach(count + 1) !== count) return engine.perform((host) => host.closeList());
    const items = engine.gather(Array.from({ length: count }, (_, i) => stack.at(count - 1 - i)));
    stack.drop(count);
    stack.push(engine.compute(LIST_OF, items, engine.constant(count)));
    engine.held += OVERHEAD + count;
    restoreFloor(engine);
  },

  [Op.Count]: (engine) => engine.slots.push(engine.constant(0)),
  [Op.Flatten](engine) {
    if (engine.test(IS_FLAT, engine.slots.at(SECOND))) return;
    engine.stack.push(engine.slots.at(SECOND));
    engine.perform((host) => {
      flatten(host, host.stack.at(0) as List);
      host.stack.drop(1);
    });
  },
  [Op.CopyUnder]({ stack }) {
    stack.push(stack.at(0));
    stack.set(1, stack.at(2));
  },
  [Op.KeepTop](engine) {
    const site = operand(engine);
    const left = engine.reach(Infinity);
    if (left === 0) return refuse(engine, "the function left no running value", site);
    engine.stack.set(left - 1, engine.stack.at(0));
    engine.stack.drop(left - 1);
  },
  [Op.KeepIfTrue](engine) {
    const { stack, slots } = engine;
    const left = engine.reach(Infinity);
    const isKept = left > 0 && isTrue(engine, stack.at(left - 1));
    stack.drop(left);
    if (!isKept) return;
    const index = engine.compute(DIFFERENCE, slots.at(ROUNDS), engine.constant(1));
    stack.push(engine.compute(FLAT_ELEMENT, slots.at(SECOND), index));
  },
  [Op.RefuseEmpty]: (engine) => refuse(engine, "an empty array cannot be folded", operand(engine)),
  [Op.Halt](engine) {
    engine.address--;
    engine.perform((host) => host.halt());
  },
};

/** Counts a round, or jumps if there have been enough. */
function startsRound(engine: Engine, wanted: unknown): boolean {
  const distance = operand(engine);
  const rounds = engine.slots.at(ROUNDS);
  const goesOn = engine.test(COMPARES["<"], rounds, wanted);
  engine.steps++;
  if (goesOn) engine.slots.set(ROUNDS, engine.compute(SUM, rounds, engine.constant(1)));
  else engine.address += distance;
  return goesOn;
}

function refuse(engine: Engine, message: string, site: number): void {
  engine.perform(() => {
    throw new Fault("bad-argument", message, site);
  });
}
