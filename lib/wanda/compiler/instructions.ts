// What the translator makes and the assembler reads. It is plain data that holds only numbers, so
// no text of the user's can reach generated code.
//
// Terms used throughout the compiler:
//
//   cell     a symbol, as the double that stands for it on the tape
//   phrase   several symbols right of the `$`, folded into one cell
//   slot     the index of a word or phrase in the table of code
//   routine  the code that runs whenever a slot's cell follows the `$`
//   path     one way through a routine: some tests, and then a commit that writes all its steps

/** `variable + offset`, or the sign of that. Without a variable, `offset` is a constant cell. */
export interface Value {
  readonly variable?: number;
  readonly offset: number;
  readonly isSign?: boolean;
  /** Whether a large integer is known to have the cell that patterns use for it. */
  readonly isCanonical?: boolean;
}

/** A range of cells, with both ends included. */
export interface Range {
  readonly min: number;
  readonly max: number;
}

/** Code for the case that a variable is in the range. It ends in a commit or by giving up. */
export interface Arm extends Range {
  readonly code: readonly Instruction[];
}

/** A word's new value, and how many of the path's steps it takes to learn it. */
export interface Lesson {
  /** The address of the word's record. */
  readonly record: number;
  readonly value: Value;
  readonly steps: number;
}

/** A last step that works on memory which the path cannot keep track of, and so ends it. */
export type Effect =
  | { readonly kind: "sink"; readonly value: Value }
  | { readonly kind: "float" }
  | {
    readonly kind: "learn-for";
    readonly record: number;
    readonly key: Value;
    readonly value: Value;
  };

/** The outcome of all the steps on one path. Nothing before it has changed the string. */
export interface Commit {
  readonly op: "commit";
  readonly steps: number;
  /** How much longer the string ends up, and the most that it was longer on the way. */
  readonly growth: number;
  readonly peak: number;
  /** How many cells leave the left stack, and what then goes on it. A hole means the cell is in place. */
  readonly popped: number;
  readonly pushed: readonly (Value | undefined)[];
  /** The left stack's new top, if it is at hand. */
  readonly top: Value | undefined;
  /** How many cells leave the right stack, and what then goes on it, the top first. */
  readonly consumed: number;
  readonly written: readonly Value[];
  /** The slot of the cell that then follows the `$`, if it is known. */
  readonly next: number | undefined;
  readonly lessons: readonly Lesson[];
  readonly effect: Effect | undefined;
}

export type Instruction =
  | { readonly op: "read-left" | "read-right"; readonly variable: number; readonly depth: number }
  | {
    readonly op: "calculate";
    readonly variable: number;
    readonly operator: number;
    readonly operands: readonly Value[];
    /** If so, what doubles cannot do is asked of `Subject.calculate`. */
    readonly mayBeLarge?: true;
  }
  /** Reads a word's learned value, or with a key, that in its table. It is EDGE if there is none. */
  | {
    readonly op: "recall";
    readonly variable: number;
    readonly record: number;
    readonly key?: Value;
  }
  /** Gives up unless the variable's magnitude is at most `max`. */
  | { readonly op: "require"; readonly variable: number; readonly max: number }
  /** The arms ascend. If none applies, the code goes on. */
  | { readonly op: "branch"; readonly variable: number; readonly arms: readonly Arm[] }
  /** Leaves the next step to the machine. */
  | { readonly op: "give-up" }
  | Commit;

export const GIVE_UP: Instruction = { op: "give-up" };

/** The code for whenever the cell of this slot follows the `$`. */
export interface Routine {
  readonly slot: number;
  readonly variables: number;
  readonly code: readonly Instruction[];
}

/** No path makes more steps, or has more variables. */
export const LONGEST_PATH = 512;
/** No path has more symbols right of the `$` in hand, so a longer rule is left to the machine. */
export const MOST_SYMBOLS_IN_HAND = 4096;
/** No path reads, writes or grows the string further than this from the `$`. */
export const FURTHEST_REACH = 2 * MOST_SYMBOLS_IN_HAND;
