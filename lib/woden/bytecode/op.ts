/** The instructions, each followed in the code by the operands named here. */
export enum Op {
  // Each of these three makes a step, so a run can stop before it.
  /** name, slots: a tail call gives up its caller's slots, and any other has -1. `Verdict` follows. */
  Call,
  /** direction, distance: pushes the next element of a loop's array, or jumps at its end */
  Next,
  /** distance: jumps once `repeat` has made its rounds */
  Round,

  /** Where a check returns to. It goes on choosing an overload for the call that it ends. */
  Verdict,
  /** index */
  Constant,
  /** slot */
  Local,
  /** name: if a caller has that parameter, pushes it and skips the call that follows */
  Dynamic,
  /** end: the count of captured slots and the code follow, and at `end` those slots */
  Closure,
  Open,
  Close,
  OpenList,
  /** count: the likely length, which compiled code can make an array of by itself */
  CloseList,
  /** count: puts all but that many values out of reach */
  Isolate,
  /** slots, as for a call */
  Apply,
  /** slots */
  Return,
  /** distance */
  Jump,
  // These serve `loops.ts`.
  Count,
  Flatten,
  CopyUnder,
  /** site */
  KeepTop,
  KeepIfTrue,
  /** site */
  RefuseEmpty,
  Halt,
}

/** With its `Verdict`. */
export const CALL_LENGTH = 4;
export const NOT_TAIL = -1;
