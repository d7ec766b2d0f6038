// Choosing an overload, and entering it.
import {
  BadArgument,
  type Builtin,
  FLAT_ELEMENT,
  type Host,
  IS_TINY,
  LENGTH,
} from "../builtins.ts";
import { type Engine, Fault } from "./engine.ts";
import { OVERHEAD } from "../values/live_size.ts";
import { CALL_LENGTH, NOT_TAIL } from "../bytecode/op.ts";
import { overloadError, unknownNameError } from "./overload_error.ts";
import { type Overload, PASSED, TOO_FEW_VALUES, winners } from "../bytecode/overloads.ts";
import { BIND, CLOSE_OVER, COMPARES, HAS_TYPE } from "./primitives.ts";
import type { Value } from "../values/values.ts";

export const NO_VALUES: readonly Value[] = [];

export function call(engine: Engine, site: number): void {
  engine.steps++;
  choose(engine, site, 0, [], 0);
}

/** Goes on choosing, now that a check has returned. */
export function takeVerdict(engine: Engine, site: number): void {
  const { stack, slots } = engine;
  const left = engine.reach(Infinity);
  const hasPassed = left > 0 && isTrue(engine, stack.at(0));
  stack.drop(left);
  restoreFloor(engine);
  const parameter = engine.known(slots.at(0));
  const stored = engine.known(slots.at(1));
  slots.drop(2);
  if (hasPassed) choose(engine, site, stored, [], parameter + 1);
  else choose(engine, site, stored, [parameter], 0);
}

export function isTrue(engine: Engine, value: unknown): boolean {
  return engine.test(COMPARES["≠"], value, engine.constant(0));
}

export function restoreFloor(engine: Engine): void {
  engine.floor = engine.floors.at(0);
  engine.floors.drop(1);
}

/** Makes way for a callee's slots: a tail call gives up its caller's, and any other starts a frame. */
export function leaveFor(engine: Engine, entry: number, callerSlots: number): void {
  if (callerSlots === NOT_TAIL) {
    engine.returns.push(engine.constant(engine.address));
    engine.returns.push(engine.constant(0));
    engine.floors.push(engine.floor);
    engine.slots.push(engine.scope);
  } else engine.slots.drop(callerSlots);
  engine.address = entry;
}

/**
 * Tries every overload in the order defined, from the parameter `first` of the first that has no
 * verdict. At a check that is code it leaves, so that a check can recurse as deeply as anything else.
 * The verdicts from before such a check are `stored` on top of the slots.
 */
function choose(
  engine: Engine,
  site: number,
  stored: number,
  verdicts: number[],
  first: number,
): void {
  const { stack, slots, program } = engine;
  const name = program.nameAt(site);
  for (; stored + verdicts.length < name.overloads.length; first = 0) {
    const overload = name.overloads[stored + verdicts.length];
    const { parameters } = overload;
    let verdict = first > 0 ? PASSED : verdictOnTypes(engine, overload);
    for (let i = first; i < parameters.length && verdict === PASSED; i++) {
      const { check, comparison } = parameters[i];
      if (check >= 0) {
        for (const each of [...verdicts, stored + verdicts.length, i]) {
          slots.push(engine.constant(each));
        }
        return startCheck(engine, site, i, check);
      }
      const operand = comparison && engine.constant(comparison.operand);
      if (comparison && !engine.test(COMPARES[comparison.operator], stack.at(i), operand)) {
        verdict = i;
      }
    }
    verdicts.push(verdict);
  }
  if (stored > 0) {
    const earlier: number[] = [];
    for (let depth = stored - 1; depth >= 0; depth--) earlier.push(engine.known(slots.at(depth)));
    verdicts = earlier.concat(verdicts);
    slots.drop(stored);
  }

  engine.address = site + CALL_LENGTH;
  const best = winners(name, verdicts);
  if (best.length === 1) return enter(engine, best[0], site);
  if (verdicts.length > 0 && verdicts.every((verdict) => verdict === TOO_FEW_VALUES)) {
    engine.onChoice?.(undefined);
    program.firstShortCall ??= site;
    const entry = engine.constant(program.laterCallFor(site));
    stack.push(engine.compute(CLOSE_OVER, entry, engine.constant(NO_VALUES), engine.scope));
    engine.held += OVERHEAD;
    return;
  }
  const reach = engine.reach(
    name.overloads.reduce((most, { parameters }) => Math.max(most, parameters.length), 0),
  );
  engine.perform((host) => {
    if (verdicts.length === 0) throw unknownNameError(program, site);
    const values = Array.from({ length: reach }, (_, i) => host.stack.at(i));
    throw overloadError(program, site, verdicts, values);
  });
}

function verdictOnTypes(engine: Engine, { parameters }: Overload): number {
  if (engine.reach(parameters.length) < parameters.length) return TOO_FEW_VALUES;
  for (let i = 0; i < parameters.length; i++) {
    const { type } = parameters[i];
    if (type && !engine.test(HAS_TYPE[type], engine.stack.at(i))) return i;
  }
  return PASSED;
}

function startCheck(engine: Engine, site: number, parameter: number, entry: number): void {
  engine.floors.push(engine.floor);
  engine.floor = engine.heightLess(0);
  engine.stack.push(engine.stack.at(parameter));
  engine.address = site + CALL_LENGTH - 1;
  leaveFor(engine, entry, NOT_TAIL);
}

function enter(engine: Engine, overload: Overload, site: number): void {
  const { stack, slots, program } = engine;
  const { parameters, builtin } = overload;
  engine.onChoice?.(overload);
  if (builtin?.quick || builtin?.native) return applyBuiltin(engine, builtin, site);
  const callerSlots = program.code.items[site + 2];
  leaveFor(engine, builtin ? program.loopFor(site) : overload.entry, callerSlots);
  if (callerSlots !== NOT_TAIL) engine.returns.set(0, engine.constant(site));

  for (let i = 0; i < parameters.length; i++) {
    const { dynamicName } = parameters[i];
    if (dynamicName < 0) continue;
    engine.scope = engine.compute(BIND, engine.scope, engine.constant(dynamicName), stack.at(i));
    engine.held += OVERHEAD + 1;
  }
  let kept = 0;
  for (let i = parameters.length - 1; i >= 0; i--) {
    if (parameters[i].isNamed) slots.push(stack.at(i));
    else stack.set(parameters.length - ++kept, stack.at(i));
  }
  stack.drop(parameters.length - kept);
}

function applyBuiltin(engine: Engine, builtin: Builtin, site: number): void {
  const { stack } = engine;
  const { parameters: { length }, quick = [] } = builtin;
  const a = length > 0 ? stack.at(length - 1) : undefined;
  const b = length > 1 ? stack.at(0) : undefined;
  for (const each of quick) {
    if (each.when && !engine.test(each.when, a, b)) continue;
    stack.drop(length);
    stack.push(engine.compute(each, a, b));
    engine.held += each.makes ?? 0;
    return;
  }
  if (builtin.spreads && engine.test(IS_TINY, a)) spread(engine, a);
  else engine.perform((host) => applyNative(host, builtin, site));
}

function spread(engine: Engine, list: unknown): void {
  const length = engine.known(engine.compute(LENGTH, list));
  engine.stack.drop(1);
  for (let i = 0; i < length; i++) {
    engine.stack.push(engine.compute(FLAT_ELEMENT, list, engine.constant(i)));
  }
}

/** The operands stay on the stack meanwhile, where a count of live values will find them. */
function applyNative(host: Host, { parameters: { length }, native }: Builtin, site: number): void {
  const { stack } = host;
  let result: Value | readonly Value[];
  try {
    const a = length > 0 ? stack.at(length - 1) : 0;
    result = native!(host, a as never, (length > 1 ? stack.at(0) : 0) as never);
  } catch (error) {
    throw error instanceof BadArgument ? new Fault("bad-argument", error.message, site) : error;
  }
  stack.drop(length);
  if (!Array.isArray(result)) stack.push(result as Value);
  else for (const value of result) stack.push(value);
}
