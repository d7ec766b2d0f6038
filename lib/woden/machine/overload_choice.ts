import { diagnostic, ProgramError } from "../../core/diagnostic.ts";
import { lineOf, type Place } from "../../core/source.ts";
import { clipped, counted, quoted } from "../../core/wording.ts";
import { compares, hasType, type Name, type Overload, preference } from "./overloads.ts";
import { printBriefly } from "./print.ts";
import { List, typeOf, type Value } from "./values.ts";

const MOST_CANDIDATES_LISTED = 20;
const PASSED = -1;
const TOO_FEW_VALUES = -2;

/**
 * Tries every overload of a name, in the order defined. It pauses at each check that is code, for
 * the machine to run, so a check can recurse as deeply as anything else.
 */
export class OverloadChoice {
  readonly kind = "trial";
  /** Per overload tried: PASSED, TOO_FEW_VALUES, or the parameter that refused its value. */
  readonly #verdicts: number[];
  #tried = 0;
  #parameter = 0;

  /** The arguments are the `available` values below `height`. `site` is the call's address. */
  constructor(
    readonly name: Name,
    readonly height: number,
    readonly available: number,
    readonly site: number,
  ) {
    this.#verdicts = name.overloads.map(() => PASSED);
  }

  /** The address of the next check to run on `argument`, or -1 when all have been tried. */
  nextCheck(stack: readonly Value[]): number {
    while (this.#tried < this.#verdicts.length) {
      const { parameters } = this.name.overloads[this.#tried];
      if (this.#parameter === 0) {
        const refusal = parameters.length > this.available
          ? TOO_FEW_VALUES
          : parameters.findIndex(({ type }, i) => !hasType(stack[this.height - 1 - i], type));
        if (refusal !== PASSED) {
          this.#conclude(refusal);
          continue;
        }
      }
      if (this.#parameter === parameters.length) this.#conclude(PASSED);
      else {
        const { check, comparison } = parameters[this.#parameter];
        if (check >= 0) return check;
        this.record(!comparison || compares(this.argument(stack), comparison));
      }
    }
    return -1;
  }

  argument(stack: readonly Value[]): Value {
    return stack[this.height - 1 - this.#parameter];
  }

  record(passed: boolean): void {
    if (passed) this.#parameter++;
    else this.#conclude(this.#parameter);
  }

  /** The overloads that passed and that no other is preferred to. A call needs exactly one. */
  winners(): Overload[] {
    let best: Overload[] = [];
    this.name.overloads.forEach((overload, i) => {
      if (this.#verdicts[i] !== PASSED) return;
      const order = best.length === 0 ? -1 : preference(overload, best[0]);
      if (order < 0) best = [overload];
      else if (order === 0) best.push(overload);
    });
    return best;
  }

  /** Why there is no single winner. */
  error(stack: readonly Value[], place: Place): ProgramError {
    const { name, height, available } = this;
    const arity = name.overloads.reduce(
      (most, { parameters }) => Math.max(most, parameters.length),
      0,
    );
    const values = printBriefly(new List(stack.slice(height - Math.min(arity, available), height)));
    const winners = this.winners();
    const isTie = winners.length > 0;
    const candidates = isTie ? winners : name.overloads;
    const notes = candidates.slice(0, MOST_CANDIDATES_LISTED).map((overload, i) =>
      `${signature(overload, place)}: ${isTie ? "fits" : this.#refusal(overload, i, stack)}`
    );
    if (candidates.length > notes.length) {
      notes.push(`and ${candidates.length - notes.length} more`);
    }
    if (isTie) notes.push("give one of them another parameter, type or check");
    const message = isTie
      ? `the call of ${quoted(name.text)} is ambiguous for the top of the stack, ${values}`
      : `no overload of ${quoted(name.text)} fits the top of the stack, ${values}`;
    return new ProgramError(isTie ? "ambiguous" : "no-overload", diagnostic(message, place, notes));
  }

  #conclude(verdict: number): void {
    this.#verdicts[this.#tried++] = verdict;
    this.#parameter = 0;
  }

  #refusal({ parameters }: Overload, index: number, stack: readonly Value[]): string {
    const refuser = this.#verdicts[index];
    if (refuser === TOO_FEW_VALUES) {
      return `needs ${counted(parameters.length, "value")}, and the stack has ${this.available}`;
    }
    const { text, type } = parameters[refuser];
    const value = stack[this.height - 1 - refuser];
    const a = (type: string): string => `${type === "array" ? "an" : "a"} ${type}`;
    return hasType(value, type)
      ? `${printBriefly(value)} fails the check of ${quoted(text)}`
      : `${quoted(text)} needs ${a(type!)}, and ${printBriefly(value)} is ${a(typeOf(value))}`;
  }
}

function signature({ name, parameters, place }: Overload, call: Place): string {
  const text = [name.text, ...parameters.map(({ text }) => text)].join(" ").replace(/\s+/g, " ");
  return `\`${clipped(text, 80)}\` (${place ? lineOf(place, call.source) : "built in"})`;
}
