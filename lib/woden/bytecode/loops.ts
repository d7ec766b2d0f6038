// The built-ins that run functions are written in the machine's own code, so that recursion through
// them needs no host stack, and a run can pause inside them. Each call site gets a copy, which is
// then compiled for that site's function.
import { NOT_TAIL, Op } from "./op.ts";

/** A loop's slots: how many rounds it has made, and then its parameters. */
export const ROUNDS = 0;
export const FIRST = 1;
export const SECOND = 2;

const BEGIN = [Op.Count, Op.Flatten];
const APPLY_FIRST = [Op.Local, FIRST, Op.Apply, NOT_TAIL];
const CLOSE_LIST = [Op.CloseList, 0];
const RETURN = [Op.Return, 3];

/** Runs `body` with each element of the array pushed in turn. */
function eachElement(direction: 1 | -1, body: number[]): number[] {
  return [Op.Next, direction, body.length + 2, ...body, Op.Jump, -(body.length + 5)];
}

/** Collects what `body` leaves of each element, which it gets on a stack of its own. */
function collect(body: number[]): number[] {
  return [
    ...BEGIN,
    Op.OpenList,
    ...eachElement(1, [Op.Isolate, 1, ...body]),
    ...CLOSE_LIST,
    ...RETURN,
  ];
}

/** The running value is the top of the stack, and `keep` says whether each one stays under it. */
function accumulate(direction: 1 | -1, keep: boolean, site: number): number[] {
  const combine = [...keep ? [Op.CopyUnder] : [], Op.Isolate, 2, ...APPLY_FIRST, Op.KeepTop, site];
  const loop = eachElement(direction, combine);
  return keep
    ? [...BEGIN, Op.OpenList, Op.Next, direction, loop.length, ...loop, ...CLOSE_LIST, ...RETURN]
    : [...BEGIN, Op.Next, direction, loop.length + 2, ...loop, ...RETURN, Op.RefuseEmpty, site];
}

export const LOOPS: Record<string, (site: number) => number[]> = {
  apply: () => [Op.Local, 0, Op.Apply, 1, Op.Return, 1],
  fmap: () => collect(APPLY_FIRST),
  filter: () => collect([...APPLY_FIRST, Op.KeepIfTrue]),
  fold: (site) => accumulate(1, false, site),
  foldr: (site) => accumulate(-1, false, site),
  scan: (site) => accumulate(1, true, site),
  scanr: (site) => accumulate(-1, true, site),
  repeat:
    () => [Op.Count, Op.Round, 6, Op.Local, SECOND, Op.Apply, NOT_TAIL, Op.Jump, -8, ...RETURN],
};
