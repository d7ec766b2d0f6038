import type { Routine } from "./builtins.ts";
import { Op } from "./machine.ts";

// The built-ins that run functions are written in the machine's own code, so that recursion through
// them needs no host stack, and a run can pause inside them. Each starts with its parameters in
// slots 0 and 1, and `Begin` adds a counter in slot 2.

const APPLY_FIRST = [Op.Local, 0, Op.Apply];

/** Runs `body` with each element of the array pushed in turn. */
function eachElement(direction: 1 | -1, body: number[]): number[] {
  return [Op.Next, direction, body.length + 2, ...body, Op.Jump, -(body.length + 5)];
}

/** Collects what `body` leaves of each element, which it gets on a stack of its own. */
function collect(body: number[]): number[] {
  return [
    Op.Begin,
    Op.OpenList,
    ...eachElement(1, [Op.Isolate, 1, ...body]),
    Op.CloseList,
    Op.Return,
  ];
}

/** The running value is the top of the stack, and `keep` says whether each one stays under it. */
function accumulate(direction: 1 | -1, keep: boolean): number[] {
  const combine = [...keep ? [Op.CopyUnder] : [], Op.Isolate, 2, ...APPLY_FIRST, Op.KeepTop];
  const loop = eachElement(direction, combine);
  return keep
    ? [Op.Begin, Op.OpenList, Op.Next, direction, loop.length, ...loop, Op.CloseList, Op.Return]
    : [Op.Begin, Op.Next, direction, loop.length + 1, ...loop, Op.Return, Op.RefuseEmpty];
}

export const ROUTINES: Record<Routine, readonly number[]> = {
  apply: [Op.Local, 0, Op.TailApply, Op.Return],
  fmap: collect(APPLY_FIRST),
  filter: collect([...APPLY_FIRST, Op.KeepIfTrue]),
  fold: accumulate(1, false),
  foldr: accumulate(-1, false),
  scan: accumulate(1, true),
  scanr: accumulate(-1, true),
  repeat: [Op.Begin, Op.Round, 5, Op.Local, 1, Op.Apply, Op.Jump, -7, Op.Return],
};
